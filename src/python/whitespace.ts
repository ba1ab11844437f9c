import { indexIn, trimmed, unitAt, unitCount } from "../core/values/native-strings.ts";

/** Python's whitespace but for `\n` and `\r`, as the inside of a character class. */
export const INLINE_SPACE = "\\t\\v\\f\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";
/** All of Python's whitespace, likewise. JavaScript's `\s` differs at U+001C to U+001F, U+0085 and U+FEFF. */
export const SPACE: string = `\\n\\r${INLINE_SPACE}`;

const IS_SPACE = new RegExp(`[${SPACE}]`);

export function isSpaceAt(text: string, offset: number): boolean {
  const code = unitAt(text, offset);
  if (code <= 32) return code >= 28 || (code >= 9 && code <= 13);
  return code > 126 && IS_SPACE.test(text.charAt(offset));
}

/** The offset of the first character at or after `from` that is not whitespace. */
export function skipSpace(text: string, from: number): number {
  let offset = from;
  while (offset < text.length && isSpaceAt(text, offset)) offset++;
  return offset;
}

/** The offset just past the last character before `from` that is not whitespace, and no lower than `limit`. */
export function skipSpaceBack(text: string, from: number, limit = 0): number {
  let offset = from;
  while (offset > limit && isSpaceAt(text, offset - 1)) offset--;
  return offset;
}

/** JavaScript's `trim` leaves these on. */
function isPythonSpaceOnly(code: number): boolean {
  return (code >= 0x1c && code <= 0x1f) || code === 0x85;
}

/** Python's `strip()`. JavaScript's is much the quicker, and so is used wherever the two agree. */
export function stripSpace(text: string): string {
  const rest = trimmed(text);
  const length = unitCount(rest);
  const tookTooMuch = length !== unitCount(text) && indexIn(text, "\ufeff") >= 0;
  const tookTooLittle =
    length > 0 && (isPythonSpaceOnly(unitAt(rest, 0)) || isPythonSpaceOnly(unitAt(rest, length - 1)));
  if (!tookTooMuch && !tookTooLittle) return rest;
  const start = skipSpace(text, 0);
  return text.slice(start, skipSpaceBack(text, text.length, start));
}
