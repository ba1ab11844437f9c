import { type ApplicationFunction, ApplicationMethod } from "../core/values/application.ts";
import { NOWHERE } from "../core/values/builtin.ts";
import { BoundMethod } from "../core/values/callable.ts";
import { codePointLength, sliceCodePoints } from "../core/values/code-points.ts";
import { Dict, dictGet, isHashable } from "../core/values/dict.ts";
import { EngineObject, Opaque } from "../core/values/engine-object.ts";
import { isMapping, isPlainObject } from "../core/values/kinds.ts";
import { isStr, likeStr, Markup } from "../core/values/markup.ts";
import { settled } from "../core/values/maybe-promise.ts";
import { Namespace } from "../core/values/namespace.ts";
import { isIntegral } from "../core/values/numbers.ts";
import { Range } from "../core/values/range.ts";
import { active } from "../core/values/render.ts";
import { scanned } from "../core/values/texts.ts";
import { NamedTuple } from "../core/values/tuple.ts";
import { asUndefined, isUndefined, makeUndefined, type Undefined } from "../core/values/undefined.ts";
import { needsCheckedRead, visibleMember } from "../core/values/visibility.ts";
import { WrittenDate } from "./datetime.ts";

// Every path from a value to a part of it passes through this file. The `find` functions give JavaScript's
// `undefined` for a part that is missing, and the `get` functions an `Undefined` that can say what was missing.

/** Python's `getattr`: a method, field or property, never a dict's key. Each one passes the sandbox's guard. */
export function findMember(owner: unknown, name: string): unknown {
  const member = unguardedMember(owner, scanned(name));
  const { guard } = active.runtime;
  return guard ? guard.attribute(owner, name, member) : member;
}

function unguardedMember(owner: unknown, name: string): unknown {
  const shown = owner instanceof EngineObject ? owner.getAttribute(name) : undefined;
  if (shown !== undefined) return shown;
  const builtin = active.runtime.findMember(owner, name);
  if (builtin) return builtin.property ? builtin.run.call(NOWHERE, owner) : new BoundMethod(owner, name, builtin);
  if (owner instanceof ApplicationMethod) return unguardedMember(owner.fn, name);
  if (owner instanceof NamedTuple) return owner.field(name);
  if (owner === null || (typeof owner !== "object" && typeof owner !== "function")) return undefined;
  if (owner instanceof Opaque || owner instanceof Markup || isPlainObject(settled(owner))) return undefined;
  if (Array.isArray(owner) && /^\d/.test(name)) return undefined;
  const member = visibleMember(owner, name);
  return isEngineMethod(owner, name) ? undefined : withOwner(owner, member);
}

/** The engine's subclasses of the language's own classes add or override methods, which are not the application's. */
function isEngineMethod(owner: object, name: string): boolean {
  return (owner instanceof Dict || owner instanceof WrittenDate) && !Object.hasOwn(owner, name);
}

function withOwner(owner: unknown, value: unknown): unknown {
  return typeof value === "function" ? new ApplicationMethod(owner, value as ApplicationFunction) : value;
}

/** Python's `owner[key]`: a dict's value or a sequence's item, never an attribute. */
export function findElement(owner: unknown, key: unknown): unknown {
  if (isMapping(owner)) return isHashable(key) ? withOwner(owner, dictGet(owner, key)) : undefined;
  if (!isIntegral(key)) return undefined;
  if (owner instanceof EngineObject && owner.element) return owner.element(Number(key));
  const text = isStr(owner) ? owner.toString() : undefined;
  const items = Array.isArray(owner) || owner instanceof Range || ArrayBuffer.isView(owner) ? (owner as unknown[]) : [];
  const length = text === undefined ? items.length : codePointLength(text);
  const index = Number(key) < 0 ? Number(key) + length : Number(key);
  if (!(index >= 0 && index < length)) return undefined;
  return text === undefined ? items.at(index) : likeStr(owner, sliceCodePoints(text, index, index + 1));
}

/** `owner.name`. A dict's own key comes before its method of that name. */
export function findAttribute(owner: unknown, name: string): unknown {
  if (owner instanceof EngineObject) return findMember(owner, name);
  if (isMapping(owner)) {
    const value = dictGet(owner, name);
    if (value !== undefined) return withOwner(owner, value);
  } else if (isUndefined(owner)) return attributeOfUndefined(asUndefined(owner), name);
  return findMember(owner, name);
}

/** Jinja documents one attribute of an undefined value that templates use: the name of what is missing. */
function attributeOfUndefined(missing: Undefined, name: string): unknown {
  return name === "_undefined_name" && !active.runtime.guard ? (missing.name ?? null) : missing.getAttribute(name);
}

/** `owner[key]`. A string that is no key may still name an attribute. */
export function findItem(owner: unknown, key: unknown): unknown {
  if (typeof key === "string") return findAttribute(owner, key);
  if (isUndefined(owner)) return asUndefined(owner).getAttribute(key);
  return key instanceof Markup ? findAttribute(owner, key.toString()) : findElement(settled(owner), settled(key));
}

function orMissing(found: unknown, obj: unknown, name: unknown): unknown {
  return found === undefined ? makeUndefined({ obj, name }) : found;
}

export function getAttribute(owner: unknown, name: string): unknown {
  // A namespace is how a loop keeps a total, so it is read as often as any data.
  const held = owner instanceof Namespace && !active.runtime.guard ? owner.fields[name] : undefined;
  return held === undefined ? orMissing(findAttribute(owner, name), owner, name) : held;
}

/**
 * `owner.name` for a name that is read many times. It takes the short cut that generated code takes at each read: a
 * value that JavaScript finds under an ordinary name, on an object that is not the engine's, is the application's data.
 */
export function attributeReader(name: string, checked = getAttribute): (owner: unknown) => unknown {
  if (needsCheckedRead(name)) return (owner) => checked(owner, name);
  const isPrivate = name.startsWith("_");
  return (owner) => {
    if (typeof owner === "object" && owner !== null) {
      const fields = owner as Record<string, unknown>;
      const { guard } = active.runtime;
      const isOpen = !guard || (!isPrivate && guard.waivesFields());
      const isData = isOpen ? !fields.$engine : Object.getPrototypeOf(owner) === Object.prototype;
      const value = isData ? fields[name] : undefined;
      if (value !== undefined && typeof value !== "function") return value;
    }
    return checked(owner, name);
  };
}

export function getItem(owner: unknown, key: unknown): unknown {
  const item = typeof key === "number" && Array.isArray(owner) ? owner[key < 0 ? key + owner.length : key] : undefined;
  return item === undefined ? orMissing(findItem(owner, key), owner, key) : item;
}

/** What `owner.name(…)` calls. A dict's method comes before its key of that name, unless the key holds an application function. */
export function getMethod(owner: unknown, name: string): unknown {
  const attribute = getAttribute(owner, name);
  if (owner instanceof EngineObject) return attribute;
  if (attribute instanceof ApplicationMethod || attribute instanceof BoundMethod || !isMapping(owner)) return attribute;
  return findMember(owner, name) ?? attribute;
}
