import { fail } from "../../../../core/errors/errors.ts";
import { suggestion } from "../../../../core/errors/suggest.ts";
import { isCallable } from "../../../../core/values/application.ts";
import type { Builtin, CallSite, Description, Params } from "../../../../core/values/builtin.ts";
import { growing } from "../../../../core/values/collections.ts";
import { Dict, DictView } from "../../../../core/values/dict.ts";
import { itemsOf, Pipeline, SKIP } from "../../../../core/values/iteration.ts";
import { isStr } from "../../../../core/values/markup.ts";
import { after, drive, mapInOrder } from "../../../../core/values/maybe-promise.ts";
import { type Keywords, signatureOf } from "../../../../core/values/signature.ts";
import { dissected, scanned } from "../../../../core/values/texts.ts";
import { NamedTuple } from "../../../../core/values/tuple.ts";
import { isUndefined } from "../../../../core/values/undefined.ts";
import { intArgument } from "../../../../python/arguments.ts";
import { greater, less, sameItem } from "../../../../python/comparison.ts";
import { compareUnlessEqual, mergeSort, sortByKeys } from "../../../../python/sorting.ts";
import { toText } from "../../../../python/text.ts";
import { memoByText } from "../../../../python/text-memo.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { type Getter, pathGetter } from "../attribute-path.ts";
import { arityOf, type Callback, caller, withResults } from "../callbacks.ts";
import { dictArgument, entriesOf, entryItems, likeCollection, noItem } from "../entries.ts";

function foldCase(key: unknown): unknown {
  return isStr(key) ? scanned(key.toString()).toLowerCase() : key;
}

function comparable(keys: unknown[], caseSensitive: unknown): unknown[] {
  return isTruthy(caseSensitive) ? keys : keys.map(foldCase);
}

function keyGetter(attribute: unknown, caseSensitive: unknown): Getter {
  const partOf = pathGetter(attribute);
  if (isTruthy(caseSensitive)) return partOf;
  return (item) => {
    const key = partOf(item);
    return typeof key === "number" ? key : after(key, foldCase);
  };
}

/** `"age,name"` sorts by age and then by name. */
function sortKeyGetter(attribute: unknown, caseSensitive: unknown): Getter {
  if (!isStr(attribute) || !attribute.includes(",")) return keyGetter(attribute, caseSensitive);
  const getters = dissected(attribute.toString(), 4)
    .split(",")
    .map((path) => keyGetter(path, caseSensitive));
  return (item) => mapInOrder(getters, (getter) => getter(item));
}

const usualSortKeyGetter = /* @__PURE__ */ memoByText((attribute) => sortKeyGetter(attribute, false));

function sortByCallback(
  site: CallSite,
  value: unknown,
  callback: Callback,
  descending: boolean,
  caseSensitive: unknown,
): unknown {
  if (arityOf(callback) < 2) {
    return withResults(site, value, callback, (entries, keys) =>
      likeCollection(value, sortByKeys(entries, comparable(keys, caseSensitive), descending, compareUnlessEqual)),
    );
  }
  const order = caller(site, callback, 2);
  const sorted = after(entriesOf(value), (entries) =>
    drive(mergeSort(entries, ([, a], [, b]) => (descending ? order(b, a) : order(a, b)))),
  );
  return after(sorted, (entries) => likeCollection(value, entries));
}

/** A function may come first, in the place of `reverse`, which then arrives among the further keywords. */
const SORT_PARAMS: Params = ["reverse?", "case_sensitive?", "attribute?", "**"];

function refuseKeywords(keywords: Keywords, allowsReverse: boolean): void {
  for (const name of keywords.keys()) {
    if (allowsReverse && name === "reverse") continue;
    const { names } = signatureOf(SORT_PARAMS);
    if (names.includes(name)) fail(`'sort' got the argument '${name}' twice`);
    fail(`'sort' has no parameter '${name}'${suggestion(name, names)}`);
  }
}

export const filter_sort: Builtin = {
  usage: "reverse=false, case_sensitive=false, attribute=none",
  type: "<T extends Collection>(items: T, reverse?: Numeric | Callback<T>, case_sensitive?: unknown, attribute?: Reader<T>) => Item<T>[]",
  help: 'A sorted list; ties keep their order. `"age,name"` sorts by two attributes',
  params: SORT_PARAMS,
  run(value, first = false, caseSensitive = false, attribute = null, keywords: Keywords) {
    const startsWithCallback = isCallable(first);
    if (keywords.size > 0) refuseKeywords(keywords, startsWithCallback);
    const by = startsWithCallback ? first : attribute;
    const descending = intArgument(startsWithCallback ? (keywords.get("reverse") ?? false) : first) !== 0;
    if (isCallable(by)) return sortByCallback(this, value, by, descending, caseSensitive);
    const items = itemsOf(value);
    const isUsual = typeof by === "string" && caseSensitive === false;
    const keys = mapInOrder(items, isUsual ? usualSortKeyGetter(by) : sortKeyGetter(by, caseSensitive));
    return after(keys, (ready) => sortByKeys(items, ready, descending, compareUnlessEqual));
  },
};

export const filter_dictsort: Builtin = {
  usage: 'case_sensitive=false, by="key", reverse=false',
  type: '<T extends object>(dict: T, case_sensitive?: unknown, by?: "key" | "value", reverse?: unknown) => Pair<T>[]',
  help: 'A dict\'s pairs, sorted by `"key"` or `"value"`',
  params: ["case_sensitive?", "by?", "reverse?"],
  run(value, caseSensitive = false, by = "key", reverse = false) {
    const column = ["key", "value"].indexOf(toText(by));
    if (column < 0) fail("'dictsort' sorts by 'key' or by 'value'");
    const pairs = new DictView(dictArgument(value), "items").toArray();
    const keys = mapInOrder(pairs, keyGetter(column, caseSensitive));
    return after(keys, (ready) => sortByKeys(pairs, ready, intArgument(reverse) !== 0));
  },
};

const GROUP_FIELDS = ["grouper", "list"];

/** A group is named as its first item spells the key. */
function groups(items: readonly unknown[], names: unknown[], caseSensitive: unknown): NamedTuple[] {
  const keys = comparable(names, caseSensitive);
  const result: NamedTuple[] = [];
  let members: unknown[] = [];
  let leader = -1;
  for (const index of sortByKeys([...keys.keys()], [...keys], false)) {
    if (leader < 0 || !sameItem(keys[leader], keys[index])) {
      leader = index;
      members = [];
      result.push(new NamedTuple(GROUP_FIELDS, [names[index], members]));
    }
    members.push(items[index]);
  }
  return result;
}

export const filter_groupby: Builtin = {
  usage: "attribute, default=none, case_sensitive=false",
  type: "<T extends Collection, K = Any, D = never>(items: T, attribute: Reader<T, K>, fallback?: D, case_sensitive?: unknown) => Group<Mapped<K, D>, Item<T>>[]",
  help: "Sorted `(grouper, list)` pairs",
  params: ["attribute", "default?", "case_sensitive?"],
  run(value, attribute, fallback = null, caseSensitive = false) {
    if (isCallable(attribute)) {
      return withResults(this, value, attribute, (entries, results) => {
        const names = results.map((name) => (fallback !== null && isUndefined(name) ? fallback : name));
        return groups(entryItems(entries), names, caseSensitive);
      });
    }
    const items = itemsOf(value);
    return after(mapInOrder(items, pathGetter(attribute, fallback)), (names) => groups(items, names, caseSensitive));
  },
};

/** The first item whose key no other beats. */
function extreme(beats: (a: unknown, b: unknown) => boolean, description: Description): Builtin {
  return {
    ...description,
    params: ["case_sensitive?", "attribute?"],
    run(value, caseSensitive = false, attribute = null) {
      const items = itemsOf(value);
      if (items.length === 0) return noItem("aggregated");
      return after(mapInOrder(items, keyGetter(attribute, caseSensitive)), (keys) => {
        let best = 0;
        for (let index = 1; index < keys.length; index++) if (beats(keys[index], keys[best])) best = index;
        return items[best];
      });
    },
  };
}

export const filter_min: Builtin = /* @__PURE__ */ extreme(less, {
  usage: "case_sensitive=false, attribute=none",
  type: "<T extends Collection>(items: T, case_sensitive?: unknown, attribute?: Reader<T>) => Item<T>",
  help: "The smallest item, or undefined",
});

export const filter_max: Builtin = /* @__PURE__ */ extreme(greater, {
  usage: "case_sensitive=false, attribute=none",
  type: "<T extends Collection>(items: T, case_sensitive?: unknown, attribute?: Reader<T>) => Item<T>",
  help: "The largest item, or undefined",
});

export const filter_unique: Builtin = {
  usage: "case_sensitive=false, attribute=none",
  type: "<T extends Collection>(items: T, case_sensitive?: unknown, attribute?: Reader<T>) => Item<T>[]",
  help: "The first of each set of equal items, lazy",
  params: ["case_sensitive?", "attribute?"],
  lazy: true,
  run(value, caseSensitive = false, attribute = null) {
    const keyOf = keyGetter(attribute, caseSensitive);
    const seen = new Dict();
    return new Pipeline(value, (item) =>
      after(keyOf(item), (key) => {
        if (seen.has(key)) return SKIP;
        growing(seen).set(key, null);
        return item;
      }),
    );
  },
};
