import { fail } from "../../../core/errors/errors.ts";
import { isSet } from "../../../core/errors/realms.ts";
import { isIterable, itemsOf, lengthOf, sizeOf } from "../../../core/values/iteration.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import { isStr, Markup } from "../../../core/values/markup.ts";
import { settled } from "../../../core/values/maybe-promise.ts";
import { isIntegral } from "../../../core/values/numbers.ts";
import { findAttribute, findElement } from "../../../python/attributes.ts";
import { compare } from "../../../python/comparison.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { slice as sliceOf } from "../../../python/slices.ts";
import { toFloat, toInt } from "../formats/numbers.ts";
import { htmlOf, str } from "../runtime/text.ts";
import type { Heading } from "./filter.ts";
import { type Filter, orElse, safeFilter } from "./filter.ts";

function itemAt(value: unknown, index: number): unknown {
  const found = findElement(value instanceof Markup ? value.toString() : value, index);
  if (found !== undefined) return found;
  if (isMapping(value)) fail(`the dict has no key ${index}`);
  return sizeOf(value) === undefined || isSet(value) ? failType("a list or a string", value) : "";
}

export const filter_first: Filter = {
  type: "<T extends Items>(items: T) => Item<T>",
  help: "The first item",
  run: (value) => itemAt(value, 0),
};

export const filter_last: Filter = /* @__PURE__ */ safeFilter({
  type: "<T extends Items>(items: T) => Item<T>",
  help: "The last item",
  run: (value) => itemAt(value, -1),
});

export const filter_random: Filter = /* @__PURE__ */ safeFilter({
  type: "<T extends Items>(items: T) => Item<T>",
  help: "Any one item",
  run: (value) => itemAt(value, Math.floor(Math.random() * lengthOf(value))),
});

export const filter_length: Filter = {
  type: "(items: Items) => number",
  help: "The number of items or characters",
  run: (value) => sizeOf(settled(value)) ?? 0,
};

/** Without autoescaping only strings can be joined, and anything else is left as it is. */
export const filter_join: Filter = {
  type: "(items: Items, separator: Text) => string",
  help: "The items' text, with `separator` between",
  params: ["separator"],
  run: (value, separator, { session }) => {
    if (!isIterable(settled(value))) return value;
    const items = itemsOf(value);
    if (session.autoescape) return new Markup(items.map(htmlOf).join(htmlOf(separator)));
    if (!isStr(separator)) failType("a string to join with", separator);
    return items.every(isStr) ? new Markup(items.join(separator.toString())) : value;
  },
};

export const filter_slice: Filter = /* @__PURE__ */ safeFilter({
  type: "<T extends Items>(items: T, bounds: Amount) => Sliced<T>",
  help: 'A part of a list or string, by bounds such as `":2"`',
  params: ["bounds"],
  run: (value, argument) => {
    const bounds = str(argument)
      .split(":")
      .map((bound) => (bound === "" ? null : toInt(bound)));
    if (bounds.length > 3 || bounds.includes(undefined)) return value;
    const [start, stop, step = null] = bounds.length === 1 ? [null, ...bounds] : bounds;
    return isStr(value) || Array.isArray(value) ? orElse(value, () => sliceOf(value, start, stop, step)) : value;
  },
});

/** A key is an index, or a path of keys and attributes on which nothing is called. Only a missing index is an error. */
function sortKey(item: unknown, path: unknown): unknown {
  if (toFloat(path) !== undefined) {
    const key = findElement(item, path);
    const isIndexed = isMapping(item) || (isIntegral(path) && (isStr(item) || Array.isArray(item)));
    return key === undefined && isIndexed ? fail(`an item has nothing at ${str(path)} to be sorted by`) : key;
  }
  if (!isStr(path) || /(^|\.)_/.test(path.toString())) return undefined;
  return path.split(".").reduce((owner, name) => (owner === undefined ? owner : findAttribute(owner, name)), item);
}

function sorting(heading: Heading, direction: 1 | -1): Filter {
  return {
    ...heading,
    params: ["key"],
    run: (value, path) => {
      if (!isIterable(settled(value))) return "";
      const keyed: [key: unknown, item: unknown][] = [];
      for (const item of itemsOf(value)) {
        const key = sortKey(item, path);
        if (key === undefined) return "";
        keyed.push([fromTemporal(key), item]);
      }
      return orElse("", () => keyed.sort(([a], [b]) => direction * compare(a, b)).map(([, item]) => item));
    },
  };
}

export const filter_dictsort: Filter = /* @__PURE__ */ sorting(
  {
    type: "<T extends Items>(items: T, key: Reader<T>) => Item<T>[]",
    help: "The items, sorted by a key or dotted path",
  },
  1,
);

export const filter_dictsortreversed: Filter = /* @__PURE__ */ sorting(
  {
    type: "<T extends Items>(items: T, key: Reader<T>) => Item<T>[]",
    help: "The items, sorted backwards by a key or dotted path",
  },
  -1,
);
