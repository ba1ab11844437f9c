import { Dict, dictEntries, dictGet } from "../values/dict.ts";
import { isMapping, type Mapping, type PlainObject } from "../values/kinds.ts";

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

/** The keys of all `layers`, each with its value in the last layer that has it. */
export function overlay(...layers: readonly Mapping[]): Mapping {
  if (layers.some((layer) => layer instanceof Map)) return mappingOf(layers.flatMap(dictEntries));
  return Object.assign({}, ...layers);
}

/** `over` laid on `base`: mappings merge key by key at every depth, and all else is replaced. Neither is changed. */
export function merge(base: Mapping, over: Mapping): Mapping {
  const merged = dictEntries(over).map(([key, value]): Entry => {
    const old = base instanceof Map || typeof key === "string" ? dictGet(base, key) : undefined;
    return [key, isMapping(old) && isMapping(value) ? merge(old, value) : value];
  });
  return mappingOf([...dictEntries(base), ...merged]);
}
