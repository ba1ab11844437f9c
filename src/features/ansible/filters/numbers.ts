import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { type Float, float, type Numeric, toDouble } from "../../../core/values/numbers.ts";
import { numberArgument } from "../../../python/arguments.ts";
import { raiseNumber } from "../../../python/arithmetic.ts";
import { roundNumber } from "../../../python/formatting/decimal.ts";
import { formatValue } from "../../../python/formatting/spec.ts";
import { repr, toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { decimalLog, naturalLog, refinePower } from "../algorithms/logarithms.ts";
import { type Builtins, subjectText } from "./arguments.ts";

function double(value: unknown): number {
  return toDouble(numberArgument(value));
}

function finite(result: number, operation: string): number | Float {
  return Number.isFinite(result) ? float(result) : fail(`the ${operation} has no finite value`);
}

const log: Builtin = {
  params: ["base?"],
  run(value, base = Math.E) {
    const [x, radix] = [double(value), double(base)];
    return finite(radix === 10 ? decimalLog(x) : naturalLog(x) / naturalLog(radix || Number.NaN), "logarithm");
  },
};

function power(base: number, exponent: number): Numeric {
  const result = raiseNumber(float(base), float(exponent));
  return Number.isInteger(exponent) ? result : float(refinePower(Number(result), base, exponent));
}

const root: Builtin = {
  params: ["base?"],
  run(value, base = 2) {
    const [x, degree] = [double(value), double(base)];
    return degree === 2
      ? finite(Math.sqrt(x), "root")
      : power(x, 1 / (degree || fail("there is no root of degree zero")));
  },
};

/** Each is 1024 times the one before. */
const UNITS = "BKMGTPEZY";

function unitIndex(unit: string): number {
  const index = UNITS.indexOf(unit.charAt(0).toUpperCase());
  return index >= 0 ? index : fail(`${repr(unit)} is no unit of size; they start with ${[...UNITS].join(", ")}`);
}

const humanReadable: Builtin = {
  params: ["isbits?", "unit?"],
  run(value, isBits = false, unit = null) {
    const size = double(value);
    const fitting = [...UNITS].findLastIndex((_, index) => index === 0 || size >= 2 ** (10 * index));
    const index = unit === null ? fitting : unitIndex(toText(unit));
    const word = isTruthy(isBits) ? "bits" : "Bytes";
    const amount = formatValue(float(size / 2 ** (10 * index)), ".2f");
    return `${amount} ${index === 0 ? word : UNITS.charAt(index) + word.charAt(0)}`;
  },
};

const humanToBytes: Builtin = {
  params: ["default_unit?", "isbits?"],
  run(value, defaultUnit = null, isBits = false) {
    const [, digits, unit = toText(defaultUnit ?? "B")] =
      /^(\d+(?:\.\d*)?|\.\d+)\s*([a-z]+)?$/i.exec(subjectText(value).trim()) ?? fail(`${repr(value)} is not a size`);
    const [letter, word] = isTruthy(isBits) ? ["b", "bit"] : ["B", "byte"];
    if (unit.length > 1 && unit[1] !== letter && !unit.toLowerCase().includes(word)) {
      fail(`${repr(unit)} is no unit of ${word}s; write it as in 'M${letter}' or 'M'`);
    }
    return roundNumber(float(Number(digits) * 2 ** (10 * unitIndex(unit))), null);
  },
};

export const NUMBER_FILTERS: Builtins = {
  human_readable: humanReadable,
  human_to_bytes: humanToBytes,
  log,
  pow: { params: ["y"], run: (value, exponent) => power(double(value), double(exponent)) },
  root,
};

const nan: Builtin = { run: Number.isNaN };

export const NUMBER_TESTS: Builtins = { isnan: nan, nan };
