import { Dict } from "./dict.ts";
import type { Mapping, PlainObject } from "./kinds.ts";

export type Entry = readonly [key: unknown, value: unknown];

/** An object would move an integer-like key to the front, and take `__proto__` for its prototype. */
function fitsObject(key: unknown): key is string {
  return typeof key === "string" && key !== "__proto__" && !(key.charCodeAt(0) <= 0x39 && /^\d+$/.test(key));
}

/** Python's `dict(entries)`: a plain object, which templates read fastest, unless that would lose something. */
export function mappingOf(entries: readonly Entry[]): Mapping {
  const object: PlainObject = {};
  for (const [key, value] of entries) {
    if (!fitsObject(key)) return new Dict(entries);
    object[key] = value;
  }
  return object;
}
