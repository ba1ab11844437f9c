import { type Int, int } from "../core/values/numbers.ts";
import { dissected, joinText, replaceMatches } from "../core/values/texts.ts";
import { parseBigInt } from "./exact.ts";
import { unicodePattern } from "./strings/unicode.ts";
import { stripSpace } from "./whitespace.ts";

const DECIMAL_DIGIT = /* @__PURE__ */ unicodePattern("\\p{Nd}");
const FOREIGN_DIGIT = /* @__PURE__ */ unicodePattern("(?!\\d)\\p{Nd}", "g");
const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
const PREFIX_BASES: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };
/** Python refuses more, since reading them takes quadratic time unless the base is a power of two. */
const MAX_DIGITS = 4300;

/** Unicode keeps the digits of each script together and in order. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) as number;
  let zero = code;
  while (DECIMAL_DIGIT().test(String.fromCodePoint(zero - 1))) zero--;
  return `${(code - zero) % 10}`;
}

/** A numeral in lower case with ASCII digits and no space around it. */
function normalize(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: whitespace to `strip`, but not around a number
  if (/[\x1c-\x1f\u212a]/.test(dissected(text))) return "";
  return replaceMatches(stripSpace(text), FOREIGN_DIGIT(), asciiDigit).toLowerCase();
}

/** Python's `float(text)`, or `undefined` where that is an error. */
export function parseFloatText(text: string): number | undefined {
  const numeral = normalize(text).replace(/(?<=\d)_(?=\d)/g, "");
  if (FLOAT.test(numeral)) return Number(numeral);
  if (/^[+-]?inf(inity)?$/.test(numeral)) return numeral.startsWith("-") ? -Infinity : Infinity;
  return /^[+-]?nan$/.test(numeral) ? Number.NaN : undefined;
}

/** Python's `int(text, base)`, or `undefined` where that is an error. Base 0 goes by the prefix. */
export function parseIntText(text: string, base: number): Int | undefined {
  if (base === 10 && /^-?\d{1,15}$/.test(text)) return Number(text) + 0;
  const numeral = normalize(text);
  const unsigned = numeral.replace(/^[+-]/, "");
  const prefixBase = PREFIX_BASES[unsigned.slice(0, 2)];
  const radix = base === 0 ? (prefixBase ?? 10) : base;
  const grouped = radix === prefixBase ? unsigned.replace(/^.._?/, "") : unsigned;
  if (radix < 2 || radix > 36 || !/^\w+$/.test(grouped) || /^_|__|_$/.test(grouped)) return undefined;
  const digits = Array.from(grouped.replaceAll("_", ""), (digit) => Number.parseInt(digit, radix));
  const size = digits.some(Number.isNaN) ? undefined : fromDigits(digits, radix);
  return size === undefined ? undefined : int(numeral.startsWith("-") ? -size : size);
}

function fromDigits(digits: readonly number[], radix: number): bigint | undefined {
  const bits = Math.log2(radix);
  if (!Number.isInteger(bits) && digits.length > MAX_DIGITS) return undefined;
  if (Number.isInteger(bits))
    return parseBigInt(`0b${joinText(digits, "", (digit) => digit.toString(2).padStart(bits, "0"))}`, 1);
  return digits.reduce((total, digit) => total * BigInt(radix) + BigInt(digit), 0n);
}
