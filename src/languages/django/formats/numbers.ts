import { isStr } from "../../../core/values/markup.ts";
import { settled } from "../../../core/values/maybe-promise.ts";
import { type Int, int, isNumeric } from "../../../core/values/numbers.ts";
import { parseFloatText, parseIntText } from "../../../python/number-parsing.ts";
import { stripSpace } from "../../../python/whitespace.ts";
import { type Context, languageOf, supportOf } from "../runtime/context.ts";
import { ENGLISH_FORMATS, type Formats } from "./locale.ts";

/** A longer number is not written out in full. */
export const MAX_DIGITS = 200;

/** Python's `int(value)`, or `undefined` where that is an error. */
export function toInt(value: unknown): Int | undefined {
  if (Number.isSafeInteger(value) || typeof value === "bigint") return value as Int;
  if (isStr(value)) return parseIntText(value.toString(), 10);
  return isNumeric(settled(value)) && Number.isFinite(Number(value))
    ? int(BigInt(Math.trunc(Number(value))))
    : undefined;
}

/** Python's `float(value)`, or `undefined` where that is an error. */
export function toFloat(value: unknown): number | undefined {
  if (isStr(value)) return parseFloatText(value.toString());
  return isNumeric(settled(value)) ? Number(value) : undefined;
}

/** `digits` times ten to the `exponent`. */
export interface Decimal {
  readonly isNegative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

/** Python's `Decimal(text)`, for a finite number. */
export function parseDecimal(written: string): Decimal | undefined {
  const text = /^[\d.-]*$/.test(written)
    ? written
    : stripSpace(written)
        .replaceAll("_", "")
        .replace(/\p{Nd}/gu, (digit) => `${parseIntText(digit, 10)}`);
  const [, sign, whole = "", fraction = "", exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (whole === "" && fraction === "") return undefined;
  const digits = (whole + fraction).replace(/^0+(?=\d)/, "");
  return { isNegative: sign === "-", digits, exponent: Number(exponent) - fraction.length };
}

export function isHuge({ digits, exponent }: Decimal): boolean {
  return digits.length + Math.abs(exponent) > MAX_DIGITS;
}

export function decimalText({ isNegative, digits, exponent }: Decimal): string {
  const sign = isNegative ? "-" : "";
  if (exponent >= 0) return sign + digits + "0".repeat(exponent);
  const padded = digits.padStart(1 - exponent, "0");
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

/** To this many places, with a half going away from zero. Zero has no sign. */
export function roundHalfUp({ isNegative, digits, exponent }: Decimal, places: number): Decimal {
  const dropped = -places - exponent;
  let kept = digits + "0".repeat(Math.max(0, -dropped));
  if (dropped > 0) {
    kept = digits.slice(0, -dropped) || "0";
    if ((digits.at(-dropped) ?? "0") >= "5") kept = String(BigInt(kept) + 1n);
  }
  const isZero = !/[1-9]/.test(kept);
  return { isNegative: isNegative && !isZero, digits: isZero ? "0" : kept, exponent: -places };
}

/** The text of a float without its exponent, unless that would be huge. */
export function positional(text: string): string {
  const decimal = text.includes("e") ? parseDecimal(text) : undefined;
  if (!decimal) return text;
  return isHuge(decimal) ? text : decimalText(decimal);
}

export function formatsOf(context: Context): Formats {
  if (context.session.language === null) return ENGLISH_FORMATS;
  const support = supportOf(context, languageOf(context));
  return support.formats ?? support.refuse("formats of dates and numbers", "formats");
}

/** Puts the current language's separators into a number's text. */
export function formatNumber(text: string, context: Context, groups = context.session.settings.groupsDigits): string {
  if (!groups && !text.includes(".")) return text;
  // Each kind of English has a decimal point.
  const support = supportOf(context, languageOf(context));
  if (!groups && support.isEnglish && !support.formats) return text;
  const formats = formatsOf(context);
  if (!groups && formats.DECIMAL_SEPARATOR === ".") return text;
  const [, sign, whole = "", rest = ""] = /^(-?)(\d*)(.*)$/s.exec(text) ?? [];
  return sign + (groups ? grouped(whole, formats) : whole) + rest.replace(".", () => formats.DECIMAL_SEPARATOR);
}

export function grouped(digits: string, { NUMBER_GROUPING, THOUSAND_SEPARATOR }: Formats): string {
  const sizes = [NUMBER_GROUPING].flat();
  const groups: string[] = [];
  for (let end = digits.length, size = 0; end > 0; end -= size) {
    size = sizes.shift() || size;
    if (size <= 0) size = end;
    groups.push(digits.slice(Math.max(0, end - size), end));
  }
  return groups.reverse().join(THOUSAND_SEPARATOR);
}
