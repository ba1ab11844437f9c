import { fail } from "../core/errors/errors.ts";
import { Float, float, int, isIntegral, type Numeric, toDouble } from "../core/values/numbers.ts";
import { active } from "../core/values/render.ts";
import { bitLength, fromFraction, toFraction } from "./exact.ts";

/** One operator on each representation of a number. */
interface NumberOperator {
  /** May be inexact on ints, as long as an inexact result is not a safe integer. */
  onDoubles(a: number, b: number): number;
  onBigInts(a: bigint, b: bigint): bigint;
}

export const ADD: NumberOperator = { onDoubles: (a, b) => a + b, onBigInts: (a, b) => a + b };
export const SUBTRACT: NumberOperator = { onDoubles: (a, b) => a - b, onBigInts: (a, b) => a - b };
export const MULTIPLY: NumberOperator = { onDoubles: (a, b) => a * b, onBigInts: (a, b) => a * b };

/** The remainder takes the sign of the divisor. */
export const MODULO: NumberOperator = {
  onDoubles(a, b) {
    const rest = a % nonZero(b);
    if (rest === 0) return b < 0 ? -0 : 0;
    return rest < 0 === b < 0 ? rest : rest + b;
  },
  onBigInts(a, b) {
    const rest = a % nonZero(b);
    return rest === 0n || rest < 0n === b < 0n ? rest : rest + b;
  },
};

export const FLOOR_DIVIDE: NumberOperator = {
  onDoubles(a, b) {
    // Flooring `a / b` would go wrong where that rounds up to a whole number, as in `1 // 0.1`.
    const rest = a % nonZero(b);
    const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
    if (quotient === 0) return 0 * (a / b);
    const floor = Math.floor(quotient);
    return quotient - floor > 0.5 ? floor + 1 : floor;
  },
  onBigInts: (a, b) => (a - MODULO.onBigInts(a, b)) / b,
};

function nonZero<T extends number | bigint>(divisor: T): T {
  return divisor === 0 || divisor === 0n ? fail("division by zero") : divisor;
}

function toBigInt(value: Numeric): bigint {
  return BigInt(value as number | bigint | boolean);
}

/** Ints stay exact, moving to `bigint` where they must; one float makes the result a float. */
export function calculate(operator: NumberOperator, a: Numeric, b: Numeric): Numeric {
  if (!isIntegral(a) || !isIntegral(b)) return float(operator.onDoubles(toDouble(a), toDouble(b)));
  if (Number.isSafeInteger(a) && Number.isSafeInteger(b)) {
    const result = operator.onDoubles(a as number, b as number);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  const [left, right] = [toBigInt(a), toBigInt(b)];
  active.meter?.reserveBits(bitLength(left) + bitLength(right));
  return int(operator.onBigInts(left, right));
}

export function divideNumbers(a: Numeric, b: Numeric): number | Float {
  if ((typeof a !== "bigint" && typeof b !== "bigint") || !isIntegral(a) || !isIntegral(b)) {
    return float(toDouble(a) / nonZero(toDouble(b)));
  }
  const [left, right] = [toBigInt(a), nonZero(toBigInt(b))];
  active.meter?.reserveBits(bitLength(left) + bitLength(right));
  return finiteFloat(fromFraction(left, right));
}

export function raiseNumber(base: Numeric, exponent: Numeric): Numeric {
  if (isIntegral(base) && isIntegral(exponent) && Number(exponent) >= 0) {
    const whole = toBigInt(base);
    if (whole > 1n || whole < -1n) active.meter?.reserveBits(bitLength(whole) * Number(exponent));
    return int(whole ** toBigInt(exponent));
  }
  const [x, y] = [toDouble(base), toDouble(exponent)];
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return float(1);
  if (!Number.isFinite(x) || !Number.isFinite(y)) return float(x ** y);
  if (x === 0 && y < 0) fail("zero cannot be raised to a negative power");
  if (x < 0 && !Number.isInteger(y)) fail("a fractional power of a negative number is not a real number");
  return finiteFloat(roundedPower(x, y));
}

/** Past this the exact fraction is too long to be worth it. */
const MAX_EXACT_EXPONENT = 1100;

/** JavaScript's `**` can be off in the last digit, even for `10 ** -5`, where C's `pow` is not. */
function roundedPower(x: number, y: number): number {
  if (y === 0.5) return Math.sqrt(x + 0);
  if (x === 0 || !Number.isInteger(y) || Math.abs(y) > MAX_EXACT_EXPONENT) return x ** y;
  const [numerator, denominator] = toFraction(x);
  const times = BigInt(Math.abs(y));
  active.meter?.spend((bitLength(numerator) + bitLength(denominator)) * Math.abs(y));
  const [top, bottom] = [numerator ** times, denominator ** times];
  return y < 0 ? fromFraction(bottom, top) : fromFraction(top, bottom);
}

function finiteFloat(value: number): number | Float {
  return Number.isFinite(value) ? float(value) : fail("the result is too large for a float");
}

export function negateNumber(value: Numeric): Numeric {
  if (value instanceof Float) return new Float(-value.value);
  if (typeof value !== "bigint") return 0 - Number(value);
  active.meter?.reserveBits(bitLength(value));
  return -value;
}
