import { equals, greater, greaterOrEqual, isIn, less, lessOrEqual } from "../../../python/comparison.ts";
import { safeHtml } from "../../../python/escape.ts";
import { modulo } from "../../../python/operators.ts";
import { isLower, isUpper } from "../../../python/strings/case.ts";
import { toText } from "../../../python/text.ts";
import { isCallable } from "../../../values/application.ts";
import type { Builtin } from "../../../values/callable.ts";
import { isHashable } from "../../../values/dict.ts";
import { EngineObject } from "../../../values/engine-object.ts";
import { isIterable } from "../../../values/iteration.ts";
import { failType, isMapping } from "../../../values/kinds.ts";
import { isStr } from "../../../values/markup.ts";
import { isIntegral, isNumeric } from "../../../values/numbers.ts";
import { Range } from "../../../values/range.ts";
import { active } from "../../../values/render.ts";
import { asUndefined, isUndefined, StrictUndefined } from "../../../values/undefined.ts";

// No test walks its value, so all are lazy: asking about an async iterable must not use it up.

function hasItemsAndLength(value: unknown): boolean {
  if (isStr(value) || Array.isArray(value) || isMapping(value)) return true;
  if (isUndefined(value)) return !(asUndefined(value) instanceof StrictUndefined);
  return value instanceof Range || (value instanceof EngineObject && !!value.element) || ArrayBuffer.isView(value);
}

function isNameIn(name: unknown, known: ReadonlyMap<string, Builtin>): boolean {
  if (!isHashable(name)) failType("a name", name);
  return isStr(name) && known.has(name.toString());
}

export const definedTest: Builtin = { lazy: true, run: (value) => !isUndefined(value) };

export const undefinedTest: Builtin = { lazy: true, run: (value) => isUndefined(value) };

export const noneTest: Builtin = { lazy: true, run: (value) => value === null };

export const booleanTest: Builtin = { lazy: true, run: (value) => typeof value === "boolean" };

export const trueTest: Builtin = { lazy: true, run: (value) => value === true };

export const falseTest: Builtin = { lazy: true, run: (value) => value === false };

export const numberTest: Builtin = { lazy: true, run: (value) => isNumeric(value) };

export const integerTest: Builtin = { lazy: true, run: (value) => isIntegral(value) && typeof value !== "boolean" };

export const floatTest: Builtin = { lazy: true, run: (value) => isNumeric(value) && !isIntegral(value) };

export const stringTest: Builtin = { lazy: true, run: (value) => isStr(value) };

export const mappingTest: Builtin = { lazy: true, run: (value) => isMapping(value) };

export const sequenceTest: Builtin = { lazy: true, run: (value) => hasItemsAndLength(value) };

/** A strict undefined refuses even the question. */
export const iterableTest: Builtin = {
  lazy: true,
  run: (value) => (isUndefined(value) ? Boolean(asUndefined(value)[Symbol.iterator]()) : isIterable(value)),
};

/** An undefined value can be called, if only to raise its error. */
export const callableTest: Builtin = { lazy: true, run: (value) => isCallable(value) || isUndefined(value) };

export const escapedTest: Builtin = { lazy: true, run: (value) => safeHtml(value) !== undefined };

export const lowerTest: Builtin = { lazy: true, run: (value) => isLower(toText(value)) };

export const upperTest: Builtin = { lazy: true, run: (value) => isUpper(toText(value)) };

export const oddTest: Builtin = { lazy: true, run: (value) => equals(modulo(value, 2), 1) };

export const evenTest: Builtin = { lazy: true, run: (value) => equals(modulo(value, 2), 0) };

export const divisiblebyTest: Builtin = {
  params: ["num"],
  lazy: true,
  run: (value, num) => equals(modulo(value, num), 0),
};

export const filterTest: Builtin = { lazy: true, run: (value) => isNameIn(value, active.runtime.filters) };

export const testTest: Builtin = { lazy: true, run: (value) => isNameIn(value, active.runtime.tests) };

/** Jinja makes a new undefined value at each read of a missing name. */
export const sameasTest: Builtin = {
  params: ["other"],
  lazy: true,
  run: (value, other) => value === other && !isUndefined(value),
};

export const inTest: Builtin = { params: ["seq"], lazy: true, run: (value, seq) => isIn(value, seq) };

export const eqTest: Builtin = { params: ["other"], lazy: true, run: (value, other) => equals(value, other) };

export const neTest: Builtin = { params: ["other"], lazy: true, run: (value, other) => !equals(value, other) };

export const ltTest: Builtin = { params: ["other"], lazy: true, run: (value, other) => less(value, other) };

export const leTest: Builtin = { params: ["other"], lazy: true, run: (value, other) => lessOrEqual(value, other) };

export const gtTest: Builtin = { params: ["other"], lazy: true, run: (value, other) => greater(value, other) };

export const geTest: Builtin = { params: ["other"], lazy: true, run: (value, other) => greaterOrEqual(value, other) };
