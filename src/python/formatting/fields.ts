import { fail } from "../../core/errors/errors.ts";
import { codePointLength } from "../../core/values/code-points.ts";
import type { Int } from "../../core/values/numbers.ts";
import { appendText, repeatText, replaceChars } from "../../core/values/texts.ts";
import { digitsOf } from "../exact.ts";
import { codeEscape, repr, toText } from "../text.ts";

// What `%` and `str.format` share in laying out one value.

/** `text` widened to `width` code points: at the left for `"<"`, in the middle for `"^"`, and otherwise at the right. */
export function align(text: string, width: number, fill: string, side: string): string {
  const missing = width > 0 ? width - codePointLength(text) : 0;
  if (missing <= 0) return text;
  const before = side === "<" ? 0 : side === "^" ? Math.floor(missing / 2) : missing;
  return appendText(repeatText(fill, before) + text, repeatText(fill, missing - before));
}

/** Python's `str`, `repr` or `ascii`, by its first letter. */
export function convert(value: unknown, conversion: string): string {
  if (conversion === "s") return toText(value);
  if (conversion === "r") return repr(value);
  if (conversion !== "a") fail(`unknown conversion '!${conversion}'; use !s, !r or !a`);
  return replaceChars(repr(value), /[^\0-\x7f]/gu, codeEscape);
}

/** The base that a type such as `x` names. */
export function radixOf(type: string): number {
  if (type === "x" || type === "X") return 16;
  return type === "o" ? 8 : type === "b" ? 2 : 10;
}

/** An integer without its sign, in the base that `type` names. */
export function integerDigits(value: Int, type: string): string {
  const size = value < 0 ? -value : value;
  const digits = Number.isSafeInteger(size) ? size.toString(radixOf(type)) : digitsOf(BigInt(size), radixOf(type));
  return type === "X" ? digits.toUpperCase() : digits;
}

/** Python's `chr`. */
export function characterOf(code: Int): string {
  return code >= 0 && code <= 0x10ffff ? String.fromCodePoint(Number(code)) : fail(`${code} is not a code point`);
}
