import { isMap, isSet } from "../core/errors/realms.ts";
import { dictHasKeys } from "../core/values/dict.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { sizeOf } from "../core/values/iteration.ts";
import { hasOwnIterator, isPlainObject, type PlainObject } from "../core/values/kinds.ts";
import { Markup } from "../core/values/markup.ts";
import { settled } from "../core/values/maybe-promise.ts";
import { Float } from "../core/values/numbers.ts";
import { asUndefined, isUndefined } from "../core/values/undefined.ts";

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
  if (isMap(value)) return dictHasKeys(value);
  if (isSet(value)) return value.size > 0;
  if (value instanceof Float) return value.value !== 0;
  if (value instanceof EngineObject && value.isTruthy) return value.isTruthy();
  return !(value instanceof EngineObject || Symbol.iterator in value) || sizeOf(value) !== 0;
}
