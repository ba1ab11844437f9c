import type { Operator } from "../../core/runtime/sandbox.ts";
import { isStr } from "../../core/values/markup.ts";
import { active } from "../../core/values/render.ts";
import { equals, sameItem } from "../../python/comparison.ts";
import {
  add,
  divide,
  floorDivide,
  modulo,
  multiply,
  negate,
  positive,
  power,
  subtract,
} from "../../python/operators.ts";

/** The operators between two values that a sandbox can intercept. */
export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**";
/** The operators before one value that a sandbox can intercept. */
export type UnaryOperator = "+" | "-";

/** What each operator does. The operands are the application's to declare. */
export type BinopTable = Record<BinaryOperator, (left: never, right: never) => unknown>;
/** The function behind each operator that takes one value. */
export type UnopTable = Record<UnaryOperator, (operand: never) => unknown>;

/** Joining strings copies neither of them, so the result can be measured after it is made. */
function measured(value: unknown): unknown {
  if (typeof value !== "number" && isStr(value)) active.meter?.checkText(value.length, 0);
  return value;
}

export function standardBinops(): BinopTable {
  return {
    "+": (left, right) => measured(add(left, right)),
    "-": subtract,
    "*": multiply,
    "/": divide,
    "//": floorDivide,
    "%": modulo,
    "**": power,
  };
}

export function standardUnops(): UnopTable {
  return { "+": positive, "-": negate };
}

/** For operators that are not intercepted. Each is a function of its own, which the JavaScript engine can inline. */
export const DIRECT_BINOPS: Readonly<Record<BinaryOperator | "==", Operator>> = {
  "==": (_site, left, right) => (typeof left === "string" ? sameItem(left, right) : equals(left, right)),
  "+": (_site, left, right) => measured(add(left, right)),
  "-": (_site, left, right) => subtract(left, right),
  "*": (_site, left, right) => multiply(left, right),
  "/": (_site, left, right) => divide(left, right),
  "//": (_site, left, right) => floorDivide(left, right),
  "%": (_site, left, right) => modulo(left, right),
  "**": (_site, left, right) => power(left, right),
};

export const DIRECT_UNOPS: Readonly<Record<UnaryOperator | "~", Operator>> = {
  "+": (_site, operand) => positive(operand),
  "-": (_site, operand) => negate(operand),
  "~": (_site, joined) => measured(joined),
};
