import { hasSurrogates } from "../core/values/code-points.ts";
import { sortWith } from "../core/values/collections.ts";
import { isThenable, type Task } from "../core/values/maybe-promise.ts";
import { active, spend } from "../core/values/render.ts";
import { SHORT_TEXT } from "../core/values/texts.ts";
import { numberArgument } from "./arguments.ts";
import { compare, sameItem } from "./comparison.ts";

type Comparison = (a: unknown, b: unknown) => number;

/** Lets equal keys through even where their type has no order, as with an attribute that is None throughout. */
export function compareUnlessEqual(a: unknown, b: unknown): number {
  return sameItem(a, b) ? 0 : compare(a, b);
}

/** Whether JavaScript's `<` orders these keys as Python does. */
function haveNativeOrder(keys: readonly unknown[]): boolean {
  const areNumbers = typeof keys[0] === "number";
  // A sandbox has to see the work of comparing long texts.
  const longest = active.meter ? SHORT_TEXT : Infinity;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (areNumbers ? typeof key !== "number" : typeof key !== "string" || key.length > longest || hasSurrogates(key))
      return false;
  }
  return true;
}

/** Up to here, setting up JavaScript's own sort costs more than the whole of an insertion sort. */
const SHORT_LIST = 16;

/** Sorts the keys by their native order, in place, and gives the items in the same order. */
function insertionSort<T>(items: readonly T[], keys: number[], descending: boolean): T[] {
  const sorted = new Array<T>(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as number;
    let slot = index;
    for (; slot > 0; slot--) {
      const before = keys[slot - 1] as number;
      if (!(descending ? key > before : key < before)) break;
      keys[slot] = before;
      sorted[slot] = sorted[slot - 1] as T;
    }
    keys[slot] = key;
    sorted[slot] = items[index] as T;
  }
  return sorted;
}

function compareNatively(a: unknown, b: unknown): number {
  if (a === b) return 0;
  return (a as number) < (b as number) ? -1 : 1;
}

/** The items in the order of their keys. Those with equal keys keep their order, in either direction. It uses up `keys`. */
export function sortByKeys<T>(
  items: readonly T[],
  keys: unknown[],
  descending: boolean,
  comparison: Comparison = compare,
): T[] {
  spend(keys.length);
  const isNative = haveNativeOrder(keys);
  if (isNative && keys.length <= SHORT_LIST) return insertionSort(items, keys as number[], descending);
  const order = isNative ? compareNatively : comparison;
  const indices = keys.map((_, index) => index);
  sortWith(indices, descending ? (a, b) => order(keys[b], keys[a]) : (a, b) => order(keys[a], keys[b]));
  return indices.map((index) => items[index] as T);
}

/**
 * A stable sort for a template's own comparison, which may give a promise. It only asks whether the result is
 * positive, so `a > b` serves as well as `a - b`.
 */
export function* mergeSort<T>(items: T[], comparison: (a: T, b: T) => unknown): Task<T[]> {
  if (items.length < 2) return items;
  spend(items.length);
  const left = yield* mergeSort(items.slice(0, items.length >> 1), comparison);
  const right = yield* mergeSort(items.slice(items.length >> 1), comparison);
  const merged: T[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    const result = comparison(left[i] as T, right[j] as T);
    const isAfter = Number(numberArgument(isThenable(result) ? yield result : result)) > 0;
    merged.push((isAfter ? right[j++] : left[i++]) as T);
  }
  return merged.concat(left.slice(i), right.slice(j));
}
