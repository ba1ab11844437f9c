import { fail } from "../../../../core/errors/errors.ts";
import { isSet } from "../../../../core/errors/realms.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { append, flattened } from "../../../../core/values/collections.ts";
import { DictView } from "../../../../core/values/dict.ts";
import { EngineObject } from "../../../../core/values/engine-object.ts";
import { END, itemsOf, lengthOf, Pipeline, readerOf, sizeOf } from "../../../../core/values/iteration.ts";
import { failType, isList } from "../../../../core/values/kinds.ts";
import { isStr, Markup, type Str } from "../../../../core/values/markup.ts";
import { after, type MaybePromise, mapInOrder, settled } from "../../../../core/values/maybe-promise.ts";
import { Range } from "../../../../core/values/range.ts";
import { joinPlain, joinText } from "../../../../core/values/texts.ts";
import { isUndefined } from "../../../../core/values/undefined.ts";
import { intArgument } from "../../../../python/arguments.ts";
import { findElement } from "../../../../python/attributes.ts";
import { equals, less } from "../../../../python/comparison.ts";
import { safeHtml, toHtml } from "../../../../python/escape.ts";
import { add, multiply, subtract } from "../../../../python/operators.ts";
import { slice } from "../../../../python/slices.ts";
import { toText } from "../../../../python/text.ts";
import { pathGetter } from "../attribute-path.ts";
import { dictArgument, noItem } from "../entries.ts";
import { randomInt } from "../lipsum.ts";

export const filter_length: Builtin = {
  type: "(items: Collection) => number",
  help: "The number of items or code points",
  lazy: true,
  run: lengthOf,
};
export const filter_count = filter_length;

export const filter_list: Builtin = {
  type: "<T extends Collection>(items: T) => Item<T>[]",
  help: "A new list of the items",
  run: (value) => itemsOf(value).slice(),
};

export const filter_items: Builtin = {
  type: "<T extends object | undefined>(dict: T) => Pair<T>[]",
  help: "A dict's pairs, lazy. Undefined gives none",
  lazy: true,
  run: (value) => new Pipeline(isUndefined(value) ? [] : new DictView(dictArgument(value), "items")),
};

export const filter_first: Builtin = {
  type: "<T extends Collection>(items: T) => Item<T>",
  help: "The first item, or undefined if there is none",
  lazy: true,
  run: (value) => after(readerOf(value).read(), (item) => (item === END ? noItem("first") : item)),
};

function isIndexed(value: unknown): boolean {
  return (
    Array.isArray(value) || isStr(value) || value instanceof Range || (value instanceof EngineObject && !!value.element)
  );
}

export const filter_last: Builtin = {
  type: "<T extends Collection>(items: T) => Item<T>",
  help: "The last item, or undefined if there is none. It takes no lazy value",
  lazy: true,
  run(value) {
    const size = sizeOf(value) ?? failType("a sequence (the filter 'list' makes one)", value);
    if (size === 0) return noItem("last");
    return isIndexed(value) ? findElement(value, -1) : itemsOf(value).at(-1);
  },
};

export const filter_random: Builtin = {
  type: "<T extends Collection>(items: T) => Item<T>",
  help: "Any one item, or undefined if there is none. It takes no lazy value",
  lazy: true,
  run(value) {
    const size = lengthOf(value);
    if (size === 0) return noItem("random");
    return isIndexed(value) ? findElement(value, randomInt(0, size)) : failType("a string or a list", value);
  },
};

export const filter_reverse: Builtin = {
  type: "<T extends Collection>(items: T) => Sliced<T>",
  help: "A string backwards, or the items backwards, lazy",
  run(value) {
    if (isStr(value)) return slice(value, null, null, -1);
    const reversed = value instanceof Range ? slice(value, null, null, -1) : itemsOf(value).toReversed();
    // Python can walk a sequence backwards lazily, but has to make a list of anything else.
    return isSet(value) || sizeOf(value) === undefined ? reversed : new Pipeline(reversed);
  },
};

function* batches(value: unknown, size: unknown, filler: unknown): Generator<unknown> {
  const reader = readerOf(value);
  let row: unknown[] = [];
  for (let item = settled(reader.read()); item !== END; item = settled(reader.read())) {
    if (equals(row.length, size)) {
      yield row;
      row = [];
    }
    append(row, item);
  }
  if (row.length === 0) return;
  yield filler !== null && less(row.length, size) ? add(row, multiply([filler], subtract(size, row.length))) : row;
}

export const filter_batch: Builtin = {
  usage: "linecount, fill_with=none",
  type: "<T extends Collection, F = never>(items: T, linecount: Numeric, fill_with?: F) => (Item<T> | Present<F>)[][]",
  help: "Lazy rows of `linecount` items, the last one filled up on request",
  params: ["linecount", "fill_with?"],
  run: (value, size, filler = null) => new Pipeline(batches(value, size, filler)),
};

function* columns(value: unknown, slices: unknown, filler: unknown): Generator<unknown> {
  const all = itemsOf(value);
  const count = intArgument(slices) || fail("the number of slices cannot be zero");
  const height = Math.floor(all.length / count);
  const taller = all.length % count;
  for (let index = 0, start = 0; index < count; index++) {
    const column = all.slice(start, start + height + (index < taller ? 1 : 0));
    start += column.length;
    if (filler !== null && index >= taller) column.push(filler);
    yield column;
  }
}

export const filter_slice: Builtin = {
  usage: "slices, fill_with=none",
  type: "<T extends Collection, F = never>(items: T, slices: Numeric, fill_with?: F) => (Item<T> | Present<F>)[][]",
  help: "Lazy columns, `slices` of them, the shorter ones filled up on request",
  params: ["slices", "fill_with?"],
  run: (value, slices, filler = null) => new Pipeline(columns(value, slices, filler)),
};

/** The items of a value, or the part of each that `attribute` names. */
function partsOf(value: unknown, attribute: unknown): MaybePromise<readonly unknown[]> {
  return attribute === null ? itemsOf(value) : mapInOrder(itemsOf(value), pathGetter(attribute));
}

function isSafe(value: unknown): boolean {
  return typeof value !== "string" && safeHtml(value) !== undefined;
}

/** Whether JavaScript prints these as Python does, so that its own `join`, which is quicker, will do. */
function printAlike(parts: readonly unknown[]): boolean {
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (typeof part !== "string" && (typeof part !== "number" || (part | 0) !== part)) return false;
  }
  return true;
}

/** Under autoescaping, one safe piece makes the whole safe, and the others are escaped. */
function joinParts(parts: readonly unknown[], separator: unknown, autoescape: boolean): Str {
  if (autoescape && (separator instanceof Markup || parts.some(isSafe))) {
    return new Markup(joinText(parts, toHtml(separator), toHtml));
  }
  const glue = toText(separator);
  return printAlike(parts) ? joinPlain(parts, glue) : joinText(parts, glue, toText);
}

export const filter_join: Builtin = {
  usage: 'd="", attribute=none',
  type: "<T extends Collection>(items: T, separator?: Text, attribute?: Reader<T>) => string",
  help: "The items' text, with `d` between",
  params: ["d?", "attribute?"],
  run(value, separator = "", attribute = null) {
    if (attribute === null) return joinParts(itemsOf(value), separator, this.autoescape);
    return after(partsOf(value, attribute), (parts) => joinParts(parts, separator, this.autoescape));
  },
};

function total(terms: readonly unknown[], start: unknown): unknown {
  if (!isList(start) || !terms.every(isList)) return terms.reduce(add, start);
  // Adding lists one by one would copy the first items again each time.
  return flattened([start, ...terms]);
}

export const filter_sum: Builtin = {
  usage: "attribute=none, start=0",
  type: "<T extends Collection, S = number>(items: T, attribute?: Reader<T, Numeric | List>, start?: S) => Total<S>",
  help: "`start` plus the items",
  params: ["attribute?", "start?"],
  run(value, attribute = null, start = 0) {
    if (isStr(start)) fail("'sum' does not add strings; use 'join'");
    return after(partsOf(value, attribute), (terms) => total(terms, start));
  },
};
