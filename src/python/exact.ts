import { active, spend } from "../core/values/render.ts";

/** Big integers, and exact fractions for results that must be rounded only once. Their work is charged here. */

const MANTISSA_BITS = 53;
const MIN_EXPONENT = -1074;

export function bitLength(value: bigint): number {
  const hex = (value < 0n ? -value : value).toString(16);
  spend(hex.length >> 4);
  return (hex.length - 1) * 4 + 32 - Math.clz32(Number.parseInt(hex.charAt(0), 16));
}

export function digitsOf(value: bigint, radix = 10): string {
  const digits = value.toString(radix);
  spend(digits.length);
  return digits;
}

/** Reads a numeral whose characters stand for at most this many bits each. */
export function parseBigInt(numeral: string, bitsPerCharacter: number): bigint {
  active.meter?.reserveBits((numeral.length - "0x".length) * bitsPerCharacter);
  return BigInt(numeral);
}

export function powerOfTen(exponent: number): bigint {
  spend(exponent);
  return 10n ** BigInt(exponent);
}

/** A finite double as `[numerator, denominator]` in lowest terms. */
export function toFraction(value: number): [bigint, bigint] {
  let scaled = value;
  let shift = 0n;
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  spend(Math.abs(Math.log2(Math.abs(value) || 1)));
  return [BigInt(scaled), 1n << shift];
}

/** The nearest integer to a fraction whose parts are not negative; a tie goes to the even one. */
export function divideHalfEven(numerator: bigint, denominator: bigint): bigint {
  if (active.meter) spend((bitLength(numerator) + bitLength(denominator)) >> 4);
  const quotient = numerator / denominator;
  const twiceRest = (numerator % denominator) * 2n;
  return twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The nearest double to a fraction. */
export function fromFraction(numerator: bigint, denominator: bigint): number {
  if (denominator < 0n) return -fromFraction(numerator, -denominator);
  if (numerator < 0n) return -fromFraction(-numerator, denominator);
  const scale = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [numerator << BigInt(-exponent), denominator] : [numerator, denominator << BigInt(exponent)];

  const estimate = bitLength(numerator) - bitLength(denominator);
  const [top, bottom] = scale(estimate);
  const exponent = Math.max(estimate + (top >= bottom ? 1 : 0) - MANTISSA_BITS, MIN_EXPONENT);
  return Number(divideHalfEven(...scale(exponent))) * powerOfTwo(exponent);
}

/** `2 ** exponent` is not exact in every engine. */
function powerOfTwo(exponent: number): number {
  if (exponent >= 0) return Number(1n << BigInt(exponent));
  const half = Math.floor(-exponent / 2);
  return 1 / powerOfTwo(half) / powerOfTwo(-exponent - half);
}
