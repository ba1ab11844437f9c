import { spend } from "../../values/render.ts";

// Ansible's set filters give their items in the order of a Python set. For text that differs from run to run. An
// integer is its own hash, so there the order is fixed, and comes from filling a hash table in the same way.

const REMOVED = -1;
const LINEAR_PROBES = 9;

class IntegerSet {
  #slots: (number | undefined)[] = new Array(8);
  size = 0;
  /** Removed items still take their slots. */
  #filled = 0;

  static of(items: readonly number[]): IntegerSet {
    const set = new IntegerSet();
    for (const item of items) set.add(item);
    return set;
  }

  items(): number[] {
    return this.#slots.filter((slot): slot is number => slot !== undefined && slot !== REMOVED);
  }

  has(item: number): boolean {
    return this.#slots[this.#probe(item).at(-1) as number] === item;
  }

  add(item: number): void {
    if (this.has(item)) return;
    const path = this.#probe(item);
    const reused = path.findLast((index) => this.#slots[index] === REMOVED);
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

  merge(other: IntegerSet): this {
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
    for (let rest = item, start = item & mask; ; rest >>>= 5, start = (start * 5 + 1 + rest) & mask) {
      spend(1);
      for (let index = start; index <= start + (start + LINEAR_PROBES <= mask ? LINEAR_PROBES : 0); index++) {
        path.push(index);
        if (this.#slots[index] === undefined || this.#slots[index] === item) return path;
      }
    }
  }
}

const copy = (set: IntegerSet): IntegerSet => new IntegerSet().merge(set);

const OPERATIONS = {
  union: (a: IntegerSet, b: IntegerSet) => copy(a).merge(b),
  intersect(a: IntegerSet, b: IntegerSet) {
    const [small, large] = b.size > a.size ? [a, b] : [b, a];
    return IntegerSet.of(small.items().filter((item) => large.has(item)));
  },
  difference(a: IntegerSet, b: IntegerSet) {
    if (a.size >> 2 <= b.size) return IntegerSet.of(a.items().filter((item) => !b.has(item)));
    const result = copy(a);
    for (const item of b.items()) result.remove(item);
    return result;
  },
  symmetric_difference(a: IntegerSet, b: IntegerSet) {
    const result = copy(b);
    for (const item of a.items()) if (!result.remove(item)) result.add(item);
    return result;
  },
};

export type SetOperation = keyof typeof OPERATIONS;

function areSmallIntegers(items: readonly unknown[]): items is number[] {
  return items.every((item) => typeof item === "number" && item === item >>> 0);
}

/** Gives `undefined` unless all items are integers from 0 to 2³² − 1. */
export function inSetOrder(
  operation: SetOperation,
  a: readonly unknown[],
  b: readonly unknown[],
): number[] | undefined {
  return areSmallIntegers(a) && areSmallIntegers(b)
    ? OPERATIONS[operation](IntegerSet.of(a), IntegerSet.of(b)).items()
    : undefined;
}
