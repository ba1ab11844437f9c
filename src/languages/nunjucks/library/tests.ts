import { isSet } from "../../../core/errors/realms.ts";
import { isSafe } from "../runtime/safe-string.ts";
import type { PlainRecord } from "./record.ts";

export const test_callable = {
  type: "(value: unknown) => value is Callable",
  help: "A function",
  run: (value: unknown): boolean => typeof value === "function",
} satisfies PlainRecord;

export const test_defined = {
  type: "<T>(value: T) => value is T & ({} | null)",
  help: "Any value but `undefined`",
  run: (value: unknown): boolean => value !== undefined,
} satisfies PlainRecord;

export const test_undefined = {
  type: "(value: unknown) => value is undefined",
  help: "`undefined` alone",
  run: (value: unknown): boolean => value === undefined,
} satisfies PlainRecord;

export const test_null = {
  type: "(value: unknown) => value is null",
  help: "`null` alone",
  run: (value: unknown): boolean => value === null,
} satisfies PlainRecord;

export const test_number = {
  type: "(value: unknown) => value is number",
  help: "A number",
  run: (value: unknown): boolean => typeof value === "number",
} satisfies PlainRecord;

export const test_string = {
  type: "(value: unknown) => value is string",
  help: "A string, but not a safe one",
  run: (value: unknown): boolean => typeof value === "string",
} satisfies PlainRecord;

export const test_escaped = {
  type: "(value: unknown) => boolean",
  help: "A safe string",
  run: isSafe,
} satisfies PlainRecord;

export const test_truthy = {
  type: '<T>(value: T) => value is T & Marked<"some">',
  help: "What JavaScript takes for true, so also `[]` and `{}`",
  run: (value: unknown): boolean => Boolean(value),
} satisfies PlainRecord;

export const test_falsy = {
  type: "(value: unknown) => boolean",
  help: "What JavaScript takes for false",
  run: (value: unknown): boolean => !value,
} satisfies PlainRecord;

export const test_iterable = {
  type: "(value: unknown) => value is string | Sequence",
  help: "What has an iterator, such as an array, a string or a `Map`",
  run: (value: Iterable<unknown>): boolean => Boolean(value[Symbol.iterator]),
} satisfies PlainRecord;

export const test_mapping = {
  type: "<T>(value: T) => value is Mapping<T>",
  help: "An object that is no array and no `Set`",
  run: (value: unknown): boolean =>
    typeof value === "object" && value !== null && !Array.isArray(value) && !isSet(value),
} satisfies PlainRecord;

export const test_lower = {
  type: "(text: string) => boolean",
  help: "Text without capital letters",
  run: (text: string): boolean => text.toLowerCase() === text,
} satisfies PlainRecord;

export const test_upper = {
  type: "(text: string) => boolean",
  help: "Text without small letters",
  run: (text: string): boolean => text.toUpperCase() === text,
} satisfies PlainRecord;

export const test_divisibleby = {
  usage: "number",
  type: "(value: Amount, number: Amount) => boolean",
  help: "A multiple of `number`",
  run: (a: number, b: number): boolean => a % b === 0,
} satisfies PlainRecord;

export const test_even = {
  type: "(number: Amount) => boolean",
  help: "An even number",
  run: (value: number): boolean => value % 2 === 0,
} satisfies PlainRecord;

export const test_odd = {
  type: "(number: Amount) => boolean",
  help: "An odd number above zero",
  run: (value: number): boolean => value % 2 === 1,
} satisfies PlainRecord;

export const test_equalto = {
  usage: "other",
  type: "(value: unknown, other: unknown) => boolean",
  help: "A value for which `value === other` holds",
  run: (a: unknown, b: unknown): boolean => a === b,
} satisfies PlainRecord;
export const test_eq = test_equalto;
export const test_sameas = test_equalto;

export const test_ne = {
  usage: "other",
  type: "(value: unknown, other: unknown) => boolean",
  help: "A value for which `value !== other` holds",
  run: (a: unknown, b: unknown): boolean => a !== b,
} satisfies PlainRecord;

export const test_greaterthan = {
  usage: "other",
  type: "(value: Amount | Nothing, other: Amount | Nothing) => boolean",
  help: "A value for which `value > other` holds",
  run: (a: number, b: number): boolean => a > b,
} satisfies PlainRecord;
export const test_gt = test_greaterthan;

export const test_ge = {
  usage: "other",
  type: "(value: Amount | Nothing, other: Amount | Nothing) => boolean",
  help: "A value for which `value >= other` holds",
  run: (a: number, b: number): boolean => a >= b,
} satisfies PlainRecord;

export const test_lessthan = {
  usage: "other",
  type: "(value: Amount | Nothing, other: Amount | Nothing) => boolean",
  help: "A value for which `value < other` holds",
  run: (a: number, b: number): boolean => a < b,
} satisfies PlainRecord;
export const test_lt = test_lessthan;

export const test_le = {
  usage: "other",
  type: "(value: Amount | Nothing, other: Amount | Nothing) => boolean",
  help: "A value for which `value <= other` holds",
  run: (a: number, b: number): boolean => a <= b,
} satisfies PlainRecord;
