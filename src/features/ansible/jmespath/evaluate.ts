import { fail } from "../../../core/errors/errors.ts";
import { isDate } from "../../../core/errors/realms.ts";
import { isCallable } from "../../../core/values/application.ts";
import { flattened, walked } from "../../../core/values/collections.ts";
import { Dict, dictGet, dictSize, dictValues } from "../../../core/values/dict.ts";
import { Opaque } from "../../../core/values/engine-object.ts";
import { failType, isList, isMapping } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { settled } from "../../../core/values/maybe-promise.ts";
import { spend } from "../../../core/values/render.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { findMember } from "../../../python/attributes.ts";
import { compare, sameItem } from "../../../python/comparison.ts";
import { slice } from "../../../python/slices.ts";
import { callFunction, jsonType, Reference } from "./functions.ts";
import type { Comparator, Query, Spread, Subscript } from "./tree.ts";

// A query runs on the template's own values, so it keeps their types, and reads only what a template could.

export function evaluate(query: Query, current: unknown): unknown {
  spend(1);
  const value = settled(resultOf(query, current) ?? null);
  requireDefined(value);
  return value;
}

function resultOf(query: Query, current: unknown): unknown {
  const of = (part: Query): unknown => evaluate(part, current);
  switch (query.type) {
    case "Current":
      return current;
    case "Literal":
      return query.value;
    case "Field":
      return fieldOf(current, query.name);
    case "Subscript":
      return partOf(of(query.of), query.subscript);
    case "Chain":
      return evaluate(query.right, of(query.left));
    case "Projection": {
      const { where, each } = query;
      return membersOf(of(query.of), query.spread)
        ?.filter((member) => !where || holds(evaluate(where, member)))
        .map((member) => evaluate(each, member))
        .filter((result) => result !== null);
    }
    case "List":
      return current === null ? null : query.items.map(of);
    case "Dict":
      return current === null ? null : new Dict(query.entries.map(([key, part]) => [key, of(part)]));
    case "Not":
      return !holds(of(query.operand));
    case "||":
    case "&&": {
      const left = of(query.left);
      return holds(left) === (query.type === "||") ? left : of(query.right);
    }
    case "Reference":
      return new Reference((item) => evaluate(query.operand, item));
    case "Call":
      return callFunction(query.name, query.args.map(of));
    default:
      return comparison(query.type, of(query.left), of(query.right));
  }
}

/** An object of one of the application's classes. */
function isInstance(value: unknown): boolean {
  const isOwn = value instanceof Opaque || isDate(value) || Array.isArray(value);
  return typeof value === "object" && !isOwn && jsonType(value) === null;
}

function fieldOf(owner: unknown, name: string): unknown {
  const value = isMapping(owner) ? dictGet(owner, name) : isInstance(owner) ? findMember(owner, name) : null;
  return isCallable(value) ? null : value;
}

function partOf(list: unknown, subscript: Subscript): unknown {
  if (!isList(list)) return null;
  if (typeof subscript === "number") return list.at(subscript);
  const [start, stop, step = null] = subscript;
  return slice(list, start, stop, step);
}

function membersOf(value: unknown, spread: Spread): unknown[] | undefined {
  if (spread === "values") {
    if (isInstance(value)) failType("a dict for a query's '*'", value);
    return isMapping(value) ? dictValues(value) : undefined;
  }
  if (!isList(value)) return undefined;
  return spread === "items" ? walked(value) : flattened(walked(value).map((item) => (isList(item) ? item : [item])));
}

/** Unlike in Python, 0 is true. */
function holds(value: unknown): boolean {
  if (isMapping(value)) return dictSize(value) > 0;
  return isList(value) || isStr(value) ? value.length > 0 : value !== null && value !== false;
}

function comparison(comparator: Comparator, a: unknown, b: unknown): boolean | null {
  const types = [jsonType(a), jsonType(b)];
  if (comparator === "==" || comparator === "!=")
    return (types[0] === types[1] && sameItem(a, b)) === (comparator === "==");
  if (!types.every((type) => type === "number" || type === "string")) return null;
  if (types[0] !== types[1]) fail(`a query cannot compare a number and a string with '${comparator}'`);
  const order = compare(a, b);
  return order === 0 ? comparator.endsWith("=") : comparator.startsWith("<") ? order < 0 : order > 0;
}
