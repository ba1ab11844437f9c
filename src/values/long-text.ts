import { active, SHORT_TEXT } from "./render.ts";

/**
 * `rewrite(text)`, where that treats each code point by itself. A sandbox takes a long text a slice at a time, since
 * one call of `replace` or `toUpperCase` can take many times the text's memory and cannot be stopped.
 */
export function rewriteChars(text: string, rewrite: (text: string) => string): string {
  return text.length > SHORT_TEXT && active.meter ? active.meter.inSlices(text, rewrite) : rewrite(text);
}

/** Replaces each match of a global pattern that matches one character at a time. */
export function replaceChars(text: string, pattern: RegExp, replacer: (char: string) => string): string {
  return rewriteChars(text, (slice) => slice.replace(pattern, replacer));
}

/** A copy for a cache to keep. A slice of a string would keep all of that string alive. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
