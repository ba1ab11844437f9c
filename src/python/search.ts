import { indexIn, unitCount } from "../core/values/native-strings.ts";
import { reserveText, spend } from "../core/values/render.ts";

// Searching text in linear time. JavaScript's own methods take the product of both lengths for some long needles.

export const LONGEST_FORWARD_NEEDLE = 250;
const LONGEST_BACKWARD_NEEDLE = 8;

/** The first offset, from `from` on, at which `part` stands in `text`; or -1. */
export function findText(text: string, part: string, from = 0): number {
  return unitCount(part) <= LONGEST_FORWARD_NEEDLE ? indexIn(text, part, from) : search(text, part, from, 1);
}

/** The last offset at which `part` stands in `text` before `end`; or -1. */
export function findLastText(text: string, part: string, end = text.length): number {
  if (part.length > end) return -1;
  return part.length <= LONGEST_BACKWARD_NEEDLE
    ? text.lastIndexOf(part, end - part.length)
    : search(text, part, end - 1, -1);
}

/** Knuth, Morris and Pratt's search, in either direction. */
function search(text: string, part: string, from: number, stride: 1 | -1): number {
  const { length } = part;
  if (length > text.length) return -1;
  reserveText(length * 2);
  const first = stride > 0 ? 0 : length - 1;
  // How much of a match of each length is left when the next character does not fit.
  const fallbacks = new Int32Array(length + 1);
  const extend = (matched: number, code: number): number => {
    for (let kept = matched; ; kept = fallbacks[kept] as number) {
      if (part.charCodeAt(first + stride * kept) === code) return kept + 1;
      if (kept === 0) return 0;
    }
  };
  for (let size = 1; size < length; size++) {
    fallbacks[size + 1] = extend(fallbacks[size] as number, part.charCodeAt(first + stride * size));
  }
  for (let offset = from, matched = 0; offset >= 0 && offset < text.length; offset += stride) {
    if (offset % 4096 === 4095) spend(1024);
    matched = extend(matched, text.charCodeAt(offset));
    if (matched === length) return stride > 0 ? offset - length + 1 : offset;
  }
  return -1;
}
