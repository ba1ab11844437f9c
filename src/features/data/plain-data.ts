import { dictEntries, dictSet } from "../../core/values/dict.ts";
import { isMapping, type Mapping, type PlainObject } from "../../core/values/kinds.ts";
import { Float } from "../../core/values/numbers.ts";

/** A copy of the data as JavaScript would have read it: without Python's floats, big integers and dicts. */
export function plainData(data: Mapping): PlainObject {
  return copyOf(data, new WeakMap()) as PlainObject;
}

/** Renders with the plain form of a record's data. */
export type DataLender = <Result>(data: Mapping, render: (plain: PlainObject) => Result) => Result;

/**
 * Most templates change nothing, so records share frozen copies. The first render that fails with them runs again, and
 * from then on each gets its own. A plugin might not notice that a change failed, and so `mayShare` must be false.
 */
export function dataLender(mayShare: boolean): DataLender {
  let copies = mayShare ? new WeakMap<object, unknown>() : undefined;
  return (data, render) => {
    try {
      if (copies) return render({ ...(copyOf(data, copies, Object.freeze) as PlainObject) });
    } catch {
      copies = undefined;
    }
    return render(plainData(data));
  };
}

/** `copies` keeps what is shared, as by YAML's aliases, from being copied again. */
function copyOf(value: unknown, copies: WeakMap<object, unknown>, finish = (copy: object): object => copy): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Float) return value.value;
  if (copies.has(value)) return copies.get(value);
  if (Array.isArray(value)) {
    const list: unknown[] = [];
    copies.set(value, list);
    for (const item of value) list.push(copyOf(item, copies, finish));
    return finish(list);
  }
  if (!isMapping(value)) return value;
  const object: PlainObject = {};
  copies.set(value, object);
  for (const [key, item] of dictEntries(value))
    dictSet(object, String(copyOf(key, copies)), copyOf(item, copies, finish));
  return finish(object);
}
