/**
 * Each realm (a `vm` context, a test under Jest, an iframe) has its own built-in classes, so `instanceof` misses a value
 * from another. The application's values are told apart with these tests.
 */

/** The name in `[object Name]`, brackets included. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** Nearly every object is of this realm, and is ruled out before its tag is made. */
function isForeign(value: unknown, tag: string): boolean {
  return typeof value === "object" && value !== null && !(value instanceof Object) && tagOf(value) === tag;
}

/** Any class can take the tag of a collection, but only a true one can run its methods. */
function runsOn(method: (key: unknown) => boolean, value: unknown): boolean {
  try {
    return !method.call(value, method);
  } catch {
    return false;
  }
}

// biome-ignore lint/suspicious/noExplicitAny: it narrows as `instanceof Map` does
export function isMap(value: unknown): value is Map<any, any> {
  return value instanceof Map || (isForeign(value, "[object Map]") && runsOn(Map.prototype.has, value));
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || (isForeign(value, "[object Set]") && runsOn(Set.prototype.has, value));
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || isForeign(value, "[object Date]");
}

export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || isForeign(value, "[object RegExp]");
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || isForeign(value, "[object Error]");
}

/** Not any thenable: calling the `then` of a lazy query would start it. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || isForeign(value, "[object Promise]");
}
