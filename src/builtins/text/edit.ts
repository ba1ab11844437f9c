import { fail } from "../../errors/errors.ts";
import { codePointLength, codePoints } from "../../values/code-points.ts";
import { align } from "../../values/formatting/fields.ts";
import { active, reserveItems, reserveText, spend } from "../../values/render.ts";
import { isSpaceAt, skipSpace, skipSpaceBack, stripSpace } from "../../values/whitespace.ts";

// Python's ways of cutting and changing text, on plain strings. A negative `count` or `limit` means no limit.

export type Side = "both" | "start" | "end";

/** Removes whitespace, or any of `chars`, from the ends. */
export function strip(text: string, chars: string | null, side: Side): string {
  if (chars !== null) return stripChars(text, chars, side);
  if (side === "both") return stripSpace(text);
  const start = side === "end" ? 0 : skipSpace(text, 0);
  return text.slice(start, side === "start" ? text.length : skipSpaceBack(text, text.length, start));
}

/** Up to this many ASCII characters are searched faster than a set of them is made. */
const FEW_ASCII = /^[\0-\x7f]{0,32}$/;

function stripChars(text: string, chars: string, side: Side): string {
  const isFew = FEW_ASCII.test(chars);
  const units = isFew ? text : codePoints(text);
  const set = isFew ? undefined : new Set(codePoints(chars));
  const isStripped = (unit: string): boolean => (set ? set.has(unit) : chars.includes(unit));
  let start = 0;
  let end = units.length;
  if (side !== "end") while (start < end && isStripped(units[start] as string)) start++;
  if (side !== "start") while (end > start && isStripped(units[end - 1] as string)) end--;
  return typeof units === "string" ? units.slice(start, end) : units.slice(start, end).join("");
}

/** How often `part` occurs without overlap. Empty text occurs around each character. */
export function countText(text: string, part: string): number {
  if (part === "") return codePointLength(text) + 1;
  let count = 0;
  for (let found = text.indexOf(part); found >= 0; found = text.indexOf(part, found + part.length)) count++;
  spend(count);
  return count;
}

export function replaceText(text: string, old: string, replacement: string, count: number): string {
  if (active.meter) {
    const times = Math.min(countText(text, old), count < 0 ? Infinity : count);
    reserveText(text.length + times * (replacement.length - old.length));
  }
  if (old === "") return interleave(text, replacement, count);
  let result = "";
  let copied = 0;
  for (let left = count; left !== 0; left--) {
    const found = text.indexOf(old, copied);
    if (found < 0) break;
    result += text.slice(copied, found) + replacement;
    copied = found + old.length;
  }
  return copied === 0 ? text : result + text.slice(copied);
}

function interleave(text: string, inserted: string, count: number): string {
  const chars = [...codePoints(text), ""];
  return chars.map((char, index) => (count < 0 || index < count ? inserted + char : char)).join("");
}

/** Adds one piece of a text that is being cut up. */
function addPiece(pieces: string[], piece: string): void {
  pieces.push(piece);
  active.meter?.checkItems(pieces.length, 1);
}

/** Cuts at each `separator`, or at each run of whitespace, at most `limit` times from the left. */
export function split(text: string, separator: string | null, limit: number): string[] {
  if (separator === null) return splitWords(text, limit);
  if (separator === "") fail("the separator is empty");
  if (limit < 0 || limit >= text.length) {
    if (active.meter) reserveItems(countText(text, separator) + 1);
    return text.split(separator);
  }
  const pieces: string[] = [];
  let start = 0;
  while (pieces.length < limit) {
    const found = text.indexOf(separator, start);
    if (found < 0) break;
    addPiece(pieces, text.slice(start, found));
    start = found + separator.length;
  }
  pieces.push(text.slice(start));
  return pieces;
}

function splitWords(text: string, limit: number): string[] {
  const words: string[] = [];
  for (let start = skipSpace(text, 0); start < text.length; ) {
    let end = words.length === limit ? text.length : start + 1;
    while (end < text.length && !isSpaceAt(text, end)) end++;
    addPiece(words, text.slice(start, end));
    start = skipSpace(text, end);
  }
  return words;
}

/** The mirror image of a text, unit by unit: mirroring it again mends the surrogate pairs. */
function mirror(text: string): string {
  reserveItems(text.length);
  return text.split("").reverse().join("");
}

/** A longer needle makes JavaScript's `lastIndexOf` quadratic, where its `indexOf` is not. */
const SHORT_NEEDLE = 16;

export function lastIndexOf(text: string, part: string): number {
  if (part.length <= SHORT_NEEDLE) return text.lastIndexOf(part);
  const found = mirror(text).indexOf(mirror(part));
  return found < 0 ? -1 : text.length - found - part.length;
}

/** Like `split`, from the right. */
export function splitFromEnd(text: string, separator: string | null, limit: number): string[] {
  return split(mirror(text), separator && mirror(separator), limit)
    .map(mirror)
    .reverse();
}

export function splitLines(text: string, keepEnds: boolean): string[] {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python ends a line at these
  const lineEnd = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/g;
  const lines: string[] = [];
  let start = 0;
  for (let found = lineEnd.exec(text); found; found = lineEnd.exec(text)) {
    addPiece(lines, text.slice(start, keepEnds ? lineEnd.lastIndex : found.index));
    start = lineEnd.lastIndex;
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

/** Where the padding is uneven, an odd width puts the extra character on the left. */
export function center(text: string, width: number, fill: string): string {
  const length = codePointLength(text);
  if (width <= length) return text;
  return align(width % 2 === 1 && length % 2 === 0 ? fill + text : text, width, fill, "^");
}

/** Pads with zeros, after any sign. */
export function zeroFill(text: string, width: number): string {
  const signLength = /^[-+]/.test(text) ? 1 : 0;
  return text.slice(0, signLength) + align(text.slice(signLength), width - signLength, "0", ">");
}

export function expandTabs(text: string, tabSize: number): string {
  spend(text.length);
  let result = "";
  let column = 0;
  for (const char of text) {
    if (char === "\t") {
      const gap = tabSize > 0 ? tabSize - (column % tabSize) : 0;
      active.meter?.checkText(result.length + gap, gap);
      result += " ".repeat(gap);
      column += gap;
    } else {
      result += char;
      column = char === "\n" || char === "\r" ? 0 : column + 1;
    }
  }
  return result;
}
