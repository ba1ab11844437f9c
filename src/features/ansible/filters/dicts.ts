import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { append, concatenated, walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries, dictGet, dictValues } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { failType, isList, isMapping, type Mapping, typeName } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after } from "../../../core/values/maybe-promise.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { findElement, getItem } from "../../../python/attributes.ts";
import { equals } from "../../../python/comparison.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { except } from "../algorithms/item-set.ts";
import { type Builtins, checkDepth, choose, dissectedText, onlyKeywords } from "./arguments.ts";
import { flatten } from "./lists.ts";

type ListMerge = (old: unknown[], fresh: unknown[]) => unknown[];

const LIST_MERGES: Readonly<Record<string, ListMerge>> = {
  replace: (_, fresh) => fresh,
  keep: (old) => old,
  append: concatenated,
  prepend: (old, fresh) => concatenated(fresh, old),
  append_rp: (old, fresh) => concatenated(except(old, fresh), fresh),
  prepend_rp: (old, fresh) => concatenated(fresh, except(old, fresh)),
};

function merge(dicts: readonly Mapping[], isRecursive: boolean, mergeLists: ListMerge, depth = 0): Dict {
  checkDepth(depth);
  const merged = new Dict();
  // Ansible does not merge a dict with its equal, so `append` does not double its lists.
  for (const dict of dicts.filter((dict, index) => !equals(dict, dicts[index + 1] ?? null))) {
    for (const [key, value] of dictEntries(dict)) {
      if (!merged.has(key)) merged.set(key, []);
      (merged.get(key) as unknown[]).push(value);
    }
  }
  // The last value of a key decides its kind, and takes in the earlier ones of that kind.
  const settle = (values: unknown[]): unknown => {
    const last = values.at(-1);
    if (isList(last)) return values.filter(isList).reduceRight((fresh, old) => mergeLists(old, fresh));
    const isNested = isRecursive && values.length > 1 && isMapping(last);
    return isNested ? merge(values.filter(isMapping), true, mergeLists, depth + 1) : last;
  };
  for (const [key, values] of merged) merged.set(key, settle(values as unknown[]));
  return merged;
}

const combine: Builtin = {
  params: ["*", "**"],
  run(value, others: unknown[], keywords: Keywords) {
    const [recursive = false, lists = "replace"] = onlyKeywords("combine", keywords, ["recursive", "list_merge"]);
    const mergeLists = choose("list_merge", lists, LIST_MERGES);
    const dicts = flatten([value, ...others], 1, true).map(dictArgument);
    return merge(dicts, isTruthy(recursive), mergeLists);
  },
};

/** The value under a key that a dict must have. */
function member(dict: unknown, key: unknown): unknown {
  const found = dictGet(dictArgument(dict), key);
  return found === undefined ? fail(`an item has no key ${repr(key)}`) : found;
}

const dictToItems: Builtin = {
  params: ["key_name?", "value_name?"],
  run: (value, keyName = "key", valueName = "value") =>
    dictEntries(dictArgument(value)).map(([key, item]) => new Dict().set(keyName, key).set(valueName, item)),
};

const itemsToDict: Builtin = {
  params: ["key_name?", "value_name?"],
  run(value, keyName = "key", valueName = "value") {
    if (isMapping(value) || isStr(value)) failType("a list of dicts", value);
    return new Dict(itemsOf(value).map((item) => [member(item, keyName), member(item, valueName)]));
  },
};

/** The items of a list, or the values of a dict. */
function records(value: unknown): readonly unknown[] {
  if (isStr(value)) failType("a list or a dict", value);
  return isMapping(value) ? dictValues(value) : itemsOf(value);
}

const rekeyOnMember: Builtin = {
  params: ["key", "duplicates?"],
  run(value, key, duplicates = "error") {
    const overwrites = choose("treatment of duplicates", duplicates, { error: false, overwrite: true });
    const rekeyed = new Dict();
    for (const record of records(value)) {
      const name = member(record, key);
      if (!overwrites && rekeyed.has(name)) fail(`two items have ${repr(name)} as their ${repr(key)}`);
      rekeyed.set(name, record);
    }
    return rekeyed;
  },
};

const subelements: Builtin = {
  params: ["subelements", "skip_missing?"],
  run(value, path, skipMissing = false) {
    const keys = isStr(path) ? dissectedText(path).split(".") : itemsOf(path);
    const pairs: unknown[] = [];
    for (const record of records(value)) {
      const found = walked<readonly unknown[]>(keys).reduce((owner, key) => findElement(owner, key), record);
      if (found === undefined && isTruthy(skipMissing)) continue;
      if (found === undefined) fail(`an item has no ${repr(path)}; skip_missing=true passes over such items`);
      if (!isList(found)) fail(`${repr(path)} should hold a list, not a ${typeName(found)}`);
      for (const item of found) append(pairs, tuple([record, item]));
    }
    return pairs;
  },
};

const extract: Builtin = {
  params: ["container", "morekeys?"],
  run(key, container, moreKeys = null) {
    const keys = [key, ...(isList(moreKeys) ? itemsOf(moreKeys) : moreKeys === null ? [] : [moreKeys])];
    return keys.reduce((part, next) => after(part, (owner) => getItem(owner, next)), container);
  },
};

export const DICT_FILTERS: Builtins = {
  combine,
  dict2items: dictToItems,
  extract,
  items2dict: itemsToDict,
  rekey_on_member: rekeyOnMember,
  subelements,
};
