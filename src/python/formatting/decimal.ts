import { fail } from "../../core/errors/errors.ts";
import { Float, float, floatText, int, isIntegral, type Numeric } from "../../core/values/numbers.ts";
import { repeatText } from "../../core/values/texts.ts";
import { bitLength, divideHalfEven, powerOfTen, toFraction } from "../exact.ts";

// Python rounds half to even on the exact binary value. `toFixed` and `Math.round` send every tie upwards.

/** No double has a digit other than zero further than this from the decimal point. */
const MAX_PLACES = 1074;

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/**
 * `size * 10 ** places` to the nearest integer, or NaN where doubles cannot prove the answer. Below 2^40 the product is
 * off by at most 2^-14, which cannot carry it across a tie that is 0.001 away.
 */
function scaleQuickly(size: number, places: number): number {
  const scaled = size * (POWERS_OF_TEN[places] ?? Number.NaN);
  const nearest = Math.round(scaled);
  return scaled < 1e12 && Math.abs(scaled - nearest) < 0.499 ? nearest : Number.NaN;
}

/** A tie lies halfway between two multiples of `10 ** -places`, and so is a multiple of `2 ** -(places + 1)`. */
function suitsToFixed(size: number, places: number): boolean {
  return size < 1e21 && places >= 0 && places <= 20 && !Number.isInteger(size * 2 ** (places + 1));
}

/** The digits of `size * 10 ** places`, rounded to an integer. */
function scaledDigits(size: number, places: number): string {
  const quick = scaleQuickly(size, places);
  if (quick >= 0) return `${quick}`;
  if (suitsToFixed(size, places)) return `${BigInt(size.toFixed(places).replace(".", ""))}`;
  const exactPlaces = Math.min(Math.abs(places), MAX_PLACES);
  const [top, bottom] = toFraction(size);
  const scale = powerOfTen(exactPlaces);
  if (places < 0) return `${divideHalfEven(top, bottom * scale)}`;
  return divideHalfEven(top * scale, bottom) + repeatText("0", places - exactPlaces);
}

/** Python's `'%.Nf' % value`. */
export function fixedText(value: number, digits: number): string {
  if (!Number.isFinite(value)) return floatText(value);
  const size = Math.abs(value);
  const isNearTie = Number.isNaN(scaleQuickly(size, digits));
  const text =
    isNearTie && suitsToFixed(size, digits) ? size.toFixed(digits) : withPoint(scaledDigits(size, digits), digits);
  return isNegative(value) ? `-${text}` : text;
}

function withPoint(scaled: string, places: number): string {
  const all = scaled.length > places ? scaled : scaled.padStart(places + 1, "0");
  return places === 0 ? all : `${all.slice(0, -places)}.${all.slice(-places)}`;
}

/** The first `places + 1` significant digits, as `d.ddd`, and the power of ten that goes with them. */
function scientific(size: number, places: number): [mantissa: string, exponent: number] {
  // Enough digits that no double rounds up to the next power of ten.
  const exponent = Number(size.toExponential(30).split("e")[1]);
  const digits = scaledDigits(size, places - exponent).padEnd(places + 1, "0");
  const fraction = places === 0 ? "" : `.${digits.slice(1, places + 1)}`;
  return [digits.charAt(0) + fraction, exponent + digits.length - places - 1];
}

function withExponent(mantissa: string, exponent: number): string {
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}

/** The `g` notation. Without a type, as in `{:.3}`, one of the digits is kept for after the point. */
function generalText(size: number, precision: number, keepsZeros: boolean, isUntyped: boolean): string {
  const [mantissa, exponent] = scientific(size, precision - 1);
  const isFixed = exponent >= -4 && exponent < (isUntyped ? precision - 1 : precision);
  let text = isFixed ? fixedText(size, precision - 1 - exponent) : mantissa;
  if (!keepsZeros && text.includes(".")) {
    let end = text.length;
    while (text[end - 1] === "0") end--;
    text = text.slice(0, text[end - 1] === "." ? end - 1 : end);
  }
  if (!isFixed) return withExponent(text, exponent);
  return isUntyped && !text.includes(".") ? `${text}.0` : text;
}

/** A float without its sign, in the notation that `type` names: one of `eEfFgG`, or none. `alternate` is the `#` flag. */
export function floatDigits(size: number, type: string, precision: number | undefined, alternate: boolean): string {
  const places = precision ?? 6;
  let text: string;
  if (type === "f" || type === "F") text = fixedText(size, places);
  else if (!Number.isFinite(size) || (type === "" && precision === undefined)) text = floatText(size);
  else if (type === "e" || type === "E") text = withExponent(...scientific(size, places));
  else text = generalText(size, places || 1, alternate, type === "");
  if (alternate && !text.includes(".")) text = text.replace(/^\d+/, "$&.");
  return type === "E" || type === "F" || type === "G" ? text.toUpperCase() : text;
}

/** Python's `round`: an int where `digits` is `null`, and otherwise of the same type as `value`. */
export function roundNumber(value: Numeric, digits: number | null): Numeric {
  if (isIntegral(value)) return roundInteger(typeof value === "boolean" ? Number(value) : value, digits ?? 0);
  const double = value instanceof Float ? value.value : (value as number);
  if (!Number.isFinite(double)) return digits === null ? fail(`${floatText(double)} cannot be an integer`) : double;
  const places = Math.max(-MAX_PLACES, Math.min(digits ?? 0, MAX_PLACES));
  const size = Math.abs(double);
  const quick = scaleQuickly(size, places);
  const rounded =
    quick >= 0 ? quick / (POWERS_OF_TEN[places] as number) : Number(`${scaledDigits(size, places)}e${-places}`);
  if (rounded === Infinity) fail("the rounded value is too large for a float");
  const signed = isNegative(double) ? -rounded : rounded;
  if (digits !== null) return float(signed);
  return Number.isSafeInteger(signed) ? signed + 0 : BigInt(signed);
}

function roundInteger(value: Numeric, digits: number): Numeric {
  if (digits >= 0) return value;
  const whole = BigInt(value as number | bigint);
  const bits = bitLength(whole);
  if (-digits > bits) return 0;
  const unit = powerOfTen(-digits);
  const sign = whole < 0n ? -1n : 1n;
  return int(sign * divideHalfEven(sign * whole, unit) * unit);
}
