import { fail } from "../../core/errors/errors.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { growing } from "../../core/values/collections.ts";
import {
  Dict,
  DictView,
  dictDelete,
  dictEntries,
  dictGet,
  dictHas,
  dictKeys,
  dictSet,
} from "../../core/values/dict.ts";
import { itemsOf, unpack } from "../../core/values/iteration.ts";
import { isMapping, type Mapping } from "../../core/values/kinds.ts";
import type { Keywords } from "../../core/values/signature.ts";
import { tuple } from "../../core/values/tuple.ts";
import { requireDefined } from "../../core/values/undefined.ts";
import { repr } from "../text.ts";
import { type Members, method, mutator } from "./members.ts";

function view(part: DictView["part"]): Builtin {
  return method([], (dict: Mapping) => new DictView(dict, part));
}

function store(dict: Mapping, key: unknown, value: unknown): void {
  dictSet(growing(dict), key, value);
}

function update(dict: Mapping, sources: readonly unknown[], keywords: Keywords): void {
  if (sources.length > 1) fail(`'update' takes at most 1 argument by position, got ${sources.length}`);
  requireDefined(...sources);
  for (const source of [...sources, keywords]) {
    const entries = isMapping(source) ? dictEntries(source) : itemsOf(source).map((pair) => unpack(pair, 2));
    for (const [key, value] of entries) store(dict, key, value);
  }
}

function take(dict: Mapping, key: unknown): unknown {
  const value = dictGet(dict, key);
  dictDelete(dict, key);
  return value;
}

export function fromKeys(keys: unknown, value: unknown = null): Dict {
  return new Dict(itemsOf(keys).map((key) => [key, value]));
}

function pop(dict: Mapping, key: unknown, fallback?: unknown): unknown {
  if (dictHas(dict, key)) return take(dict, key);
  return fallback === undefined ? fail(`the dict has no key ${repr(key)}`) : fallback;
}

export function dictMembers(): Members {
  return {
    keys: view("keys"),
    values: view("values"),
    items: view("items"),
    get: method(["key", "default?"], (dict: Mapping, key: unknown, fallback: unknown = null) => {
      const value = dictGet(dict, key);
      return value === undefined ? fallback : value;
    }),
    copy: method([], (dict: Mapping) => new Dict(dictEntries(dict))),
    fromkeys: method(["iterable", "value?"], (_owner, keys: unknown, value: unknown) => fromKeys(keys, value)),
    update: mutator(["*", "**"], update),
    setdefault: mutator(["key", "default?"], (dict: Mapping, key: unknown, fallback: unknown = null) => {
      if (dictGet(dict, key) === undefined) store(dict, key, fallback);
      return dictGet(dict, key);
    }),
    pop: mutator(["key", "default?"], pop),
    popitem: mutator([], (dict: Mapping) => {
      const [key] = dictEntries(dict).at(-1) ?? fail("cannot pop from an empty dict");
      return tuple([key, take(dict, key)]);
    }),
    clear: mutator([], (dict: Mapping) => {
      for (const key of dictKeys(dict)) dictDelete(dict, key);
    }),
    __setitem__: mutator(["key", "value"], store),
    __delitem__: mutator(["key"], (dict: Mapping, key: unknown) => void pop(dict, key)),
  };
}
