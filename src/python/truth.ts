import { dictHasKeys } from "../values/dict.ts";
import { EngineObject } from "../values/engine-object.ts";
import { sizeOf } from "../values/iteration.ts";
import { hasOwnIterator, isPlainObject, type PlainObject } from "../values/kinds.ts";
import { Markup } from "../values/markup.ts";
import { settled } from "../values/maybe-promise.ts";
import { Float } from "../values/numbers.ts";
import { asUndefined, isUndefined } from "../values/undefined.ts";

/** Python's `bool`: empty collections are false, and NaN is true. */
export function isTruthy(value: unknown): boolean {
  if (typeof value === "boolean") return value;
  return typeof value === "string" ? value !== "" : isOtherTruthy(value);
}

function isOtherTruthy(value: unknown): boolean {
  if (typeof value === "number") return value !== 0;
  if (Array.isArray(value)) return value.length > 0;
  if (isUndefined(value)) return asUndefined(value).isTruthy();
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (isPlainObject(settled(value))) return dictHasKeys(value as PlainObject) || hasOwnIterator(value);
  if (value instanceof Markup) return value.length > 0;
  if (value instanceof Map) return dictHasKeys(value);
  if (value instanceof Set) return value.size > 0;
  if (value instanceof Float) return value.value !== 0;
  if (value instanceof EngineObject && value.isTruthy) return value.isTruthy();
  return !(value instanceof EngineObject || Symbol.iterator in value) || sizeOf(value) !== 0;
}
