import { fail } from "../core/errors/errors.ts";
import { isDate, isSet } from "../core/errors/realms.ts";
import { compareText } from "../core/values/code-points.ts";
import { DictView, dictEntries, dictGet, dictHas, dictSize, isSetLike } from "../core/values/dict.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { END, isIterable, itemsOf, lengthOf, readerOf } from "../core/values/iteration.ts";
import { failType, isMapping, type Mapping, typeName } from "../core/values/kinds.ts";
import { isStr } from "../core/values/markup.ts";
import { settled } from "../core/values/maybe-promise.ts";
import { isNumeric, magnitude } from "../core/values/numbers.ts";
import { Range } from "../core/values/range.ts";
import { spend } from "../core/values/render.ts";
import { scanned } from "../core/values/texts.ts";
import { Tuple } from "../core/values/tuple.ts";
import { asUndefined, isUndefined, requireDefined } from "../core/values/undefined.ts";
import { compareDates, dateKind } from "./datetime.ts";
import { findText } from "./search.ts";
import { membership } from "./sets.ts";

/** Python's `==`. */
export function equals(a: unknown, b: unknown): boolean {
  if (typeof a === "string" ? typeof b === "string" : typeof a === "number" && typeof b === "number") return a === b;
  return equalsOther(a, b);
}

function equalsOther(a: unknown, b: unknown): boolean {
  if (isUndefined(a)) return asUndefined(a).equals(b) || (isUndefined(b) && asUndefined(b).equals(a));
  if (isUndefined(b)) return asUndefined(b).equals(a);
  if (settled(a) === settled(b)) return true;
  if (isNumeric(a)) return isNumeric(b) && compareNumbers(magnitude(a), magnitude(b)) === 0;
  if (isStr(a)) return isStr(b) ? sameItem(a.toString(), b.toString()) : b instanceof EngineObject && !!b.equals?.(a);
  if (Array.isArray(a)) return isSameKind(a, b) && a.length === b.length && firstDifference(a, b) === a.length;
  if (isMapping(a)) return isMapping(b) && equalDicts(a, b);
  if (isSetLike(a)) return isSetLike(b) && compareSets(a, b) === 0;
  if (a instanceof Range) return b instanceof Range && equalRanges(a, b);
  if (a instanceof EngineObject && a.equals) return a.equals(b);
  if (a instanceof EngineObject) return b instanceof EngineObject && !!a.hashKey && a.hashKey() === b.hashKey?.();
  return isDate(a) && isDate(b) && compareDates(a, b) === 0 && dateKind(a) === dateKind(b);
}

function isSameKind(a: readonly unknown[], b: unknown): b is readonly unknown[] {
  return Array.isArray(b) && a instanceof Tuple === b instanceof Tuple;
}

/** Inside a collection, Python takes a value to equal itself without asking it. */
export function sameItem(a: unknown, b: unknown): boolean {
  spend(1);
  if (typeof a === "string" && typeof b === "string" && a.length === b.length) scanned(a);
  return a === b || equals(a, b);
}

function firstDifference(a: readonly unknown[], b: readonly unknown[]): number {
  let index = 0;
  while (index < a.length && index < b.length && sameItem(a[index], b[index])) index++;
  return index;
}

function equalDicts(a: Mapping, b: Mapping): boolean {
  if (dictSize(a) !== dictSize(b)) return false;
  return dictEntries(a).every(([key, value]) => dictHas(b, key) && sameItem(value, dictGet(b, key)));
}

function equalRanges(a: Range, b: Range): boolean {
  return a.length === b.length && (a.length === 0 || (a.start === b.start && (a.length === 1 || a.step === b.step)));
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : Number.NaN;
}

/** Sets are ordered by inclusion. */
function compareSets(a: Set<unknown> | DictView, b: Set<unknown> | DictView): number {
  const difference = lengthOf(a) - lengthOf(b);
  const [smaller, larger] = difference <= 0 ? [a, b] : [b, a];
  const holds = isSet(larger) ? membership(itemsOf(larger)) : (item: unknown): boolean => isInView(item, larger);
  return itemsOf(smaller).every(holds) ? difference : Number.NaN;
}

function isInView(item: unknown, view: DictView): boolean {
  return view.part === "keys"
    ? dictHas(view.dict, item)
    : view.toArray().some((candidate) => sameItem(candidate, item));
}

/** Python's order: negative, zero or positive, and NaN where neither comes first. Unlike types are an error. */
export function compare(a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (isStr(a) && isStr(b)) return compareText(a.toString(), b.toString());
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(magnitude(a), magnitude(b));
  if (Array.isArray(a) && isSameKind(a, b)) {
    const index = firstDifference(a, b);
    return index < a.length && index < b.length ? compare(a[index], b[index]) : a.length - b.length;
  }
  if (isDate(a) && isDate(b)) return compareDates(a, b);
  if (isSetLike(a) && isSetLike(b)) return compareSets(a, b);
  const order = a instanceof EngineObject ? a.compareTo?.(b) : undefined;
  if (order !== undefined) return order;
  requireDefined(a, b);
  fail(`'${typeName(a)}' and '${typeName(b)}' cannot be put in order`);
}

export function less(a: unknown, b: unknown): boolean {
  return typeof a === "number" && typeof b === "number" ? a < b : compare(a, b) < 0;
}

export function lessOrEqual(a: unknown, b: unknown): boolean {
  return typeof a === "number" && typeof b === "number" ? a <= b : compare(a, b) <= 0;
}

export function greater(a: unknown, b: unknown): boolean {
  return typeof a === "number" && typeof b === "number" ? a > b : compare(a, b) > 0;
}

export function greaterOrEqual(a: unknown, b: unknown): boolean {
  return typeof a === "number" && typeof b === "number" ? a >= b : compare(a, b) >= 0;
}

/** Python's `item in container`. */
export function isIn(item: unknown, container: unknown): boolean {
  if (isStr(container)) {
    if (!isStr(item)) failType("a string to look for in a string", item);
    return findText(scanned(container.toString()), item.toString()) >= 0;
  }
  if (Array.isArray(container)) return container.some((candidate) => sameItem(candidate, item));
  if (isMapping(container)) return dictHas(container, item);
  if (container instanceof DictView) return isInView(item, container);
  if (container instanceof Range) return isNumeric(item) && container.includes(Number(item));
  if (container instanceof EngineObject && container.contains) return container.contains(item);
  if (typeof item === "string") scanned(item);
  if (isSet(container) && container.has(item)) return true;
  if (isSet(container) && typeof item === "string") return false;
  if (!isIterable(container)) failType("a string or a collection after 'in'", container);
  const reader = readerOf(container);
  for (let candidate = settled(reader.read()); candidate !== END; candidate = settled(reader.read())) {
    if (sameItem(candidate, item)) return true;
  }
  return false;
}
