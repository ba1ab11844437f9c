import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { applyBuiltin } from "../../../core/values/callable.ts";
import { sortWith } from "../../../core/values/collections.ts";
import { Dict, dictGet } from "../../../core/values/dict.ts";
import { itemsOf, unpack } from "../../../core/values/iteration.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import { type Keywords, POSITIONAL } from "../../../core/values/signature.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { compareUnlessEqual } from "../../../python/sorting.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, onlyKeywords, stringArgument } from "../filters/arguments.ts";
import { DICT_FILTERS } from "../filters/dicts.ts";
import { flatten } from "../filters/lists.ts";
import { drawing } from "../filters/random.ts";
import { SET_FILTERS } from "../filters/sets.ts";
import { loose } from "../filters/versions.ts";
import { jsonQuery } from "./json-query.ts";
import { TABLE_FILTERS } from "./tables.ts";

function sortedBy<T>(items: readonly T[], keyOf: (item: T) => unknown, sign = 1): T[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return sortWith(keyed, (a, b) => sign * compareUnlessEqual(a.key, b.key)).map(({ item }) => item);
}

const versionSort: Builtin = {
  params: ["reverse?"],
  run: (value, reverse = false) =>
    sortedBy(itemsOf(value), (item) => loose(stringArgument(item)), isTruthy(reverse) ? -1 : 1),
};

/** The last positional argument is the key, and all before it are lists, or lists of lists. */
const listsMergeBy: Builtin = {
  params: ["*", "**"],
  run(value, rest: unknown[], keywords: Keywords) {
    const index = stringArgument(rest.at(-1) ?? fail("'lists_mergeby' needs the key to merge by"));
    const merged = new Dict();
    for (const record of flatten([value, ...rest.slice(0, -1)], 2, false)) {
      const key = dictGet(dictArgument(record), index);
      if (key === undefined) continue;
      const args = [record, ...keywords.values()];
      merged.set(
        key,
        applyBuiltin(this, "lists_mergeby", DICT_FILTERS.combine as Builtin, merged.get(key) ?? {}, args, [
          ...keywords.keys(),
        ]),
      );
    }
    return sortedBy([...merged], ([key]) => key).map(([, record]) => record);
  },
};

const groupbyAsDict: Builtin = {
  params: ["attribute"],
  run(value, attribute) {
    if (isMapping(value)) failType("a list", value);
    return applyBuiltin(
      this,
      "groupby_as_dict",
      DICT_FILTERS.rekey_on_member as Builtin,
      value,
      [attribute],
      POSITIONAL,
    );
  },
};

function counter(value: unknown): Dict {
  if (isMapping(value)) fail(`expected a list or text to count in, got ${repr(value)}`);
  const counts = new Dict();
  for (const item of itemsOf(value)) counts.set(item, Number(counts.get(item) ?? 0) + 1);
  return counts;
}

/** Fills up the first octets of a MAC address with random ones. */
const randomMac: Builtin = {
  params: ["seed?"],
  run(value, seed = null) {
    const prefix = stringArgument(value).toLowerCase();
    if (!/^[\da-f]{2}(?::[\da-f]{2}){0,4}$/.test(prefix)) {
      fail(`expected at most five octets of a MAC address, got ${repr(value)}`);
    }
    // The number has ten hexadecimal digits.
    const number = 16n ** 9n + drawing(seed)(15n * 16n ** 9n);
    const digits = number.toString(16).slice(0, 2 * (6 - prefix.split(":").length));
    return prefix + digits.replace(/../g, ":$&");
  },
};

/** Like the set filter of that name, for any number of lists, whose order it keeps. */
function overLists(name: string): Builtin {
  return {
    params: ["*", "**"],
    run(value, others: unknown[], keywords: Keywords) {
      const [flattens = false] = onlyKeywords(`lists_${name}`, keywords, ["flatten"]);
      const [first = [], ...rest] = flatten([value, ...others], isTruthy(flattens) ? 1 : 0, false);
      if (rest.length === 0) return first;
      return rest.reduce((result, list) => (SET_FILTERS[name] as Builtin).run.call(this, result, list), first);
    },
  };
}

/** The much-used filters of the collection community.general. */
export const GENERAL_FILTERS: Builtins = {
  ...TABLE_FILTERS,
  counter: { run: counter },
  dict: { run: (value) => new Dict(itemsOf(value).map((pair) => unpack(pair, 2) as [unknown, unknown])) },
  dict_kv: { params: ["key"], run: (value, key) => new Dict().set(key, value) },
  groupby_as_dict: groupbyAsDict,
  json_query: jsonQuery,
  lists_difference: overLists("difference"),
  lists_intersect: overLists("intersect"),
  lists_mergeby: listsMergeBy,
  lists_symmetric_difference: overLists("symmetric_difference"),
  lists_union: overLists("union"),
  random_mac: randomMac,
  version_sort: versionSort,
};
