import { Dict, dictEntries } from "../../core/values/dict.ts";
import { isMapping, type Mapping } from "../../core/values/kinds.ts";

export { type Entry, mappingOf } from "../../core/values/mapping-of.ts";

/** A section of an INI file: its keys are in lower case, and are found in any. */
export class CaselessDict extends Dict {
  override get(key: unknown): unknown {
    return super.get(lowered(key));
  }

  override has(key: unknown): boolean {
    return super.has(lowered(key));
  }

  override set(key: unknown, value: unknown): this {
    return super.set(lowered(key), value);
  }

  override delete(key: unknown): boolean {
    return super.delete(lowered(key));
  }
}

function lowered(key: unknown): unknown {
  return typeof key === "string" ? key.toLowerCase() : key;
}

/** A shallow copy that can take any key. */
export function copyAsDict(mapping: Mapping): Dict {
  return new (mapping instanceof CaselessDict ? CaselessDict : Dict)(dictEntries(mapping));
}

/** `over` laid on `base`: mappings merge key by key at every depth, and all else is replaced. Neither is changed. */
export function merge(base: Mapping, over: Mapping): Mapping {
  const combine = (old: unknown, value: unknown): unknown =>
    isMapping(old) && isMapping(value) ? merge(old, value) : value;
  if (base instanceof Map || over instanceof Map) {
    const merged = copyAsDict(base);
    for (const [key, value] of dictEntries(over)) merged.set(key, combine(merged.get(key), value));
    return merged;
  }
  const merged = { ...base, ...over };
  for (const key in over) if (Object.hasOwn(base, key)) merged[key] = combine(base[key], over[key]);
  return merged;
}
