import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { append, generated, walked } from "../../../core/values/collections.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { Range } from "../../../core/values/range.ts";
import { spend } from "../../../core/values/render.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { type Tuple, tuple } from "../../../core/values/tuple.ts";
import { intArgument } from "../../../python/arguments.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, checkDepth, onlyKeywords, reserveGenerated, wholeNumber } from "./arguments.ts";

export function flatten(items: readonly unknown[], levels: number, skipsNulls: boolean): unknown[] {
  const flat: unknown[] = [];
  const collect = (part: readonly unknown[], depth: number): void => {
    checkDepth(depth);
    for (const item of walked(part)) {
      if (skipsNulls && (item === null || item === "None" || item === "null")) continue;
      if ((Array.isArray(item) || item instanceof Range) && depth < levels) collect(itemsOf(item), depth + 1);
      else append(flat, item);
    }
  };
  collect(items, 0);
  return flat;
}

const flattenFilter: Builtin = {
  params: ["levels?", "skip_nulls?"],
  run: (value, levels = null, skipNulls = true) =>
    flatten(itemsOf(value), levels === null ? Infinity : Number(wholeNumber(levels)), isTruthy(skipNulls)),
};

function rows(columns: readonly (readonly unknown[])[], length: number, filler: unknown): Tuple[] {
  const rowAt = (row: number): Tuple =>
    tuple(walked(columns).map((column) => (row < column.length ? column[row] : filler)));
  return generated(length, rowAt, columns.length);
}

const zip: Builtin = {
  params: ["*", "**"],
  run(value, others: unknown[], keywords: Keywords) {
    const [strict = false] = onlyKeywords("zip", keywords, ["strict"]);
    const columns = [value, ...others].map(itemsOf);
    const shortest = columns.reduce((least, { length }) => Math.min(least, length), Infinity);
    if (isTruthy(strict) && columns.some(({ length }) => length > shortest)) fail("the lists to zip differ in length");
    return rows(columns, shortest, null);
  },
};

const zipLongest: Builtin = {
  params: ["*", "**"],
  run(value, others: unknown[], keywords: Keywords) {
    const [filler = null] = onlyKeywords("zip_longest", keywords, ["fillvalue"]);
    const columns = [value, ...others].map(itemsOf);
    const longest = columns.reduce((most, { length }) => Math.max(most, length), 0);
    return rows(columns, longest, filler);
  },
};

function countArgument(value: unknown): number {
  const count = intArgument(value);
  return count >= 0 ? count : fail("a count cannot be negative");
}

const product: Builtin = {
  params: ["*", "**"],
  run(value, others: unknown[], keywords: Keywords) {
    const [repeat = 1] = onlyKeywords("product", keywords, ["repeat"]);
    const lists = [value, ...others].map(itemsOf);
    const width = lists.length * countArgument(repeat);
    reserveGenerated(width);
    const factors = Array.from({ length: width }, (_, index) => lists[index % lists.length] as readonly unknown[]);
    if (factors.some(({ length }) => length === 0)) return [];
    const count = factors.reduce((total, { length }) => total * length, 1);
    reserveGenerated(count * width);
    return Array.from({ length: count }, (_, row) => {
      let stride = count;
      return tuple(
        walked(factors).map((factor) => {
          stride /= factor.length;
          return factor[Math.floor(row / stride) % factor.length];
        }),
      );
    });
  },
};

/** Every way to pick `size` of the items, in the order of their positions. */
function selections(items: readonly unknown[], size: number, isOrdered: boolean): Tuple[] {
  if (size > items.length) return [];
  let count = 1;
  for (let taken = 0; taken < size; taken++) count = (count * (items.length - taken)) / (isOrdered ? 1 : taken + 1);
  reserveGenerated(Math.round(count) * size);
  const found: Tuple[] = [];
  const picked: number[] = [];
  for (let next: number | undefined = 0; next !== undefined; ) {
    spend(1 + (picked.length >> 3));
    if (picked.length === size) found.push(tuple(picked.map((index) => items[index])));
    const last = items.length - (isOrdered ? 1 : size - picked.length);
    if (picked.length === size || next > last) next = picked.length > 0 ? (picked.pop() as number) + 1 : undefined;
    else if (isOrdered && picked.includes(next)) next++;
    else {
      picked.push(next);
      next = isOrdered ? 0 : next + 1;
    }
  }
  return found;
}

const permutations: Builtin = {
  params: ["r?"],
  run(value, size = null) {
    const items = itemsOf(value);
    return selections(items, countArgument(size ?? items.length), true);
  },
};

export const LIST_FILTERS: Builtins = {
  combinations: { params: ["r"], run: (value, size) => selections(itemsOf(value), countArgument(size), false) },
  flatten: flattenFilter,
  permutations,
  product,
  zip,
  zip_longest: zipLongest,
};
