import { fail } from "../errors/errors.ts";
import { isDate, isMap, isSet } from "../errors/realms.ts";
import { EngineObject } from "./engine-object.ts";
import { Markup } from "./markup.ts";
import { isThenable, refusePromise } from "./maybe-promise.ts";
import { Float, isIntNumber } from "./numbers.ts";
import { Tuple } from "./tuple.ts";

export type PlainObject = Record<string, unknown>;
/** Anything that a template sees as a dict. */
export type Mapping = PlainObject | Map<unknown, unknown>;

export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // The root prototype of another realm, or the empty stand-in for it that query-string parsers use.
  return Object.getPrototypeOf(prototype) === null && (prototype.constructor?.name ?? "Object") === "Object";
}

export function isMapping(value: unknown): value is Mapping {
  return isMap(value) || isPlainObject(value);
}

/** A plain object that says how it is walked is an iterable, though it may have no keys. */
export function hasOwnIterator(object: object): boolean {
  return Object.hasOwn(object, Symbol.iterator) || Object.hasOwn(object, Symbol.asyncIterator);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) && !(value instanceof Tuple);
}

/** The name of the Python type that a value stands for. A promise has none: it should have been awaited. */
export function typeName(value: unknown): string {
  switch (typeof value) {
    case "undefined":
      return "Undefined";
    case "string":
      return "str";
    case "boolean":
      return "bool";
    case "bigint":
      return "int";
    case "number":
      return isIntNumber(value) ? "int" : "float";
    case "object":
      return value === null ? "NoneType" : objectTypeName(value);
    default:
      return typeof value;
  }
}

function objectTypeName(value: object): string {
  if (value instanceof EngineObject) return value.typeName;
  if (value instanceof Markup) return "Markup";
  if (value instanceof Float) return "float";
  if (Array.isArray(value)) return value instanceof Tuple ? "tuple" : "list";
  if (isThenable(value)) refusePromise(value);
  if (isMapping(value)) return "dict";
  if (isSet(value)) return "set";
  if (isDate(value)) return "datetime";
  return value.constructor?.name || "object";
}

/** The Python module of each type that is not built in, as far as output can show it. */
const MODULES: Readonly<Record<string, string>> = {
  BlockReference: "jinja2.runtime",
  Cycler: "jinja2.utils",
  Joiner: "jinja2.utils",
  LoopContext: "jinja2.runtime",
  Macro: "jinja2.runtime",
  Markup: "markupsafe",
  Namespace: "jinja2.utils",
  TemplateModule: "jinja2.environment",
  TemplateReference: "jinja2.runtime",
  datetime: "datetime",
  time: "datetime",
  timedelta: "datetime",
  timezone: "datetime",
};

export function qualifiedTypeName(value: unknown): string {
  const name = typeName(value);
  return Object.hasOwn(MODULES, name) ? `${MODULES[name]}.${name}` : name;
}

/** Python's `TypeError` for an argument or operand of the wrong type. */
export function failType(expected: string, value: unknown): never {
  fail(`expected ${expected}, got ${typeName(value)}`);
}
