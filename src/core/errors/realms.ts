/**
 * Each realm (a `vm` context, a test under Jest, an iframe) has its own built-in classes, so `instanceof` misses a value
 * from another. The application's values are told apart with these tests. Nearly every object is of this realm,
 * and never has its tag made.
 */

/** The name in `[object Name]`, brackets included. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

function hasTag(value: unknown, tag: string): boolean {
  return typeof value === "object" && tagOf(value) === tag;
}

/** Any class can take the tag of a collection, but only a true one can run its methods. */
function isCollection(value: unknown, tag: string, has: (key: unknown) => boolean): boolean {
  try {
    return hasTag(value, tag) && !has.call(value, has);
  } catch {
    return false;
  }
}

// biome-ignore lint/suspicious/noExplicitAny: it narrows as `instanceof Map` does
export function isMap(value: unknown): value is Map<any, any> {
  return value instanceof Object ? value instanceof Map : isCollection(value, "[object Map]", Map.prototype.has);
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Object ? value instanceof Set : isCollection(value, "[object Set]", Set.prototype.has);
}

export function isDate(value: unknown): value is Date {
  return value instanceof Object ? value instanceof Date : hasTag(value, "[object Date]");
}

export function isRegExp(value: unknown): value is RegExp {
  return value instanceof Object ? value instanceof RegExp : hasTag(value, "[object RegExp]");
}

export function isError(value: unknown): value is Error {
  return value instanceof Object ? value instanceof Error : hasTag(value, "[object Error]");
}

/** Not any thenable: calling the `then` of a lazy query would start it. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Object ? value instanceof Promise : hasTag(value, "[object Promise]");
}

/** `new String(…)`, and not an object that only inherits from `String`. */
export function isBoxedString(value: unknown): boolean {
  return (value instanceof String || !(value instanceof Object)) && hasTag(value, "[object String]");
}
