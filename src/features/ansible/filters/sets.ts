import type { Builtin } from "../../../core/values/builtin.ts";
import { concatenated } from "../../../core/values/collections.ts";
import { isHashable } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after, mapInOrder } from "../../../core/values/maybe-promise.ts";
import { pathGetter } from "../../../languages/jinja/library/attribute-path.ts";
import { isIn } from "../../../python/comparison.ts";
import { isTruthy } from "../../../python/truth.ts";
import { except, ItemSet } from "../algorithms/item-set.ts";
import { type Builtins, subjectText } from "./arguments.ts";

type Items = readonly unknown[];

function firstByKey(items: Items, keys: Items): unknown[] {
  const seen = new ItemSet();
  return items.filter((_, index) => seen.add(keys[index]));
}

/** The result has each item once, in the order in which they first come. */
function setFilter(pick: (a: Items, b: Items) => Items): Builtin {
  return {
    params: ["b"],
    run(value, other) {
      const picked = pick(itemsOf(value), itemsOf(other));
      return firstByKey(picked, picked);
    },
  };
}

/** Jinja's filter, except that it gives a list and also takes lists and dicts as items, among which case counts. */
const unique: Builtin = {
  params: ["case_sensitive?", "attribute?"],
  run(value, caseSensitive = false, attribute = null) {
    const items = itemsOf(value);
    return after(mapInOrder(items, pathGetter(attribute)), (keys) => {
      const foldsCase = !isTruthy(caseSensitive) && keys.every(isHashable);
      return firstByKey(
        items,
        foldsCase ? keys.map((key) => (isStr(key) ? subjectText(key).toLowerCase() : key)) : keys,
      );
    });
  },
};

export const SET_FILTERS: Builtins = {
  difference: setFilter(except),
  intersect: setFilter((a, b) => {
    const others = new ItemSet(b);
    return a.filter((item) => others.has(item));
  }),
  symmetric_difference: setFilter((a, b) => concatenated(except(a, b), except(b, a))),
  union: setFilter(concatenated),
  unique,
};

function isSubset(a: unknown, b: unknown): boolean {
  return except(itemsOf(a), itemsOf(b)).length === 0;
}

const subset: Builtin = { params: ["b"], run: isSubset };
const superset: Builtin = { params: ["b"], run: (a, b) => isSubset(b, a) };

export const SET_TESTS: Builtins = {
  all: { run: (value) => itemsOf(value).every(isTruthy) },
  any: { run: (value) => itemsOf(value).some(isTruthy) },
  contains: { params: ["value"], run: (container, item) => isIn(item, container) },
  issubset: subset,
  issuperset: superset,
  subset,
  superset,
};
