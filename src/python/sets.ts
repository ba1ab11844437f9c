import { Dict, isHashable } from "../core/values/dict.ts";

// Set operations by Python's idea of the same item, in linear time.

/** An application's `Set` may hold lists and dicts, which Python's cannot. Those go by identity, as they do there. */
class Index {
  readonly #hashable = new Dict();
  readonly #others = new Map<unknown, unknown>();

  #holder(item: unknown): Map<unknown, unknown> {
    return isHashable(item) ? this.#hashable : this.#others;
  }

  has(item: unknown): boolean {
    return this.#holder(item).has(item);
  }

  /** Whether the item is new. */
  add(item: unknown): boolean {
    const holder = this.#holder(item);
    return holder.size < holder.set(item, true).size;
  }
}

/** A test for being one of `items`. */
export function membership(items: readonly unknown[]): (item: unknown) => boolean {
  const index = new Index();
  for (const item of items) index.add(item);
  return (item) => index.has(item);
}

export function distinct(items: readonly unknown[]): unknown[] {
  const index = new Index();
  return items.filter((item) => index.add(item));
}

export function without(items: readonly unknown[], removed: readonly unknown[]): unknown[] {
  const isRemoved = membership(removed);
  return items.filter((item) => !isRemoved(item));
}
