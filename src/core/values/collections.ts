import { isMap, isSet } from "../errors/realms.ts";
import { active, reserveItems, spend } from "./render.ts";

/** Ways to walk and build collections that keep within a sandbox's limits, as texts.ts has for text. */

/** Items that are about to be visited. `weight` is the steps for each. */
export function walked<List extends ArrayLike<unknown>>(items: List, weight = 1): List {
  spend(items.length * weight);
  return items;
}

/** The items of a `Map` or `Set` of this size. */
export function listed<T>(size: number, items: Iterable<T>): T[] {
  spend(size);
  return [...items];
}

export function append<T>(items: T[], item: T): void {
  active.meter?.checkItems(items.length + 1, 1);
  items.push(item);
}

/** A dict or set that is about to get one more item. A plain object does not know its size, so only memory bounds it. */
export function growing<Collection extends object>(collection: Collection): Collection {
  active.meter?.checkItems(isMap(collection) || isSet(collection) ? collection.size + 1 : 1, 1);
  return collection;
}

export function concatenated<T>(first: readonly T[], second: readonly T[]): T[] {
  reserveItems(first.length + second.length);
  return first.concat(second);
}

export function flattened<T>(lists: readonly (readonly T[])[]): T[] {
  reserveItems(lists.reduce((count, list) => count + list.length, 0));
  return lists.flat();
}

export function sliced<T>(items: readonly T[], start = 0, end = items.length): T[] {
  reserveItems(end - start);
  return items.slice(start, end);
}

/** A list of this length, where each item holds `width` values. */
export function generated<T>(length: number, itemAt: (index: number) => T, width = 1): T[] {
  reserveItems(length * width);
  const items: T[] = [];
  for (let index = 0; index < length; index++) items.push(itemAt(index));
  return items;
}

/** Sorts in place, and pays for each comparison: a sort cannot be stopped in any other way. */
export function sortWith<T>(items: T[], comparison: (a: T, b: T) => number): T[] {
  const { meter } = active;
  if (!meter) return items.sort(comparison);
  return items.sort((a, b) => {
    meter.spend(1);
    return comparison(a, b);
  });
}
