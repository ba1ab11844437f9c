import { active } from "./render.ts";

const SLICE_LENGTH = 16_384;

/**
 * `rewrite(text)`, where that treats each code point by itself. A sandbox gets a long text a slice at a time, since
 * one call of `replace` or `toUpperCase` can take many times the text's memory and cannot be stopped.
 */
export function rewriteChars(text: string, rewrite: (text: string) => string): string {
  if (text.length <= SLICE_LENGTH || !active.meter) return rewrite(text);
  const { meter } = active;
  meter.reserveText(text.length);
  let result = "";
  for (let start = 0, end = 0; start < text.length; start = end) {
    end += (text.codePointAt(start + SLICE_LENGTH - 1) ?? 0) > 0xffff ? SLICE_LENGTH + 1 : SLICE_LENGTH;
    meter.spend(SLICE_LENGTH >> 4);
    result += rewrite(text.slice(start, end));
    meter.checkText(result.length, 0);
  }
  return result;
}

/** Replaces each match of a global pattern that matches one character at a time. */
export function replaceChars(text: string, pattern: RegExp, replacer: (char: string) => string): string {
  return rewriteChars(text, (slice) => slice.replace(pattern, replacer));
}

/** A copy for a cache to keep. A slice of a string would keep all of that string alive. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
