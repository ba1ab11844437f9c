import { unitCount } from "./native-strings.ts";
import { reserveItems, scan } from "./render.ts";

/** Python counts, slices and orders text by code point; JavaScript does so by UTF-16 unit. */

const SURROGATE = /[\ud800-\udfff]/;

/** Whether offsets and code points differ in this text. Engines answer at once for Latin-1 text. */
export function hasSurrogates(text: string): boolean {
  scan(text);
  return SURROGATE.test(text);
}

export function codePoints(text: string): string[] {
  reserveItems(text.length);
  return hasSurrogates(text) ? [...text] : text.split("");
}

export function codePointLength(text: string): number {
  if (!hasSurrogates(text)) return unitCount(text);
  let length = 0;
  for (let offset = 0; offset < text.length; length++) offset += widthAt(text, offset);
  return length;
}

/** The code points from `start` up to `end`, neither of them negative. */
export function sliceCodePoints(text: string, start: number, end = Infinity): string {
  if (!hasSurrogates(text)) return text.slice(start, end);
  const from = advance(text, 0, start);
  return text.slice(from, advance(text, from, end - start));
}

function advance(text: string, from: number, count: number): number {
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--) offset += widthAt(text, offset);
  return offset;
}

function widthAt(text: string, offset: number): number {
  return (text.codePointAt(offset) as number) > 0xffff ? 2 : 1;
}

export function compareText(a: string, b: string): number {
  scan(a);
  scan(b);
  const shared = Math.min(a.length, b.length);
  let offset = 0;
  while (offset < shared && a.charCodeAt(offset) === b.charCodeAt(offset)) offset++;
  if (offset === shared) return a.length - b.length;
  return (a.codePointAt(offset) as number) - (b.codePointAt(offset) as number);
}
