/** Which JavaScript properties of the application's objects and functions a template may see. */

import { isError } from "../errors/realms.ts";

const ALWAYS_HIDDEN: ReadonlySet<string> = new Set(["constructor", "__proto__", "prototype"]);

/** What every function carries, as its own or by inheritance. */
const FUNCTION_PARTS: ReadonlySet<string> = new Set(["name", "length", "arguments", "caller", "call", "apply", "bind"]);

/** The language's own classes. Those of the platform, such as `URL` and `Headers`, count as the application's. */
const LANGUAGE_CLASS =
  /^(Object|\w*Function|\w*Array|\w*ArrayBuffer|DataView|String|Number|Boolean|BigInt|Symbol|Date|RegExp|\w*Error|(Weak)?(Map|Set)|WeakRef|FinalizationRegistry|Promise|(Async)?Iterator)$/;

/**
 * Every name under which the language's own objects carry something other than a function. A plain read of any other
 * name that finds a value which is not a function has therefore found the application's data.
 */
const LANGUAGE_FIELD =
  /^(__proto__|constructor|prototype|callee|length|size|stack|source|flags|global|ignoreCase|multiline|dotAll|sticky|unicode|unicodeSets|hasIndices|lastIndex|buffer|byteLength|byteOffset|maxByteLength|resizable|growable|detached|BYTES_PER_ELEMENT)$/;

export function needsCheckedRead(name: string): boolean {
  return LANGUAGE_FIELD.test(name) || name in Object.prototype || /^\d/.test(name);
}

function isNative(value: unknown): value is { readonly name: string } {
  return typeof value === "function" && /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(value));
}

const languagePrototypes = new WeakMap<object, boolean>();

/** Goes by what the prototype holds and not by identity, so that it also knows those of another realm. */
function isLanguagePrototype(prototype: object): boolean {
  let verdict = languagePrototypes.get(prototype);
  if (verdict === undefined) {
    const own = (key: PropertyKey): unknown => Object.getOwnPropertyDescriptor(prototype, key)?.value;
    const maker = own("constructor");
    // The prototypes of iterators and generators have no class of their own.
    verdict = isNative(maker) ? LANGUAGE_CLASS.test(maker.name) : isNative(own("next"));
    languagePrototypes.set(prototype, verdict);
  }
  return verdict;
}

function isVisible(owner: object, name: string): boolean {
  if (ALWAYS_HIDDEN.has(name)) return false;
  if (typeof owner === "function" && (FUNCTION_PARTS.has(name) || isNative(owner))) return false;
  if (Object.hasOwn(owner, name)) {
    return !LANGUAGE_FIELD.test(name) || Object.prototype.propertyIsEnumerable.call(owner, name);
  }
  for (let holder = Object.getPrototypeOf(owner); holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (!Object.hasOwn(holder, name)) continue;
    if (typeof holder === "function") return !isNative(holder);
    return !isLanguagePrototype(holder) || (isError(owner) && (name === "name" || name === "message"));
  }
  // No one holds it, but a proxy may still answer.
  return true;
}

/** A field, getter or method of a class instance or a function, or `undefined`. */
export function visibleMember(owner: object, name: string): unknown {
  return isVisible(owner, name) ? (owner as Record<string, unknown>)[name] : undefined;
}
