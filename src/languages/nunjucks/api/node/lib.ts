import { pathReader } from "../../library/collections.ts";
import { contains, define, type Fields } from "../../runtime/members.ts";
import type { TemplateError as RenderError } from "../errors.ts";
import { LIB } from "../lib.ts";
import { patchable } from "../patching.ts";
import type { LooseFunction } from "../subclassing.ts";
import { absent } from "./absent.ts";

type List<T> = ArrayLike<T> | null | undefined;

const toArray = <T>(list: List<T>): T[] => Array.from(list ?? []);

const getAttrGetter = (path: string): ((item: unknown) => unknown) => pathReader(undefined, "", path);

const extend = <T extends object, U>(target: T | null | undefined, source: U): T & U =>
  Object.assign(target ?? ({} as T), source);

function groupBy<T>(list: List<T>, by: string | LooseFunction, throwOnUndefined = false): Record<string, T[]> {
  const keyOf: LooseFunction = typeof by === "function" ? by : getAttrGetter(by);
  const groups: Record<string, T[]> = {};
  for (const [index, item] of toArray(list).entries()) {
    const key = keyOf(item, index);
    if (key === undefined && throwOnUndefined) throw new TypeError(`groupby: attribute "${by}" resolved to undefined`);
    if (!Object.hasOwn(groups, key)) define(groups, key, []);
    groups[key]?.push(item);
  }
  return groups;
}

/** `visit` goes on to the next item by calling its third argument, or stops by calling its fourth. */
function asyncIter(list: ArrayLike<unknown>, visit: LooseFunction, done: LooseFunction): void {
  const from = (index: number): void =>
    index < list.length ? visit(list[index], index, () => from(index + 1), done) : done();
  from(0);
}

function asyncFor(object: Fields | null | undefined, visit: LooseFunction, done: LooseFunction): void {
  const keys = Object.keys(object ?? {});
  asyncIter(keys, (key, index, next) => visit(key, object?.[key], index, keys.length, next), done);
}

const MORE = {
  _assign: extend,
  _entries: (object: object | null | undefined): [string, unknown][] => Object.entries(object ?? {}),
  _prettifyError: /* @__PURE__ */ absent("lib._prettifyError"),
  _values: (object: object | null | undefined): unknown[] => Object.values(object ?? {}),
  asyncFor,
  asyncIter,
  each: (list: List<unknown>, visit: LooseFunction, self?: unknown): void =>
    Array.prototype.forEach.call(list ?? [], visit, self),
  extend,
  getAttrGetter,
  groupBy,
  hasOwnProp: (object: object, key: PropertyKey): boolean => Object.hasOwn(object, key),
  inOperator: contains,
  indexOf: <T>(list: List<T>, item: T, from?: number): number => Array.prototype.indexOf.call(list ?? [], item, from),
  keys: (object: object | null | undefined): string[] => Object.keys(object ?? {}),
  map: <T, R>(list: List<T>, change: (item: T, index: number) => R): R[] => toArray(list).map(change),
  repeat: (text: string, count: number): string => (count > 0 ? `${text}`.repeat(Math.ceil(count)) : ""),
  toArray,
  without: <T>(list: List<T>, ...unwanted: T[]): T[] => toArray(list).filter((item) => !unwanted.includes(item)),
};

/** Small helpers that filters and extensions for Nunjucks use. */
export const lib: typeof LIB & typeof MORE = /* @__PURE__ */ patchable("lib", { ...LIB, ...MORE });

export declare namespace lib {
  type TemplateError = RenderError;
}
