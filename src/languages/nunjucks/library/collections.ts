import { fail } from "../../../core/errors/errors.ts";
import { isMap, isSet } from "../../../core/errors/realms.ts";
import { active, reserveItems } from "../../../core/values/render.ts";
import { byName } from "../runtime/keywords.ts";
import { type Callable, codeUnitsOf, define, type Fields, isObject, isString, readMember } from "../runtime/members.ts";
import { copySafeness, isSafe } from "../runtime/safe-string.ts";
import type { PlainRecord } from "./record.ts";
import * as tests from "./tests.ts";

/** The filters for lists and objects. */

type List = readonly unknown[];

/** The items of anything with a length, by index. */
function listed(value: unknown): unknown[] {
  if (!value) return [];
  reserveItems((value as List).length);
  return Array.prototype.slice.call(value);
}

/** What a filter uses of the context that it is called on. */
interface FilterThis {
  readonly env: { readonly opts: { readonly throwOnUndefined?: boolean | undefined }; getTest(name: string): unknown };
}

/** Reads a path such as `a.b`, of own properties only. */
export function pathReader(context: FilterThis | undefined, filter: string, path: unknown): (item: unknown) => unknown {
  const keys = typeof path === "string" && path !== "" ? path.split(".") : path ? [path] : [];
  const isStrict = context?.env?.opts?.throwOnUndefined && keys.length > 0;
  return (item) => {
    let value = item;
    for (const key of keys) {
      value = Object.hasOwn(value as object, key as string) ? readMember(value, key) : undefined;
      if (value === undefined) break;
    }
    if (value === undefined && isStrict) throw new TypeError(`${filter}: attribute "${path}" resolved to undefined`);
    return value;
  };
}

export const filter_first = {
  type: "<T extends Items>(items: T) => Item<T>",
  help: "The first item or character",
  run(items: List): unknown {
    return items[0];
  },
} satisfies PlainRecord;

export const filter_last = {
  type: "<T extends Items>(items: T) => Item<T>",
  help: "The last item or character",
  run(items: List): unknown {
    return items[items.length - 1];
  },
} satisfies PlainRecord;

export const filter_random = {
  type: "<T extends Items>(items: T) => Item<T>",
  help: "Any one item",
  run(items: List): unknown {
    return items[Math.floor(Math.random() * items.length)];
  },
} satisfies PlainRecord;

export const filter_length = {
  type: "(items: Items | object) => number",
  help: "The number of items, keys or UTF-16 units",
  run(value: unknown): number {
    if (typeof value === "string" || Array.isArray(value)) return value.length;
    if (value === undefined || value === null || value === false) return 0;
    if (isMap(value) || isSet(value)) return value.size;
    return isObject(value) && !isSafe(value) ? Object.keys(value).length : (value as List).length;
  },
} satisfies PlainRecord;

export const filter_list = {
  type: "<T extends string | object>(items: T) => Listed<T>[]",
  help: "An array of a string's characters, or of an object's `{ key, value }` pairs",
  run(value: unknown): List {
    if (isString(value)) return codeUnitsOf(value);
    if (isObject(value)) return Object.entries(value).map(([key, item]) => ({ key, value: item }));
    return Array.isArray(value) ? value : fail("list filter: type not iterable");
  },
} satisfies PlainRecord;

export const filter_join = {
  usage: 'separator="", attribute',
  type: "<T extends Items>(items: T, separator?: Text, attribute?: Reader<T>) => string",
  help: "The items, or that attribute of each, with `separator` between",
  run(items: List, separator?: string, attribute?: unknown): string {
    return (attribute ? listed(items).map((item) => readMember(item, attribute)) : items).join(separator || "");
  },
} satisfies PlainRecord;

export const filter_sum = {
  usage: "attribute, start=0",
  type: "<T extends Items>(items: T, attribute?: Reader<T, Amount>, start?: Amount) => number",
  help: "`start` plus the items, or that attribute of each",
  run(items: List, attribute?: unknown, start = 0): number {
    const numbers = (attribute ? listed(items).map((item) => readMember(item, attribute)) : items) as number[];
    return start + numbers.reduce((total, number) => total + number, 0);
  },
} satisfies PlainRecord;

export const filter_reverse = {
  type: "<T extends Items>(items: T) => Sliced<T>",
  help: "A string or the items backwards",
  run(value: unknown): unknown {
    const items = listed(value).reverse();
    return isString(value) ? copySafeness(value, items.join("")) : items;
  },
} satisfies PlainRecord;

export const filter_batch = {
  usage: "size, filler",
  type: "<T extends Items, F = never>(items: T, size: number, filler?: F) => (Item<T> | F)[][]",
  help: "Rows of `size` items, the last one filled up on request",
  run(items: List, size: number, filler?: unknown): unknown[][] {
    const rows: unknown[][] = [];
    for (let index = 0; index < items.length; index++) {
      if (index === 0 || index % size === 0) rows.push([]);
      rows.at(-1)?.push(items[index]);
    }
    const lastRow = rows.at(-1);
    if (filler && lastRow) reserveItems(size);
    while (filler && lastRow && lastRow.length < size) lastRow.push(filler);
    return rows;
  },
} satisfies PlainRecord;

export const filter_slice = {
  usage: "count, filler",
  type: "<T extends Items, F = never>(items: T, count: number, filler?: F) => (Item<T> | F)[][]",
  help: "`count` columns, the shorter ones filled up on request",
  run(items: List, count: number, filler?: unknown): unknown[][] {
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
  },
} satisfies PlainRecord;

export const filter_groupby = {
  usage: "attribute",
  type: "<T extends Items>(items: T, attribute: Reader<T>) => Groups<Item<T>>",
  help: "An object with a list of items for each value of the attribute",
  run(this: FilterThis, items: List, attribute: unknown): Fields {
    const keyOf = typeof attribute === "function" ? attribute : pathReader(this, "groupby", attribute);
    const groups: Fields = {};
    for (let index = 0; index < items.length; index++) {
      const key = String(keyOf(items[index], index));
      if (!Object.hasOwn(groups, key)) define(groups, key, []);
      (groups[key] as unknown[]).push(items[index]);
    }
    return groups;
  },
} satisfies PlainRecord;

export const filter_sort = {
  usage: "reverse=false, case_sensitive=false, attribute",
  type: "<T extends Items>(items: T, reverse?: unknown, case_sensitive?: unknown, attribute?: Reader<T>) => Item<T>[]",
  help: "A sorted array",
  run(this: FilterThis, ...args: unknown[]): unknown[] {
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
  },
} satisfies PlainRecord;

export const filter_dictsort = {
  usage: 'caseSensitive=false, by="key"',
  type: '<T extends object>(dict: T, caseSensitive?: unknown, by?: "key" | "value") => Pair<T>[]',
  help: 'An object\'s pairs, sorted by `"key"` or `"value"`',
  run(dict: unknown, isCaseSensitive?: boolean, by: unknown = "key"): unknown[] {
    if (!isObject(dict)) fail("dictsort filter: val must be an object");
    if (by !== "key" && by !== "value") fail("dictsort filter: You can only sort by either key or value");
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
  },
} satisfies PlainRecord;

function selecting(wanted: boolean): (this: FilterThis, items: List, test?: string, argument?: unknown) => unknown[] {
  return function (items, name = "truthy", argument?) {
    const standard = Reflect.get(tests, `test_${name}`)?.run;
    const test: Callable = active.runtime.tests.get(name)?.plain ?? standard ?? fail(`test not found: ${name}`);
    return Array.prototype.filter.call(items, (item) => test.call(this, item, argument) === wanted);
  };
}

export const filter_select = {
  usage: 'test="truthy", argument',
  type: '<T extends Items, const N = "truthy", const A = unknown>(items: T, test?: N & string, argument?: A) => Known<Selected<Item<T>, N, A, true>>[]',
  help: "The items that pass the named test",
  run: /* @__PURE__ */ selecting(true),
} satisfies PlainRecord;

export const filter_reject = {
  usage: 'test="truthy", argument',
  type: '<T extends Items, const N = "truthy", const A = unknown>(items: T, test?: N & string, argument?: A) => Known<Selected<Item<T>, N, A, false>>[]',
  help: "The items that fail the named test",
  run: /* @__PURE__ */ selecting(false),
} satisfies PlainRecord;

export const filter_selectattr = {
  usage: "attribute",
  type: '<T extends Items, F>(items: T, attribute: Reader<T, F>) => SelectedBy<Item<T>, F, "truthy", unknown, true>[]',
  help: "The items whose attribute is true. It takes no test",
  run(items: List, attribute: unknown): unknown[] {
    // `filter` may be a template's own macro, which must not get a method without its owner.
    return items.filter((item) => Boolean(readMember(item, attribute)));
  },
} satisfies PlainRecord;

export const filter_rejectattr = {
  usage: "attribute",
  type: "<T extends Items>(items: T, attribute: Reader<T>) => Item<T>[]",
  help: "The items whose attribute is false. It takes no test",
  run(items: List, attribute: unknown): unknown[] {
    return items.filter((item) => !readMember(item, attribute));
  },
} satisfies PlainRecord;

export const filter_default = {
  usage: "fallback, ifFalsy=false",
  type: "<T, const D = undefined, const B = false>(value: T, fallback?: D, ifFalsy?: B) => Defaulted<T, D, B>",
  help: "`fallback` in place of `undefined`, or with `ifFalsy` in place of any false value",
  run: (value: unknown, fallback: unknown, ifFalsy?: boolean): unknown =>
    (ifFalsy ? value : value !== undefined) ? value : fallback,
} satisfies PlainRecord;
export const filter_d = filter_default;
