import { unitCount } from "./native-strings.ts";
import type { TextIndex } from "./render.ts";
import { active, reserveItems } from "./render.ts";
import { SHORT_TEXT, scanned } from "./texts.ts";

/** Python counts, slices and orders text by code point; JavaScript does so by UTF-16 unit. */

const SURROGATE = /[\ud800-\udfff]/;

/** Whether offsets and code points differ in this text. Engines answer at once for Latin-1 text. */
export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(scanned(text));
}

export function codePoints(text: string): string[] {
  reserveItems(text.length);
  return hasSurrogates(text) ? [...text] : text.split("");
}

const STRIDE = 32;
const MAX_INDEXES = 8;

function makeIndex(text: string): TextIndex {
  if (!SURROGATE.test(text)) return { text, length: text.length, offsets: undefined };
  const offsets: number[] = [];
  let length = 0;
  for (let offset = 0; offset < text.length; length++) {
    if (length % STRIDE === 0) offsets.push(offset);
    offset += widthAt(text, offset);
  }
  return { text, length, offsets };
}

function indexFor(text: string): TextIndex {
  scanned(text);
  if (active.serial === 0) return makeIndex(text);
  active.textIndexes ??= [];
  const recent = active.textIndexes;
  const place = recent.findIndex((known) => known.text === text);
  const index = recent[place] ?? makeIndex(text);
  // The very same string compares at once, and an equal one only by reading it.
  index.text = text;
  if (place !== 0) {
    recent.splice(place < 0 ? MAX_INDEXES - 1 : place, 1);
    recent.unshift(index);
  }
  return index;
}

export function codePointLength(text: string): number {
  const units = unitCount(text);
  if (units > SHORT_TEXT) return indexFor(text).length;
  return SURROGATE.test(text) ? makeIndex(text).length : units;
}

/** The code points from `start` up to `end`, neither of them negative. */
export function sliceCodePoints(text: string, start: number, end = Infinity): string {
  if (unitCount(text) <= SHORT_TEXT) {
    return SURROGATE.test(text) ? text.slice(advance(text, 0, start), advance(text, 0, end)) : text.slice(start, end);
  }
  const { offsets } = indexFor(text);
  if (!offsets) return text.slice(start, end);
  const offsetOf = (at: number): number => advance(text, offsets[Math.floor(at / STRIDE)] ?? text.length, at % STRIDE);
  return text.slice(offsetOf(start), offsetOf(end));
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
  const shared = Math.min(scanned(a).length, scanned(b).length);
  let offset = 0;
  while (offset < shared && a.charCodeAt(offset) === b.charCodeAt(offset)) offset++;
  if (offset === shared) return a.length - b.length;
  return (a.codePointAt(offset) as number) - (b.codePointAt(offset) as number);
}
