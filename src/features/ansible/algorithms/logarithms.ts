import { spend } from "../../../core/values/render.ts";
import { bitLength, fromFraction, toFraction } from "../../../python/exact.ts";

// JavaScript's `Math.log` and `**` are often off in the last digit where C's are not, and `27|root(3)|int` must be 3.
// So these work in fixed point with digits to spare, and round once.

const PLACES = 160n;
const ONE = 1n << PLACES;

/** The logarithm of a ratio between a half and two, by the series of the inverse hyperbolic tangent. */
function logOfRatio(top: bigint, bottom: bigint): bigint {
  spend(100);
  const z = ((top - bottom) * ONE) / (top + bottom);
  const square = (z * z) / ONE;
  let sum = 0n;
  for (let term = z, divisor = 1n; term !== 0n; term = (term * square) / ONE, divisor += 2n) sum += term / divisor;
  return 2n * sum;
}

function fixedLog(x: number): bigint {
  const [top, bottom] = toFraction(x);
  const shift = BigInt(bitLength(top) - bitLength(bottom));
  const ratio = shift < 0n ? logOfRatio(top << -shift, bottom) : logOfRatio(top, bottom << shift);
  return ratio + shift * logOfRatio(2n, 1n);
}

function isOrdinary(x: number): boolean {
  return x > 0 && x < Infinity && x !== 1;
}

export function naturalLog(x: number): number {
  return isOrdinary(x) ? fromFraction(fixedLog(x), ONE) : Math.log(x);
}

export function decimalLog(x: number): number {
  return isOrdinary(x) ? fromFraction(fixedLog(x), fixedLog(10)) : Math.log10(x);
}

/** Corrects a close estimate of `base ** exponent` by one step of Newton's method. */
export function refinePower(estimate: number, base: number, exponent: number): number {
  if (!isOrdinary(estimate) || !isOrdinary(base)) return estimate;
  const [top, bottom] = toFraction(exponent);
  const error = (fixedLog(base) * top) / bottom - fixedLog(estimate);
  const [numerator, denominator] = toFraction(estimate);
  return fromFraction(numerator * (ONE + error), denominator * ONE);
}
