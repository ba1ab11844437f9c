import { fail } from "../../core/errors/errors.ts";
import { codePointLength, codePoints } from "../../core/values/code-points.ts";
import { cut, unitCount } from "../../core/values/native-strings.ts";
import { active, reserveItems, reserveText, spend } from "../../core/values/render.ts";
import { align } from "../formatting/fields.ts";
import { findLastText, findText, LONGEST_FORWARD_NEEDLE } from "../search.ts";
import { isSpaceAt, skipSpace, skipSpaceBack, stripSpace } from "../whitespace.ts";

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
  const set = FEW_ASCII.test(chars) ? undefined : new Set(codePoints(chars));
  const isStripped = (char: string): boolean => {
    spend(1);
    return set ? set.has(char) : chars.includes(char);
  };
  const widthAt = (offset: number): number => ((text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1);
  let start = 0;
  let end = text.length;
  while (side !== "end" && start < end && isStripped(text.slice(start, start + widthAt(start))))
    start += widthAt(start);
  while (side !== "start" && end > start && isStripped(text.slice(end - widthAt(end - 2), end)))
    end -= widthAt(end - 2);
  return text.slice(start, end);
}

/** How often `part` occurs without overlap. Empty text occurs around each character. */
export function countText(text: string, part: string): number {
  if (part === "") return codePointLength(text) + 1;
  let count = 0;
  for (let found = findText(text, part); found >= 0; found = findText(text, part, found + part.length)) {
    if (++count % 1024 === 0) spend(1024);
  }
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
    const found = findText(text, old, copied);
    if (found < 0) break;
    spend(1);
    result += cut(text, copied, found) + replacement;
    copied = found + unitCount(old);
  }
  return copied === 0 ? text : result + cut(text, copied);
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

/** Up to this length, a loop has ended before the engine's own `split` has started. */
const SHORT_SPLIT = 48;

/** Cuts at each `separator`, or at each run of whitespace, at most `limit` times from the left. */
export function split(text: string, separator: string | null, limit: number): string[] {
  if (separator === null) return splitWords(text, limit);
  if (separator === "") fail("the separator is empty");
  if (limit < 0 && unitCount(text) > SHORT_SPLIT && separator.length <= LONGEST_FORWARD_NEEDLE) {
    if (active.meter) reserveItems(countText(text, separator) + 1);
    return text.split(separator);
  }
  const pieces: string[] = [];
  let start = 0;
  while (pieces.length !== limit) {
    const found = findText(text, separator, start);
    if (found < 0) break;
    addPiece(pieces, cut(text, start, found));
    start = found + unitCount(separator);
  }
  pieces.push(cut(text, start));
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

/** Like `split`, from the right. */
export function splitFromEnd(text: string, separator: string | null, limit: number): string[] {
  if (separator === null) return splitWordsFromEnd(text, limit);
  if (separator === "") fail("the separator is empty");
  const pieces: string[] = [];
  let end = text.length;
  while (pieces.length !== limit) {
    const found = findLastText(text, separator, end);
    if (found < 0) break;
    addPiece(pieces, text.slice(found + separator.length, end));
    end = found;
  }
  pieces.push(text.slice(0, end));
  return pieces.reverse();
}

function splitWordsFromEnd(text: string, limit: number): string[] {
  const words: string[] = [];
  for (let end = skipSpaceBack(text, text.length); end > 0; ) {
    let start = words.length === limit ? 0 : end - 1;
    while (start > 0 && !isSpaceAt(text, start - 1)) start--;
    addPiece(words, text.slice(start, end));
    end = skipSpaceBack(text, start);
  }
  return words.reverse();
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
