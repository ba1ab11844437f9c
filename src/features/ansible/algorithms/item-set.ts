import { isDate } from "../../../core/errors/realms.ts";
import { walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries, isHashable } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { isNumeric } from "../../../core/values/numbers.ts";
import { scanned } from "../../../core/values/texts.ts";
import { sameItem } from "../../../python/comparison.ts";

const FINGERPRINT_DEPTH = 6;

/** A number that equal values share, and that unequal ones seldom do. */
function fingerprint(value: unknown, depth = FINGERPRINT_DEPTH): number {
  if (isStr(value)) return textFingerprint(value.toString());
  if (isNumeric(value)) return textFingerprint(`${Number(value)}`);
  if (isDate(value)) return value.getTime() | 0;
  if (depth === 0) return 0;
  if (Array.isArray(value))
    return walked(value).reduce((sum: number, item) => mix(sum, fingerprint(item, depth - 1)), 1);
  if (!isMapping(value)) return 0;
  // A sum, since the order of a dict's entries does not count.
  return dictEntries(value).reduce(
    (sum, [key, item]) => (sum + mix(fingerprint(key, 0), fingerprint(item, depth - 1))) | 0,
    2,
  );
}

function textFingerprint(text: string): number {
  let sum = 3;
  for (let offset = 0, { length } = scanned(text); offset < length; offset++) sum = mix(sum, text.charCodeAt(offset));
  return sum;
}

function mix(sum: number, part: number): number {
  const product = Math.imul(Math.imul(sum, 31) + part, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** A set by Python's `==`. Ansible's filters also take lists of lists and dicts, which Python's own sets cannot hold. */
export class ItemSet {
  readonly #hashable = new Dict();
  readonly #buckets = new Map<number, unknown[]>();

  constructor(items: readonly unknown[] = []) {
    for (const item of items) this.add(item);
  }

  has(item: unknown): boolean {
    if (isHashable(item)) return this.#hashable.has(item);
    return this.#buckets.get(fingerprint(item))?.some((member) => sameItem(member, item)) ?? false;
  }

  /** Whether the item is new. */
  add(item: unknown): boolean {
    if (isHashable(item)) return this.#hashable.size < this.#hashable.set(item, true).size;
    const key = fingerprint(item);
    const bucket = this.#buckets.get(key) ?? [];
    if (bucket.some((member) => sameItem(member, item))) return false;
    bucket.push(item);
    this.#buckets.set(key, bucket);
    return true;
  }
}

/** The items that are not among `removed`, with their order and repeats. */
export function except(items: readonly unknown[], removed: readonly unknown[]): unknown[] {
  const set = new ItemSet(removed);
  return items.filter((item) => !set.has(item));
}
