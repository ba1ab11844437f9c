import { deserialize, serialize } from "node:v8";
import { isMap, isPromise, isSet } from "../../core/errors/realms.ts";
import { Dict } from "../../core/values/dict.ts";
import { Markup } from "../../core/values/markup.ts";
import { Float } from "../../core/values/numbers.ts";
import { watchPromises } from "../../core/values/promise-watch.ts";
import { Tuple, tuple } from "../../core/values/tuple.ts";
import { Bytes } from "../../python/bytes.ts";
import { WrittenDate, type Zone } from "../../python/datetime.ts";
import { Timedelta } from "../../python/timedelta.ts";
import { Timezone } from "../../python/timezone.ts";
import { CaselessDict } from "../data/mappings.ts";

// A structured clone forgets classes. So each of the engine's values travels with a note of what it was, in a map
// whose keys the clone keeps identical with the objects in the value.

type Note =
  | readonly ["float", number]
  | readonly ["markup", string]
  | readonly ["date", time: number, hasTime: boolean, offset: number | undefined, spareMicroseconds: number]
  | readonly ["timedelta", bigint]
  | readonly ["timezone", Zone]
  | readonly ["bytes", Uint8Array]
  | readonly ["dict" | "caseless" | "tuple"];

/** A snapshot of a value that can cross to another thread. */
export function pack(value: unknown): Uint8Array {
  const notes = new Map<object, Note>();
  const seen = new Set<unknown>([value]);
  for (const part of seen) {
    if (typeof part === "function") refuse(value, `the function '${part.name}' cannot be sent to a worker thread`);
    if (isPromise(part)) refuse(value, "a promise cannot be sent to a worker thread; await it first");
    if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) continue;
    const note = noteOn(part);
    if (note) notes.set(part, note);
    for (const inner of partsOf(part)) if (typeof inner === "object" || typeof inner === "function") seen.add(inner);
  }
  return serialize([value, notes]);
}

/** Nobody will wait for the promises in the value now. */
function refuse(value: unknown, reason: string): never {
  watchPromises(value);
  throw new TypeError(reason);
}

function noteOn(value: object): Note | undefined {
  if (value instanceof Float) return ["float", value.value];
  if (value instanceof Markup) return ["markup", value.toString()];
  if (value instanceof WrittenDate) {
    return ["date", value.getTime(), value.hasTime(), value.offset(), value.spareMicroseconds()];
  }
  if (value instanceof Timedelta) return ["timedelta", value.total];
  if (value instanceof Timezone) return ["timezone", value.zone];
  if (value instanceof Bytes) return ["bytes", value.data];
  if (value instanceof CaselessDict) return ["caseless"];
  return value instanceof Dict ? ["dict"] : value instanceof Tuple ? ["tuple"] : undefined;
}

function partsOf(value: object): Iterable<unknown> {
  if (isMap(value)) return [...value.keys(), ...value.values()];
  return Array.isArray(value) || isSet(value) ? value : Object.values(value);
}

/** A fresh copy of what was packed. */
export function unpack<T>(packed: Uint8Array): T {
  const [value, notes] = deserialize(packed) as [T, Map<object, Note>];
  return notes.size === 0 ? value : (restore(value, notes, new Map()) as T);
}

function restore(value: unknown, notes: ReadonlyMap<object, Note>, restored: Map<object, unknown>): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (restored.has(value)) return restored.get(value);
  const note = notes.get(value);
  const result = note ? revive(note) : value;
  restored.set(value, result);
  const again = (part: unknown): unknown => restore(part, notes, restored);
  if (isMap(value) && isMap(result)) {
    const entries = [...value];
    result.clear();
    for (const [key, item] of entries) result.set(again(key), again(item));
  } else if (isSet(value)) {
    const items = [...value];
    value.clear();
    for (const item of items) value.add(again(item));
  } else if (!note || result instanceof Tuple) {
    for (const [key, item] of Object.entries(value)) Reflect.set(result, key, again(item));
  }
  return result;
}

/** A collection comes back empty, since its parts may lead back to it. */
function revive(note: Note): object {
  switch (note[0]) {
    case "float":
      return new Float(note[1]);
    case "markup":
      return new Markup(note[1]);
    case "date":
      return new WrittenDate(note[1], note[2], note[3], note[4]);
    case "timedelta":
      return new Timedelta(note[1]);
    case "timezone":
      return new Timezone(note[1]);
    case "bytes":
      return new Bytes(note[1]);
    case "dict":
      return new Dict();
    case "caseless":
      return new CaselessDict();
    case "tuple":
      return tuple([]);
  }
}
