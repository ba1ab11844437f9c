import { fail } from "../../../core/errors/errors.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { Dict, dictEntries, dictKeys, dictValues } from "../../../core/values/dict.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { itemsOf, lengthOf } from "../../../core/values/iteration.ts";
import { isList, isMapping, type Mapping, typeName } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { float, int, isIntegral, isNumeric, type Numeric, toDouble } from "../../../core/values/numbers.ts";
import { spend } from "../../../core/values/render.ts";
import { joinText } from "../../../core/values/texts.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { compare, isIn } from "../../../python/comparison.ts";
import { dumpJson } from "../../../python/json.ts";
import { parseFloatText, parseIntText } from "../../../python/number-parsing.ts";
import { add, divide, negate } from "../../../python/operators.ts";
import { slice } from "../../../python/slices.ts";
import { sortByKeys } from "../../../python/sorting.ts";
import { toText } from "../../../python/text.ts";
import { checkDepth, subjectText } from "../filters/arguments.ts";

/** What `&expression` gives. */
export class Reference extends EngineObject {
  readonly #apply: (item: unknown) => unknown;

  constructor(apply: (item: unknown) => unknown) {
    super();
    this.#apply = apply;
  }

  get typeName(): string {
    return "expression";
  }

  over(items: readonly unknown[]): unknown[] {
    return items.map(this.#apply);
  }
}

/** `null` for a value that JSON lacks, such as a date or a tuple. */
export function jsonType(value: unknown): string | null {
  requireDefined(value);
  if (value === null) return "null";
  if (typeof value === "boolean") return "boolean";
  if (isStr(value)) return "string";
  if (isNumeric(value)) return "number";
  return isList(value) ? "array" : isMapping(value) ? "object" : null;
}

interface QueryFunction {
  /** The types that each parameter takes, such as `string|number[]`. */
  readonly params: readonly string[];
  /** Whether the last parameter may be repeated. */
  readonly repeats?: boolean;
  run(...args: never[]): unknown;
}

function fits(value: unknown, types: string): boolean {
  return types.split("|").some((type) => {
    if (type === "any") return true;
    if (type === "expression") return value instanceof Reference;
    if (!type.endsWith("[]")) return jsonType(value) === type;
    return isList(value) && itemsOf(value).every((item) => `${jsonType(item)}[]` === type);
  });
}

const ORDERED = "number[]|string[]";

function keysOf(items: readonly unknown[], key: Reference): unknown[] {
  const keys = key.over(items);
  return fits(keys, ORDERED) ? keys : fail("a query can only order by numbers, or by strings");
}

/** The first item whose key is the greatest, or with a `sign` of -1 the least. */
function extreme(items: readonly unknown[], keys: readonly unknown[], sign: number): unknown {
  let best = 0;
  for (let index = 1; index < keys.length; index++) if (sign * compare(keys[index], keys[best]) > 0) best = index;
  return items[best];
}

/** Python makes up for the rounding errors of a sum of floats, by Neumaier's method. */
function sum(numbers: readonly Numeric[]): unknown {
  if (numbers.every(isIntegral)) return numbers.reduce<unknown>(add, 0);
  let [total, lost] = [0, 0];
  for (const term of numbers.map(toDouble)) {
    const next = total + term;
    lost += Math.abs(total) >= Math.abs(term) ? total - next + term : term - next + total;
    total = next;
  }
  return float(Number.isFinite(lost) ? total + lost : total);
}

function rounding(round: (value: number) => number): QueryFunction {
  const run = (value: Numeric): unknown => {
    if (isIntegral(value)) return value;
    return Number.isFinite(toDouble(value))
      ? int(BigInt(round(toDouble(value))))
      : fail(`cannot round ${toText(value)}`);
  };
  return { params: ["number"], run };
}

function toNumber(value: unknown): unknown {
  if (!isStr(value)) return jsonType(value) === "number" ? value : null;
  const text = subjectText(value);
  const fraction = parseFloatText(text);
  return parseIntText(text, 10) ?? (fraction === undefined ? null : float(fraction));
}

/** What JSON lacks is written as its text. */
function asJson(value: unknown, depth = 0): unknown {
  spend(1);
  checkDepth(depth);
  if (Array.isArray(value)) return value.map((item) => asJson(item, depth + 1));
  if (isMapping(value)) return new Dict(dictEntries(value).map(([key, item]) => [key, asJson(item, depth + 1)]));
  return jsonType(value) === null ? toText(value) : value;
}

const FUNCTIONS: Readonly<Record<string, QueryFunction>> = {
  abs: { params: ["number"], run: (value: Numeric) => (compare(value, 0) < 0 ? negate(value) : add(value, 0)) },
  avg: {
    params: ["number[]"],
    run: (items: Numeric[]) => (items.length > 0 ? divide(sum(items), items.length) : null),
  },
  ceil: rounding(Math.ceil),
  contains: { params: ["array|string", "any"], run: (whole: unknown, part: unknown) => isIn(part, whole) },
  ends_with: {
    params: ["string", "string"],
    run: (text: string, end: string) => toText(text).endsWith(subjectText(end)),
  },
  floor: rounding(Math.floor),
  join: {
    params: ["string", "string[]"],
    run: (glue: string, items: string[]) => joinText(items, toText(glue), toText),
  },
  keys: { params: ["object"], run: dictKeys },
  length: { params: ["string|array|object"], run: lengthOf },
  map: { params: ["expression", "array"], run: (each: Reference, items: unknown[]) => each.over(items) },
  max: { params: [ORDERED], run: (items: unknown[]) => extreme(items, items, 1) },
  max_by: {
    params: ["array", "expression"],
    run: (items: unknown[], key: Reference) => extreme(items, keysOf(items, key), 1),
  },
  merge: { params: ["object"], repeats: true, run: (...dicts: Mapping[]) => new Dict(dicts.flatMap(dictEntries)) },
  min: { params: [ORDERED], run: (items: unknown[]) => extreme(items, items, -1) },
  min_by: {
    params: ["array", "expression"],
    run: (items: unknown[], key: Reference) => extreme(items, keysOf(items, key), -1),
  },
  not_null: { params: ["any"], repeats: true, run: (...values: unknown[]) => values.find((value) => value !== null) },
  reverse: { params: ["array|string"], run: (value: unknown) => slice(value, null, null, -1) },
  sort: { params: [ORDERED], run: (items: unknown[]) => sortByKeys(items, [...items], false) },
  sort_by: {
    params: ["array", "expression"],
    run: (items: unknown[], key: Reference) => sortByKeys(items, keysOf(items, key), false),
  },
  starts_with: {
    params: ["string", "string"],
    run: (text: string, start: string) => toText(text).startsWith(subjectText(start)),
  },
  sum: { params: ["number[]"], run: sum },
  to_array: { params: ["any"], run: (value: unknown) => (isList(value) ? value : [value]) },
  to_number: { params: ["any"], run: toNumber },
  to_string: {
    params: ["any"],
    run: (value: unknown) => (isStr(value) ? value : dumpJson(asJson(value), { separators: [",", ":"] })),
  },
  type: { params: ["any"], run: jsonType },
  values: { params: ["object"], run: dictValues },
};

export function callFunction(name: string, args: readonly unknown[]): unknown {
  if (!Object.hasOwn(FUNCTIONS, name))
    fail(`JMESPath has no function '${name}'${suggestion(name, Object.keys(FUNCTIONS))}`);
  const { params, repeats, run } = FUNCTIONS[name] as QueryFunction;
  if (repeats ? args.length < params.length : args.length !== params.length) {
    fail(`JMESPath's '${name}' takes (${params.join(", ")}${repeats ? ", …" : ""}), but got ${args.length} arguments`);
  }
  for (const [index, arg] of args.entries()) {
    const types = (params[index] ?? params.at(-1)) as string;
    if (!fits(arg, types))
      fail(`JMESPath's '${name}' takes ${types.replaceAll("|", " or ")}, not this ${typeName(arg)}`);
  }
  return run(...(args as never[]));
}
