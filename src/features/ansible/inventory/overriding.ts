import { Dict, dictEntries, dictGet } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { type Definition, withDefinitions } from "../../data/definitions.ts";
import { checkDepth } from "../filters/arguments.ts";
import { isEncrypted, isUnsafe, unsafe } from "../templating/tags.ts";
import { Unknown } from "../templating/unknown.ts";

/** Variables by name. */
export type Variables = Map<string, unknown>;

/** Sets variables over earlier ones. A value replaces the earlier one whole, unless both are dicts and `mergesDicts`. */
export function override(
  variables: Variables,
  entries: Iterable<readonly [name: unknown, value: unknown]>,
  mergesDicts: boolean,
): Variables {
  for (const [key, value] of entries) {
    const name = String(key);
    if (value !== undefined) variables.set(name, mergesDicts ? merged(variables.get(name), value) : value);
  }
  return variables;
}

/** Sets the variables of `-D`, each of which may be only a part of one. */
export function define(variables: Variables, definitions: readonly Definition[], mergesDicts: boolean): Variables {
  const defined = withDefinitions(variables, definitions);
  const entries = definitions.map(([[name]]) => [name, dictGet(defined, name)] as const);
  return override(variables, entries, mergesDicts);
}

/** Values are merged as they are written, so a template that gives a dict is not one. */
export function merged(earlier: unknown, later: unknown, depth = 0): unknown {
  if (earlier instanceof Unknown && entriesOf(later)) return earlier;
  const old = entriesOf(earlier);
  const fresh = old && entriesOf(later);
  if (!fresh) return later;
  checkDepth(depth);
  const dict = new Dict(old);
  for (const [key, value] of fresh) dict.set(key, merged(dict.get(key), value, depth + 1));
  return dict;
}

function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (isUnsafe(value)) return entriesOf(value.__ansible_unsafe)?.map(([key, item]) => [key, unsafe(item)]);
  return isMapping(value) && !isEncrypted(value) ? dictEntries(value) : undefined;
}
