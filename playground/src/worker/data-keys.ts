import { dictEntries } from "../../../src/core/values/dict.ts";
import { isMapping } from "../../../src/core/values/kinds.ts";

/** The step of a path that leads to each item of a list, or each value of a mapping. */
export const ITEM = "[]";

const MAX_KEYS = 2000;

function entriesOf(value: unknown): (readonly [unknown, unknown])[] {
  return Array.isArray(value) ? value.map((item) => [undefined, item]) : isMapping(value) ? dictEntries(value) : [];
}

/** Each value comes once, since YAML's aliases can make a short text stand for millions. */
export function valuesAt(data: object, path: readonly string[] | undefined): unknown[] {
  let values: unknown[] = path ? [data] : [];
  for (const step of path ?? []) {
    const entries = values.flatMap(entriesOf).filter(([key]) => step === ITEM || key === step);
    values = [...new Set(entries.map(([, value]) => value))];
  }
  return values;
}

export function keysOf(owners: readonly unknown[]): string[] {
  const keys = owners.flatMap(entriesOf).flatMap(([key]) => (typeof key === "string" ? key : []));
  return [...new Set(keys)].slice(0, MAX_KEYS);
}

/** The keys at all depths below the variables themselves. */
export function everyKeyIn(data: object): string[] {
  const values = new Set(valuesAt(data, [ITEM]));
  for (const value of values) for (const [, inner] of entriesOf(value)) values.add(inner);
  return keysOf([...values]);
}
