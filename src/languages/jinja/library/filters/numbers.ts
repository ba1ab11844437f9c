import { fail } from "../../../../core/errors/errors.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { EngineObject } from "../../../../core/values/engine-object.ts";
import { isIterable } from "../../../../core/values/iteration.ts";
import { failType } from "../../../../core/values/kinds.ts";
import { isStr } from "../../../../core/values/markup.ts";
import {
  Float,
  float,
  type Int,
  int,
  isIntegral,
  isNumeric,
  magnitude,
  type Numeric,
  toDouble,
} from "../../../../core/values/numbers.ts";
import { requireDefined } from "../../../../core/values/undefined.ts";
import { intArgument, numberArgument } from "../../../../python/arguments.ts";
import { negateNumber } from "../../../../python/arithmetic.ts";
import { Bytes, latin1 } from "../../../../python/bytes.ts";
import { fixedText, roundNumber } from "../../../../python/formatting/decimal.ts";
import { parseFloatText, parseIntText } from "../../../../python/number-parsing.ts";
import { divide, multiply, power } from "../../../../python/operators.ts";
import { repr, toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";

/** Python's `float(value)`, or `undefined` where the value is no number. An application's decimal type counts by its text. */
function toFloat(value: unknown): number | undefined {
  if (isNumeric(value)) return toDouble(value);
  requireDefined(value);
  if (value instanceof Bytes) return parseFloatText(latin1(value));
  return isStr(value) || !(isIterable(value) || value instanceof EngineObject)
    ? parseFloatText(toText(value))
    : undefined;
}

/** The int that `direction` rounds a number to. */
function toInt(value: Numeric, direction: (value: number) => number): Int {
  const exact = magnitude(value);
  if (typeof exact === "bigint") return exact;
  if (!Number.isFinite(exact)) fail(`${repr(exact)} cannot be made an integer`);
  const whole = direction(exact);
  return Number.isSafeInteger(whole) ? whole + 0 : int(BigInt(whole));
}

export const filter_abs: Builtin = {
  type: '(number: Numeric | Marked<"text">) => number',
  help: "Without its sign",
  run(value) {
    if (typeof value === "number") return Math.abs(value);
    if (value instanceof Float) return new Float(Math.abs(value.value));
    if (value instanceof EngineObject && value.unary) return value.unary("abs");
    const exact = magnitude(numberArgument(value));
    return exact < 0 ? negateNumber(exact) : exact;
  },
};

export const filter_int: Builtin = {
  usage: "default=0, base=10",
  type: "<D = number>(value: Text, fallback?: D, base?: Numeric) => number | D",
  help: "An int, or `default`. A fraction is dropped. Base 0 follows a `0x`, `0o` or `0b` prefix",
  params: ["default?", "base?"],
  run(value, fallback = 0, base = 10) {
    if (isNumeric(value)) return Number.isNaN(value) ? fallback : toInt(value, Math.trunc);
    const exact = isStr(value) && isIntegral(base) ? parseIntText(value.toString(), Number(base)) : undefined;
    if (exact !== undefined) return exact;
    const approximate = toFloat(value) ?? Number.NaN;
    return Number.isFinite(approximate) ? toInt(approximate, Math.trunc) : fallback;
  },
};

export const filter_float: Builtin = {
  usage: "default=0.0",
  type: "<D = number>(value: Text, fallback?: D) => number | D",
  help: "A float, or `default` if the value is no number",
  params: ["default?"],
  run(value, fallback = float(0)) {
    const number = toFloat(value);
    return number === undefined ? fallback : float(number);
  },
};

export const filter_round: Builtin = {
  usage: 'precision=0, method="common"',
  type: '(number: Numeric, precision?: Numeric, method?: "common" | "ceil" | "floor") => number',
  help: 'Rounded half to even, or by `"ceil"` or `"floor"`',
  params: ["precision?", "method?"],
  run(value, precision = 0, method = "common") {
    const way = toText(method);
    if (way === "common") return roundNumber(numberArgument(value), precision === null ? null : intArgument(precision));
    if (way !== "ceil" && way !== "floor") fail("the method of 'round' must be 'common', 'ceil' or 'floor'");
    const scale = power(10, precision);
    return divide(toInt(multiply(numberArgument(value), scale) as Numeric, Math[way]), scale);
  },
};

const SIZE_PREFIXES = "KMGTPEZY";

export const filter_filesizeformat: Builtin = {
  usage: "binary=false",
  type: "(size: Numeric | string, binary?: unknown) => string",
  help: "A number of bytes as `1.5 MB`, or `1.4 MiB`",
  params: ["binary?"],
  run(value, binary = false) {
    const bytes = toFloat(value) ?? failType("a number of bytes", value);
    const base = isTruthy(binary) ? 1024 : 1000;
    if (bytes < base) return bytes === 1 ? "1 Byte" : `${toInt(bytes, Math.trunc)} Bytes`;
    let rank = 0;
    let ceiling = BigInt(base * base);
    for (; !(bytes < ceiling) && rank < SIZE_PREFIXES.length - 1; rank++) ceiling *= BigInt(base);
    const prefix = SIZE_PREFIXES.charAt(rank);
    const unit = base === 1024 ? `${prefix}iB` : `${prefix.replace("K", "k")}B`;
    return `${fixedText((base * bytes) / Number(ceiling), 1)} ${unit}`;
  },
};
