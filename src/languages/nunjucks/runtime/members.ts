import { fail } from "../../../core/errors/errors.ts";
import { isBoxedString, tagOf } from "../../../core/errors/realms.ts";
import { reserveItems } from "../../../core/values/render.ts";

export type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Fields = Record<PropertyKey, unknown>;

/** What leads to a prototype or to `Function`. A template sees such a name only where it is the key of plain data. */
export function isGuarded(name: string): boolean {
  switch (name) {
    case "constructor":
    case "prototype":
    case "__proto__":
    case "__defineGetter__":
    case "__defineSetter__":
    case "__lookupGetter__":
    case "__lookupSetter__":
    case "callee":
      return true;
    default:
      return false;
  }
}

/** What else a function must not show: who called it, and the ways of `Object` to a prototype. */
const GUARDED_IN_FUNCTIONS: ReadonlySet<string> = /* @__PURE__ */ new Set([
  "caller",
  "arguments",
  "getPrototypeOf",
  "setPrototypeOf",
  "getOwnPropertyDescriptor",
  "getOwnPropertyDescriptors",
]);

/**
 * `owner[key]`. Every read by a key that a template chose goes through here. A template must not get hold of an
 * inherited method as it is: called alone, `valueOf` would give it the context, and so the environment.
 */
export function readMember(owner: unknown, key: unknown): unknown {
  if (owner === undefined || owner === null) return undefined;
  if (typeof key === "number" || typeof key === "symbol") return (owner as Fields)[key];
  const name = typeof key === "string" ? key : String(key);
  const isHidden = isGuarded(name) || (typeof owner === "function" && GUARDED_IN_FUNCTIONS.has(name));
  if (isHidden && !Object.prototype.propertyIsEnumerable.call(owner, name)) return undefined;
  // Here `owner[name]` would meet more shapes and names than the engine's cache holds. `Reflect.get` uses none.
  return typeof owner === "object" ? Reflect.get(owner, name) : (owner as Fields)[name];
}

/** A method keeps its owner. */
export function getMember(owner: unknown, key: unknown): unknown {
  const value = readMember(owner, key);
  return typeof value === "function" ? (...args: unknown[]): unknown => Reflect.apply(value, owner, args) : value;
}

/** Sets an own property, whatever its name. */
export function define(target: Fields, name: string, value: unknown): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Takes keys and values in turn. */
export function makeDict(...parts: unknown[]): Fields {
  const dict: Fields = {};
  for (let index = 0; index < parts.length; index += 2) define(dict, parts[index] as string, parts[index + 1]);
  return dict;
}

export function makeRegex(source: string, flags: string): RegExp {
  return new RegExp(source, flags);
}

/** Not an array, a date, a map or the like. */
export function isObject(value: unknown): value is Fields {
  return tagOf(value) === "[object Object]";
}

export function isString(value: unknown): value is string {
  return typeof value === "string" || isBoxedString(value);
}

export function codeUnitsOf(text: string): string[] {
  reserveItems(text.length);
  return text.split("");
}

export function contains(item: unknown, container: unknown): boolean {
  if (Array.isArray(container) || isString(container)) return container.indexOf(item as string) !== -1;
  if (isObject(container)) return (item as string) in container;
  fail(`Cannot use "in" operator to search for "${item}" in unexpected types.`);
}

export function negate(value: number): number {
  return -value;
}

export function toNumber(value: string): number {
  return +value;
}

export function floor(value: number): number {
  return Math.floor(value);
}
