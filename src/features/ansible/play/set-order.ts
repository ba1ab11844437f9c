import { Float } from "../../../core/values/numbers.ts";
import { spend } from "../../../core/values/render.ts";

// Ansible's set filters give their items in the order of a Python set. For text that differs from run to run. A
// number's hash never does, so there the order is fixed, and comes from filling a hash table in the same way.

/** It equals no item. */
const REMOVED = Number.NaN;
const LINEAR_PROBES = 9;
const HASH_BITS = 61n;

/** Python's hash, unsigned: the number modulo 2⁶¹ − 1, where halving is the same as multiplying by 2⁶⁰. */
function hashOf(number: number): bigint {
  let [whole, halvings] = [Math.abs(number), 0n];
  for (; !Number.isInteger(whole); whole *= 2) halvings++;
  const size = (BigInt(whole) << (HASH_BITS - (halvings % HASH_BITS))) % (2n ** HASH_BITS - 1n);
  return BigInt.asUintN(64, number >= 0 ? size : size === 1n ? -2n : -size);
}

class NumberSet {
  #slots: (number | undefined)[] = new Array(8);
  size = 0;
  /** Removed items still take their slots. */
  #filled = 0;

  static of(items: readonly number[]): NumberSet {
    const set = new NumberSet();
    for (const item of items) set.add(item);
    return set;
  }

  items(): number[] {
    return this.#slots.filter((slot): slot is number => Number.isFinite(slot));
  }

  has(item: number): boolean {
    return this.#slots[this.#probe(item).at(-1) as number] === item;
  }

  add(item: number): void {
    if (this.has(item)) return;
    const path = this.#probe(item);
    const reused = path.findLast((index) => Object.is(this.#slots[index], REMOVED));
    this.#slots[reused ?? (path.at(-1) as number)] = item;
    this.size++;
    if (reused === undefined && this.#isCrowded(++this.#filled)) this.#resize(this.size * (this.size > 50_000 ? 2 : 4));
  }

  remove(item: number): boolean {
    if (!this.has(item)) return false;
    this.#slots[this.#probe(item).at(-1) as number] = REMOVED;
    this.size--;
    return true;
  }

  merge(other: NumberSet): this {
    if (this.#isCrowded(this.#filled + other.size)) this.#resize((this.size + other.size) * 2);
    if (this.#filled === 0 && this.#slots.length === other.#slots.length) {
      [this.#slots, this.size, this.#filled] = [[...other.#slots], other.size, other.size];
    } else for (const item of other.items()) this.add(item);
    return this;
  }

  #isCrowded(filled: number): boolean {
    return filled * 5 >= (this.#slots.length - 1) * 3;
  }

  #resize(least: number): void {
    const items = this.items();
    this.#slots = new Array(Math.max(8, 2 ** (32 - Math.clz32(least))));
    for (const item of items) this.#slots[this.#probe(item).at(-1) as number] = item;
    this.#filled = this.size;
  }

  /** The slots that are tried, up to the item's own or an empty one. */
  #probe(item: number): number[] {
    const mask = this.#slots.length - 1;
    const path: number[] = [];
    for (let rest = hashOf(item), base = 0; ; rest >>= 5n) {
      spend(1);
      const start = (base + Number(rest & BigInt(mask))) & mask;
      base = start * 5 + 1;
      for (let index = start; index <= start + (start + LINEAR_PROBES <= mask ? LINEAR_PROBES : 0); index++) {
        path.push(index);
        if (this.#slots[index] === undefined || this.#slots[index] === item) return path;
      }
    }
  }
}

const copy = (set: NumberSet): NumberSet => new NumberSet().merge(set);

const OPERATIONS = {
  union: (a: NumberSet, b: NumberSet) => copy(a).merge(b),
  intersect(a: NumberSet, b: NumberSet) {
    const [small, large] = b.size > a.size ? [a, b] : [b, a];
    return NumberSet.of(small.items().filter((item) => large.has(item)));
  },
  difference(a: NumberSet, b: NumberSet) {
    if (a.size >> 2 <= b.size) return NumberSet.of(a.items().filter((item) => !b.has(item)));
    const result = copy(a);
    for (const item of b.items()) result.remove(item);
    return result;
  },
  symmetric_difference(a: NumberSet, b: NumberSet) {
    const result = copy(b);
    for (const item of a.items()) if (!result.remove(item)) result.add(item);
    return result;
  },
};

export type SetOperation = keyof typeof OPERATIONS;

function numberOf(item: unknown): number {
  if (item instanceof Float) return item.value;
  return typeof item === "number" || typeof item === "boolean" ? Number(item) : Number.NaN;
}

/** Gives `undefined` unless all items are finite numbers. */
export function inSetOrder(
  operation: SetOperation,
  a: readonly unknown[],
  b: readonly unknown[],
): unknown[] | undefined {
  const [first, second] = [a.map(numberOf), b.map(numberOf)];
  if (!first.every(Number.isFinite) || !second.every(Number.isFinite)) return undefined;
  // Of equal items, such as 1 and 1.0, the first stays, but in an intersection that of the smaller set.
  const prefersSecond = operation === "intersect" && new Set(second).size <= new Set(first).size;
  const items = new Map((prefersSecond ? [...b, ...a] : [...a, ...b]).reverse().map((item) => [numberOf(item), item]));
  return OPERATIONS[operation](NumberSet.of(first), NumberSet.of(second))
    .items()
    .map((number) => items.get(number));
}
