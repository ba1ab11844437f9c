import { isCallable } from "../../../core/values/application.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { isHashable } from "../../../core/values/dict.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { isIterable } from "../../../core/values/iteration.ts";
import { failType, isMapping } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { isIntegral, isNumeric } from "../../../core/values/numbers.ts";
import { Range } from "../../../core/values/range.ts";
import { active } from "../../../core/values/render.ts";
import { asUndefined, isUndefined, StrictUndefined } from "../../../core/values/undefined.ts";
import { equals, greater, greaterOrEqual, isIn, less, lessOrEqual } from "../../../python/comparison.ts";
import { safeHtml } from "../../../python/escape.ts";
import { modulo } from "../../../python/operators.ts";
import { isLower, isUpper } from "../../../python/strings/case.ts";
import { toText } from "../../../python/text.ts";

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

export const test_defined: Builtin = {
  type: "<T>(value: T) => value is T & ({} | null)",
  help: "A value that is there",
  lazy: true,
  run: (value) => !isUndefined(value),
};

export const test_undefined: Builtin = {
  type: "(value: unknown) => value is undefined",
  help: "A value that is missing",
  lazy: true,
  run: (value) => isUndefined(value),
};

export const test_none: Builtin = {
  type: "(value: unknown) => value is null",
  help: "`none` alone",
  lazy: true,
  run: (value) => value === null,
};

export const test_boolean: Builtin = {
  type: "(value: unknown) => value is boolean",
  help: "`true` or `false`",
  lazy: true,
  run: (value) => typeof value === "boolean",
};

export const test_true: Builtin = {
  type: "(value: unknown) => value is true",
  help: "`true` alone",
  lazy: true,
  run: (value) => value === true,
};

export const test_false: Builtin = {
  type: "(value: unknown) => value is false",
  help: "`false` alone",
  lazy: true,
  run: (value) => value === false,
};

export const test_number: Builtin = {
  type: "(value: unknown) => value is Numeric",
  help: "An int, float or bool",
  lazy: true,
  run: (value) => isNumeric(value),
};

export const test_integer: Builtin = {
  type: "(value: unknown) => value is SomeNumber",
  help: "An int",
  lazy: true,
  run: (value) => isIntegral(value) && typeof value !== "boolean",
};

export const test_float: Builtin = {
  type: "(value: unknown) => value is SomeNumber",
  help: "A float",
  lazy: true,
  run: (value) => isNumeric(value) && !isIntegral(value),
};

export const test_string: Builtin = {
  type: "(value: unknown) => value is string",
  help: "A string",
  lazy: true,
  run: (value) => isStr(value),
};

export const test_mapping: Builtin = {
  type: "<T>(value: T) => value is Mapping<T>",
  help: "A dict",
  lazy: true,
  run: (value) => isMapping(value),
};

export const test_sequence: Builtin = {
  type: "(value: unknown) => value is string | object",
  help: "A string, list, tuple, range or dict",
  lazy: true,
  run: (value) => hasItemsAndLength(value),
};

/** A strict undefined refuses even the question. */
export const test_iterable: Builtin = {
  type: "(value: unknown) => value is string | object",
  help: "What a loop can walk",
  lazy: true,
  run: (value) => (isUndefined(value) ? Boolean(asUndefined(value)[Symbol.iterator]()) : isIterable(value)),
};

/** An undefined value can be called, if only to raise its error. */
export const test_callable: Builtin = {
  type: "(value: unknown) => value is Callable",
  help: "What can be called",
  lazy: true,
  run: (value) => isCallable(value) || isUndefined(value),
};

export const test_escaped: Builtin = {
  type: "(value: unknown) => boolean",
  help: "Safe text",
  lazy: true,
  run: (value) => safeHtml(value) !== undefined,
};

export const test_lower: Builtin = {
  type: "(value: unknown) => boolean",
  help: "Text whose letters are all in lower case",
  lazy: true,
  run: (value) => isLower(toText(value)),
};

export const test_upper: Builtin = {
  type: "(value: unknown) => boolean",
  help: "Text whose letters are all in upper case",
  lazy: true,
  run: (value) => isUpper(toText(value)),
};

export const test_odd: Builtin = {
  type: "(number: Numeric) => boolean",
  help: "An odd number",
  lazy: true,
  run: (value) => equals(modulo(value, 2), 1),
};

export const test_even: Builtin = {
  type: "(number: Numeric) => boolean",
  help: "An even number",
  lazy: true,
  run: (value) => equals(modulo(value, 2), 0),
};

export const test_divisibleby: Builtin = {
  type: "(number: Numeric, num: Numeric) => boolean",
  help: "A multiple of `num`",
  params: ["num"],
  lazy: true,
  run: (value, num) => equals(modulo(value, num), 0),
};

export const test_filter: Builtin = {
  type: "(value: unknown) => boolean",
  help: "The name of a filter in this environment",
  lazy: true,
  run: (value) => isNameIn(value, active.runtime.filters),
};

export const test_test: Builtin = {
  type: "(value: unknown) => boolean",
  help: "The name of a test in this environment",
  lazy: true,
  run: (value) => isNameIn(value, active.runtime.tests),
};

/** Jinja makes a new undefined value at each read of a missing name. */
export const test_sameas: Builtin = {
  type: "(value: unknown, other: unknown) => boolean",
  help: "The very same object. Equal strings, and equal ints, are always the same",
  params: ["other"],
  lazy: true,
  run: (value, other) => value === other && !isUndefined(value),
};

export const test_in: Builtin = {
  type: "(value: unknown, seq: Collection) => boolean",
  help: "A member of `seq`",
  params: ["seq"],
  lazy: true,
  run: (value, seq) => isIn(value, seq),
};

export const test_eq: Builtin = {
  type: "(value: unknown, other: unknown) => boolean",
  help: "A value that is equal to `other`",
  params: ["other"],
  lazy: true,
  run: (value, other) => equals(value, other),
};
export const test_equalto = test_eq;

export const test_ne: Builtin = {
  type: "(value: unknown, other: unknown) => boolean",
  help: "A value that is not equal to `other`",
  params: ["other"],
  lazy: true,
  run: (value, other) => !equals(value, other),
};

export const test_lt: Builtin = {
  type: "(value: {}, other: {}) => boolean",
  help: "A value that is less than `other`",
  params: ["other"],
  lazy: true,
  run: (value, other) => less(value, other),
};
export const test_lessthan = test_lt;

export const test_le: Builtin = {
  type: "(value: {}, other: {}) => boolean",
  help: "A value that is less than or equal to `other`",
  params: ["other"],
  lazy: true,
  run: (value, other) => lessOrEqual(value, other),
};

export const test_gt: Builtin = {
  type: "(value: {}, other: {}) => boolean",
  help: "A value that is greater than `other`",
  params: ["other"],
  lazy: true,
  run: (value, other) => greater(value, other),
};
export const test_greaterthan = test_gt;

export const test_ge: Builtin = {
  type: "(value: {}, other: {}) => boolean",
  help: "A value that is greater than or equal to `other`",
  params: ["other"],
  lazy: true,
  run: (value, other) => greaterOrEqual(value, other),
};
