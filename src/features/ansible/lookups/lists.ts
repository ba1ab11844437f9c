import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { NOWHERE } from "../../../core/values/builtin.ts";
import { applyBuiltin } from "../../../core/values/callable.ts";
import { walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries, dictGet, dictValues } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isList, isMapping, typeName } from "../../../core/values/kinds.ts";
import { type Keywords, POSITIONAL } from "../../../core/values/signature.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { dictArgument } from "../../../languages/jinja/library/entries.ts";
import { percentFormatItems } from "../../../python/formatting/percent.ts";
import { parseIntText } from "../../../python/number-parsing.ts";
import { repr, toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { checkDepth, reserveGenerated, stringArgument } from "../filters/arguments.ts";
import { flatten, LIST_FILTERS } from "../filters/lists.ts";
import { isMissing } from "../templating/missing.ts";
import { type Lookup, withInlineOptions } from "./terms.ts";

function flattenOnce(items: readonly unknown[]): unknown[] {
  return defined(flatten(items, 1, false));
}

/** An item that is undefined makes the whole result so. */
function defined(items: unknown[]): unknown[] {
  for (const item of items) if (isMissing(item)) item.fail();
  return items;
}

/** Unlike the filter it keeps `None`, and a list ends at the word "None" or "null". */
function flattened(terms: readonly unknown[], depth = 0): unknown[] {
  checkDepth(depth);
  const items = walked(terms).map(unwrapped);
  const end = items.findIndex((item) => item === "None" || item === "null");
  const kept = defined(end < 0 ? items : items.slice(0, end));
  return kept.flatMap((item) => (isList(item) ? flattened(item, depth + 1) : [item]));
}

function unwrapped(term: unknown): unknown {
  let item = term;
  for (let depth = 0; isList(item) && item.length === 1; item = item[0]) checkDepth(depth++);
  return item;
}

/** The rows that a filter such as `product` makes of the terms. */
function rowsBy(name: "product" | "zip_longest"): Lookup {
  return (terms) => {
    if (terms.length === 0) fail("the look-up needs at least one list");
    const [first, ...others] = terms;
    const rows = applyBuiltin(NOWHERE, name, LIST_FILTERS[name] as Builtin, first, others, POSITIONAL);
    return (rows as unknown[][]).map(flattenOnce);
  };
}

const nested = /* @__PURE__ */ rowsBy("product");

const dict: Lookup = (terms) =>
  terms.flatMap((term) =>
    dictEntries(dictArgument(term)).map(([key, value]) => new Dict().set("key", key).set("value", value)),
  );

/** Unlike the filter, it takes the list out of each record. */
const subelements: Lookup = ([records, path, flags = {}]) => {
  const keys = stringArgument(path).split(".");
  const skipsMissing = isTruthy(dictGet(dictArgument(flags), "skip_missing") ?? false);
  return (isMapping(records) ? dictValues(records) : itemsOf(records)).flatMap((record) => {
    const copy = new Dict(dictEntries(dictArgument(record)));
    if (isTruthy(copy.get("skipped") ?? false)) return [];
    let owner = copy;
    for (const key of keys.slice(0, -1)) {
      const inner = new Dict(dictEntries(dictArgument(owner.get(key) ?? {})));
      owner.set(key, inner);
      owner = inner;
    }
    const items = owner.get(keys.at(-1));
    if (items === undefined) return skipsMissing ? [] : fail(`an item has no ${repr(path)}`);
    if (!isList(items)) fail(`${repr(path)} should hold a list, not a ${typeName(items)}`);
    owner.delete(keys.at(-1));
    return items.map((item) => tuple([copy, item]));
  });
};

const SEQUENCE_OPTIONS = ["start", "end", "count", "stride", "format"];
const SHORT_SEQUENCE = /^(?:(\w+)-)?(\w+)(?:\/(-?\w+))?(?::(.+))?$/;

function sequenceOf(term: unknown, given: Keywords): unknown[] {
  const short = SHORT_SEQUENCE.exec(toText(term));
  const parts = short && ["start", "end", "stride", "format"].map((name, index) => [name, short[index + 1]] as const);
  const [rest, options] = parts
    ? ["", new Map([...given, ...parts.filter(([, value]) => value !== undefined)])]
    : withInlineOptions(term, given, SEQUENCE_OPTIONS);
  if (rest !== "") fail(`${repr(term)} is not a sequence such as 'start=1 end=9' or '1-9'`);
  const number = (name: string): number =>
    Number(parseIntText(toText(options.get(name) ?? 1), 0) ?? fail(`the sequence's ${name} must be an integer`));
  if (options.has("count") === options.has("end")) fail("a sequence needs either 'count' or 'end'");
  const [start, stride] = [number("start"), number("stride")];
  if (options.has("end") && (number("end") - start) * stride < 0) fail("the sequence's stride leads away from its end");
  const length =
    stride === 0 ? 0 : options.has("count") ? number("count") : Math.floor((number("end") - start) / stride) + 1;
  reserveGenerated(length);
  const format = stringArgument(options.get("format") ?? "%d");
  return Array.from({ length }, (_, index) => percentFormatItems(format, [start + index * stride]));
}

export const LIST_LOOKUPS: Readonly<Record<string, Lookup>> = {
  dict,
  indexed_items: (terms) => flattenOnce(terms).map((item, index) => tuple([index, item])),
  items: flattenOnce,
  list: (terms) => terms,
  nested,
  random_choice: (terms) => [...terms].splice(Math.floor(Math.random() * terms.length), 1),
  sequence: (terms, options) => (terms.length > 0 ? terms : [""]).flatMap((term) => sequenceOf(term, options)),
  subelements,
  together: rowsBy("zip_longest"),
};

export const GENERAL_LIST_LOOKUPS: Readonly<Record<string, Lookup>> = {
  cartesian: (terms, options) =>
    nested(
      terms.map((term) => (Array.isArray(term) ? term : [term])),
      options,
    ),
  flattened: (terms) => flattened(terms),
};
