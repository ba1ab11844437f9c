import { UsageError } from "../../core/errors/describe.ts";
import { dictEntries, dictGet, dictHas } from "../../core/values/dict.ts";
import type { Mapping } from "../../core/values/kinds.ts";
import { isMapping } from "../../core/values/kinds.ts";
import { copyAsDict, mappingOf } from "./mappings.ts";

/** A value that is set by itself, as with `-D`: the keys that lead to a value. */
export type Definition = readonly [path: readonly string[], value: unknown];

/** `data` itself is left as it is. */
export function withDefinitions(data: Mapping, definitions: readonly Definition[]): Mapping {
  return definitions.reduce((defined, [path, value]) => withValue(defined, path, 0, value) as Mapping, data);
}

function withValue(holder: unknown, path: readonly string[], depth: number, value: unknown): unknown {
  const step = path[depth];
  if (step === undefined) return value;
  const index = /^\d+$/.test(step) ? Number(step) : undefined;
  if (Array.isArray(holder)) {
    if (index === undefined || index >= holder.length) {
      throw new UsageError(`-D ${path.join(".")}: '${path.slice(0, depth).join(".")}' is a list with no item ${step}`);
    }
    return holder.with(index, withValue(holder[index], path, depth + 1, value));
  }
  const mapping = isMapping(holder) ? holder : {};
  const key = mapping instanceof Map && index !== undefined && dictHas(mapping, index) ? index : step;
  const part = withValue(dictGet(mapping, key), path, depth + 1, value);
  return mapping instanceof Map
    ? copyAsDict(mapping).set(key, part)
    : mappingOf([...dictEntries(mapping), [key, part]]);
}

/** What a run adds to the variables of every record or inventory host. */
export interface RunVariables {
  /** From data files, which rank below the inventory as a role's defaults do. */
  readonly shared: Mapping;
  readonly definitions: readonly Definition[];
}
