import { UndefinedError } from "../../../core/errors/errors.ts";
import { isDate } from "../../../core/errors/realms.ts";
import {
  type ApplicationFunction,
  ApplicationMethod,
  applicationFunctionOf,
} from "../../../core/values/application.ts";
import { NOWHERE } from "../../../core/values/builtin.ts";
import { BoundMethod, Callable, type NativeFunction, NO_PARAMS } from "../../../core/values/callable.ts";
import { dictGet } from "../../../core/values/dict.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { Markup } from "../../../core/values/markup.ts";
import { isThenable } from "../../../core/values/maybe-promise.ts";
import { POSITIONAL, signatureOf } from "../../../core/values/signature.ts";
import { findElement, findMember } from "../../../python/attributes.ts";
import { findPythonMember } from "../../../python/methods/index.ts";
import { parseIntText } from "../../../python/number-parsing.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { type Context, readData } from "./context.ts";
import { aware } from "./text.ts";

/** The steps of `a.b.c`. Each gives JavaScript's `undefined` where it finds nothing. */

/** The key, then the attribute, then the index. What is callable is called. */
export function read(owner: unknown, name: string, context: Context): unknown {
  if (owner === undefined) return undefined;
  try {
    const found = findPart(owner instanceof Markup ? owner.toString() : isDate(owner) ? aware(owner) : owner, name);
    if (typeof found === "function") return invoke(new ApplicationMethod(owner, found as ApplicationFunction), context);
    return found instanceof Callable ? invoke(found, context) : found;
  } catch (error) {
    return silenced(error, context);
  }
}

function findPart(owner: unknown, name: string): unknown {
  let found: unknown;
  if (owner instanceof EngineObject) found = owner.getAttribute(name);
  else if (isMapping(owner)) found = dictGet(owner, name);
  else if (owner instanceof URLSearchParams) found = owner.getAll(name).at(-1);
  if (found !== undefined) return found;
  // A precompiled module does not say which members it needs, so they are not left to the environment.
  const member = findPythonMember(owner, name);
  if (member) return member.property ? member.run.call(NOWHERE, owner) : new BoundMethod(owner, name, member);
  found = findMember(owner, name);
  if (found !== undefined) return found;
  // Temporal's own members come first, since compiled code reads them directly.
  const date = fromTemporal(owner);
  if (date !== owner) return findPart(date, name);
  if (!/^\p{Nd}/u.test(name)) return undefined;
  return findElement(owner, parseIntText(name, 10));
}

/** The value of a variable's first name. A function among the variables of the render has those as its `this`. */
export function called(value: unknown, name: string, context: Context): unknown {
  if (typeof value !== "function") return value;
  const { data } = context.session;
  const owner = data && readData(data, name) === value ? data : undefined;
  try {
    return invoke(new ApplicationMethod(owner, value as ApplicationFunction), context);
  } catch (error) {
    return silenced(error, context);
  }
}

function isMarked(holder: unknown, ...spellings: string[]): boolean {
  return spellings.some((mark) => (holder as Record<string, unknown> | undefined)?.[mark]);
}

function invoke(callable: Callable, context: Context): unknown {
  const { stringIfInvalid } = context.session.settings;
  const fn = applicationFunctionOf(callable);
  if (typeof fn === "function") {
    if (isMarked(fn, "doNotCallInTemplates", "do_not_call_in_templates")) return fn;
    if (isMarked(fn, "altersData", "alters_data") || fn.length > 0) return stringIfInvalid;
  } else {
    const params = callable instanceof BoundMethod ? callable.method.params : (callable as NativeFunction).params;
    if (signatureOf(params ?? NO_PARAMS).required > 0) return stringIfInvalid;
  }
  // A function that returns nothing returns None.
  const result = callable.call(NOWHERE, [], POSITIONAL) ?? null;
  if (!isThenable(result)) return result;
  return Promise.resolve(result).then(
    (value) => value ?? null,
    (error) => silenced(error, context),
  );
}

function silenced(error: unknown, context: Context): string {
  if (isMarked(error, "silentVariableFailure", "silent_variable_failure"))
    return context.session.settings.stringIfInvalid;
  throw error;
}

export function orNone(value: unknown): unknown {
  return value ?? null;
}

export function orInvalid(value: unknown, path: string, context: Context): unknown {
  return value === undefined ? context.session.settings.stringIfInvalid.replace("%s", () => path) : value;
}

/** What filters get for a missing variable. It stays missing where `stringIfInvalid` is to be shown in their place. */
export function orBlank(value: unknown, context: Context): unknown {
  return value === undefined && context.session.settings.stringIfInvalid === "" ? "" : value;
}

/** A filter's argument. */
export function required(value: unknown, path: string): unknown {
  if (value === undefined) throw new UndefinedError(`'${path}' is undefined, and a filter's argument must not be`);
  return value;
}
