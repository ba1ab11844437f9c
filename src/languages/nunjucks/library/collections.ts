import { fail } from "../../../errors/errors.ts";
import { active, reserveItems } from "../../../values/render.ts";
import type { Context } from "../runtime/context.ts";
import { byName } from "../runtime/keywords.ts";
import {
  type Callable,
  charactersOf,
  define,
  type Fields,
  isObject,
  isString,
  readMember,
} from "../runtime/members.ts";
import { copySafeness, isSafe } from "../runtime/safe-string.ts";
import { TEST_FUNCTIONS } from "./tests.ts";

/** The filters for lists and objects. */

type List = readonly unknown[];

/** The items of anything with a length, by index. */
function listed(value: unknown): unknown[] {
  if (!value) return [];
  reserveItems((value as List).length);
  return Array.prototype.slice.call(value);
}

/** Reads a path such as `a.b`, of own properties only. */
function pathReader(context: Context, filter: string, path: unknown): (item: unknown) => unknown {
  const keys = typeof path === "string" && path !== "" ? path.split(".") : path ? [path] : [];
  const isStrict = context?.env?.opts?.throwOnUndefined && keys.length > 0;
  return (item) => {
    let value = item;
    for (const key of keys) {
      value = Object.hasOwn(value as object, key as string) ? readMember(value, key) : undefined;
      if (value === undefined) break;
    }
    return value === undefined && isStrict ? fail(`${filter}: attribute "${path}" resolved to undefined`) : value;
  };
}

export function first(items: List): unknown {
  return items[0];
}

export function last(items: List): unknown {
  return items[items.length - 1];
}

export function random(items: List): unknown {
  return items[Math.floor(Math.random() * items.length)];
}

export function length(value: unknown): number {
  if (typeof value === "string" || Array.isArray(value)) return value.length;
  if (value === undefined || value === null || value === false) return 0;
  if (value instanceof Map || value instanceof Set) return value.size;
  return isObject(value) && !isSafe(value) ? Object.keys(value).length : (value as List).length;
}

export function list(value: unknown): List {
  if (isString(value)) return charactersOf(value);
  if (isObject(value)) return Object.entries(value).map(([key, item]) => ({ key, value: item }));
  return Array.isArray(value) ? value : fail("list filter: type not iterable");
}

export function join(items: List, separator?: string, attribute?: unknown): string {
  return (attribute ? listed(items).map((item) => readMember(item, attribute)) : items).join(separator || "");
}

export function sum(items: List, attribute?: unknown, start = 0): number {
  const numbers = (attribute ? listed(items).map((item) => readMember(item, attribute)) : items) as number[];
  return start + numbers.reduce((total, number) => total + number, 0);
}

export function reverse(value: unknown): unknown {
  const items = listed(value).reverse();
  return isString(value) ? copySafeness(value, items.join("")) : items;
}

export function batch(items: List, size: number, filler?: unknown): unknown[][] {
  const rows: unknown[][] = [];
  for (let index = 0; index < items.length; index++) {
    if (index === 0 || index % size === 0) rows.push([]);
    rows.at(-1)?.push(items[index]);
  }
  const lastRow = rows.at(-1);
  if (filler && lastRow) reserveItems(size);
  while (filler && lastRow && lastRow.length < size) lastRow.push(filler);
  return rows;
}

export function slice(items: List, count: number, filler?: unknown): unknown[][] {
  const [size, longer] = [Math.floor(items.length / count), items.length % count];
  const startOf = (column: number): number => column * size + Math.min(column, Math.ceil(longer));
  reserveItems(count);
  const columns: unknown[][] = [];
  for (let column = 0; column < count; column++) {
    const part = items.slice(startOf(column), startOf(column + 1));
    if (filler && column >= longer) part.push(filler);
    columns.push(part);
  }
  return columns;
}

export function groupby(this: Context, items: List, attribute: unknown): Fields {
  const keyOf = typeof attribute === "function" ? attribute : pathReader(this, "groupby", attribute);
  const groups: Fields = {};
  for (let index = 0; index < items.length; index++) {
    const key = String(keyOf(items[index], index));
    if (!Object.hasOwn(groups, key)) define(groups, key, []);
    (groups[key] as unknown[]).push(items[index]);
  }
  return groups;
}

export function sort(this: Context, ...args: unknown[]): unknown[] {
  const [items, isReversed, isCaseSensitive, attribute] = byName(
    ["value", "reverse", "case_sensitive", "attribute"],
    args,
  );
  const keyOf = pathReader(this, "sort", attribute);
  return listed(items).sort((left, right) => {
    let [a, b] = [keyOf(left), keyOf(right)] as [string, string];
    if (!isCaseSensitive && isString(a) && isString(b)) [a, b] = [a.toLowerCase(), b.toLowerCase()];
    const order = a < b ? -1 : a > b ? 1 : 0;
    return isReversed ? -order : order;
  });
}

export function dictsort(dict: unknown, isCaseSensitive?: boolean, by: unknown = "key"): unknown[] {
  if (!isObject(dict)) fail("dictsort filter: val must be an object");
  if (by !== "key" && by !== "value") fail('dictsort filter: You can only sort by either "key" or "value"');
  const entries: unknown[][] = [];
  for (const key in dict) entries.push([key, readMember(dict, key)]);
  const keyOf = (entry: unknown[]): string => {
    const key = entry[by === "key" ? 0 : 1] as string;
    return !isCaseSensitive && isString(key) ? key.toUpperCase() : key;
  };
  return entries.sort((left, right) => {
    const [a, b] = [keyOf(left), keyOf(right)];
    return a > b ? 1 : a === b ? 0 : -1;
  });
}

function selecting(wanted: boolean): (this: Context, items: List, test?: string, argument?: unknown) => unknown[] {
  return function (items, name = "truthy", argument?) {
    const standard = Object.hasOwn(TEST_FUNCTIONS, name) ? Reflect.get(TEST_FUNCTIONS, name) : undefined;
    const test: Callable = active.runtime.tests.get(name)?.plain ?? standard ?? fail(`test not found: ${name}`);
    return Array.prototype.filter.call(items, (item) => test.call(this, item, argument) === wanted);
  };
}

export const select = /* @__PURE__ */ selecting(true);
export const reject = /* @__PURE__ */ selecting(false);

export function selectattr(items: List, attribute: unknown): unknown[] {
  return items.filter((item) => readMember(item, attribute));
}

export function rejectattr(items: List, attribute: unknown): unknown[] {
  return items.filter((item) => !readMember(item, attribute));
}
