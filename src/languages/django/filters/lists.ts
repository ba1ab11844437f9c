import { fail } from "../../../errors/errors.ts";
import { findAttribute, findElement } from "../../../python/attributes.ts";
import { compare } from "../../../python/comparison.ts";
import { slice as sliceOf } from "../../../python/slices.ts";
import { isIterable, itemsOf, lengthOf, sizeOf } from "../../../values/iteration.ts";
import { failType, isMapping } from "../../../values/kinds.ts";
import { isStr, Markup } from "../../../values/markup.ts";
import { settled } from "../../../values/maybe-promise.ts";
import { isIntegral } from "../../../values/numbers.ts";
import { toFloat, toInt } from "../formats/numbers.ts";
import { htmlOf, str } from "../runtime/text.ts";
import { type Filter, filter, orElse, safeFilter } from "./filter.ts";

function itemAt(value: unknown, index: number): unknown {
  const found = findElement(value instanceof Markup ? value.toString() : value, index);
  if (found !== undefined) return found;
  if (isMapping(value)) fail(`the dict has no key ${index}`);
  return sizeOf(value) === undefined || value instanceof Set ? failType("a list or a string", value) : "";
}

export const first = /* @__PURE__ */ filter([], (value) => itemAt(value, 0));
export const last = /* @__PURE__ */ safeFilter([], (value) => itemAt(value, -1));
export const random = /* @__PURE__ */ safeFilter([], (value) =>
  itemAt(value, Math.floor(Math.random() * lengthOf(value))),
);
export const length = /* @__PURE__ */ filter([], (value) => sizeOf(settled(value)) ?? 0);

/** Without autoescaping only strings can be joined, and anything else is left as it is. */
export const join = /* @__PURE__ */ filter(["separator"], (value, separator, { session }) => {
  if (!isIterable(settled(value))) return value;
  const items = itemsOf(value);
  if (session.autoescape) return new Markup(items.map(htmlOf).join(htmlOf(separator)));
  if (!isStr(separator)) failType("a string to join with", separator);
  return items.every(isStr) ? new Markup(items.join(separator.toString())) : value;
});

export const slice = /* @__PURE__ */ safeFilter(["bounds"], (value, argument) => {
  const bounds = str(argument)
    .split(":")
    .map((bound) => (bound === "" ? null : toInt(bound)));
  if (bounds.length > 3 || bounds.includes(undefined)) return value;
  const [start, stop, step = null] = bounds.length === 1 ? [null, ...bounds] : bounds;
  return isStr(value) || Array.isArray(value) ? orElse(value, () => sliceOf(value, start, stop, step)) : value;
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

function sorting(direction: 1 | -1): Filter {
  return filter(["key"], (value, path) => {
    if (!isIterable(settled(value))) return "";
    const keyed: [key: unknown, item: unknown][] = [];
    for (const item of itemsOf(value)) {
      const key = sortKey(item, path);
      if (key === undefined) return "";
      keyed.push([key, item]);
    }
    return orElse("", () => keyed.sort(([a], [b]) => direction * compare(a, b)).map(([, item]) => item));
  });
}

export const dictsort = /* @__PURE__ */ sorting(1);
export const dictsortreversed = /* @__PURE__ */ sorting(-1);
