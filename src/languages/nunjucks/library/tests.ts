import { isSafe } from "../runtime/safe-string.ts";

const same = (a: unknown, b: unknown): boolean => a === b;
const greater = (a: number, b: number): boolean => a > b;
const less = (a: number, b: number): boolean => a < b;

export const TEST_FUNCTIONS = {
  callable: (value: unknown): boolean => typeof value === "function",
  defined: (value: unknown): boolean => value !== undefined,
  undefined: (value: unknown): boolean => value === undefined,
  null: (value: unknown): boolean => value === null,
  number: (value: unknown): boolean => typeof value === "number",
  string: (value: unknown): boolean => typeof value === "string",
  escaped: isSafe,
  truthy: (value: unknown): boolean => Boolean(value),
  falsy: (value: unknown): boolean => !value,
  iterable: (value: Iterable<unknown>): boolean => Boolean(value[Symbol.iterator]),
  mapping: (value: unknown): boolean =>
    typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Set),
  lower: (text: string): boolean => text.toLowerCase() === text,
  upper: (text: string): boolean => text.toUpperCase() === text,
  divisibleby: (a: number, b: number): boolean => a % b === 0,
  even: (value: number): boolean => value % 2 === 0,
  odd: (value: number): boolean => value % 2 === 1,
  equalto: same,
  eq: same,
  sameas: same,
  ne: (a: unknown, b: unknown): boolean => a !== b,
  greaterthan: greater,
  gt: greater,
  ge: (a: number, b: number): boolean => a >= b,
  lessthan: less,
  lt: less,
  le: (a: number, b: number): boolean => a <= b,
};
