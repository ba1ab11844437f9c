import { dictEntries, dictSet } from "../../values/dict.ts";
import { isMapping, type Mapping, type PlainObject } from "../../values/kinds.ts";
import { Float } from "../../values/numbers.ts";

/** A copy of the data as JavaScript would have read it: without Python's floats, big integers and dicts. */
export function plainData(data: Mapping): PlainObject {
  return copyOf(data, new Map()) as PlainObject;
}

/** `copies` keeps what YAML's aliases share from being copied again. */
function copyOf(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Float) return value.value;
  if (copies.has(value)) return copies.get(value);
  if (Array.isArray(value)) {
    const list: unknown[] = [];
    copies.set(value, list);
    for (const item of value) list.push(copyOf(item, copies));
    return list;
  }
  if (!isMapping(value)) return value;
  const object: PlainObject = {};
  copies.set(value, object);
  for (const [key, item] of dictEntries(value)) dictSet(object, String(copyOf(key, copies)), copyOf(item, copies));
  return object;
}
