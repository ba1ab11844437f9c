import { isSet } from "../../../core/errors/realms.ts";
import { isSafe } from "../runtime/safe-string.ts";
import type { PlainRecord } from "./record.ts";

export const test_callable = {
  help: "A function",
  run: (value: unknown): boolean => typeof value === "function",
} satisfies PlainRecord;

export const test_defined = {
  help: "Any value but `undefined`",
  run: (value: unknown): boolean => value !== undefined,
} satisfies PlainRecord;

export const test_undefined = {
  help: "`undefined` alone",
  run: (value: unknown): boolean => value === undefined,
} satisfies PlainRecord;

export const test_null = {
  help: "`null` alone",
  run: (value: unknown): boolean => value === null,
} satisfies PlainRecord;

export const test_number = {
  help: "A number",
  run: (value: unknown): boolean => typeof value === "number",
} satisfies PlainRecord;

export const test_string = {
  help: "A string, but not a safe one",
  run: (value: unknown): boolean => typeof value === "string",
} satisfies PlainRecord;

export const test_escaped = {
  help: "A safe string",
  run: isSafe,
} satisfies PlainRecord;

export const test_truthy = {
  help: "What JavaScript takes for true, so also `[]` and `{}`",
  run: (value: unknown): boolean => Boolean(value),
} satisfies PlainRecord;

export const test_falsy = {
  help: "What JavaScript takes for false",
  run: (value: unknown): boolean => !value,
} satisfies PlainRecord;

export const test_iterable = {
  help: "What has an iterator, such as an array, a string or a `Map`",
  run: (value: Iterable<unknown>): boolean => Boolean(value[Symbol.iterator]),
} satisfies PlainRecord;

export const test_mapping = {
  help: "An object that is no array and no `Set`",
  run: (value: unknown): boolean =>
    typeof value === "object" && value !== null && !Array.isArray(value) && !isSet(value),
} satisfies PlainRecord;

export const test_lower = {
  help: "Text without capital letters",
  run: (text: string): boolean => text.toLowerCase() === text,
} satisfies PlainRecord;

export const test_upper = {
  help: "Text without small letters",
  run: (text: string): boolean => text.toUpperCase() === text,
} satisfies PlainRecord;

export const test_divisibleby = {
  usage: "number",
  help: "A multiple of `number`",
  run: (a: number, b: number): boolean => a % b === 0,
} satisfies PlainRecord;

export const test_even = {
  help: "An even number",
  run: (value: number): boolean => value % 2 === 0,
} satisfies PlainRecord;

export const test_odd = {
  help: "An odd number above zero",
  run: (value: number): boolean => value % 2 === 1,
} satisfies PlainRecord;

export const test_equalto = {
  usage: "other",
  help: "A value for which `value === other` holds",
  run: (a: unknown, b: unknown): boolean => a === b,
} satisfies PlainRecord;
export const test_eq = test_equalto;
export const test_sameas = test_equalto;

export const test_ne = {
  usage: "other",
  help: "A value for which `value !== other` holds",
  run: (a: unknown, b: unknown): boolean => a !== b,
} satisfies PlainRecord;

export const test_greaterthan = {
  usage: "other",
  help: "A value for which `value > other` holds",
  run: (a: number, b: number): boolean => a > b,
} satisfies PlainRecord;
export const test_gt = test_greaterthan;

export const test_ge = {
  usage: "other",
  help: "A value for which `value >= other` holds",
  run: (a: number, b: number): boolean => a >= b,
} satisfies PlainRecord;

export const test_lessthan = {
  usage: "other",
  help: "A value for which `value < other` holds",
  run: (a: number, b: number): boolean => a < b,
} satisfies PlainRecord;
export const test_lt = test_lessthan;

export const test_le = {
  usage: "other",
  help: "A value for which `value <= other` holds",
  run: (a: number, b: number): boolean => a <= b,
} satisfies PlainRecord;
