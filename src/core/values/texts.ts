import { active, spend } from "./render.ts";

/**
 * Ways to walk and build text that keep within a sandbox's limits. A built-in that works through these, and through
 * collections.ts, needs no charges of its own.
 */

/** Less text is paid for by the step that reads it. */
export const SHORT_TEXT = 256;

/** Text for a quick pass, such as a search or a comparison. */
export function scanned(text: string): string {
  const { meter } = active;
  if (meter && text.length > SHORT_TEXT) meter.read(text);
  return text;
}

/** Text for work that cannot be stopped, and may make a value of each character. `weight` is the steps for each. */
export function dissected(text: string, weight = 1): string {
  spend(text.length * weight);
  return text;
}

export function charactersOf(text: string): Iterable<string> {
  return active.meter ? stepwise(text, 1) : text;
}

export function matchesIn(text: string, pattern: RegExp, weight = 1): Iterable<RegExpExecArray> {
  const matches = scanned(text).matchAll(pattern);
  return active.meter ? stepwise(matches, weight) : matches;
}

function* stepwise<T>(items: Iterable<T>, weight: number): Generator<T> {
  for (const item of items) {
    spend(weight);
    yield item;
  }
}

export function appendText(text: string, piece: string): string {
  active.meter?.checkText(text.length + piece.length, piece.length);
  return text + piece;
}

export function repeatText(text: string, count: number): string {
  active.meter?.reserveText(text.length * count);
  return text.repeat(count);
}

/** Stops as soon as the result would be too long. */
export function joinText<T>(items: readonly T[], separator: string, textOf: (item: T) => string): string {
  const { meter } = active;
  let text = "";
  for (let index = 0; index < items.length; index++) {
    const part = textOf(items[index] as T);
    text = index === 0 ? part : text + separator + part;
    meter?.checkText(text.length, separator.length + part.length);
  }
  return text;
}

/** For values that JavaScript prints as the template would. */
export function joinPlain(items: readonly unknown[], separator: string): string {
  return active.meter ? joinText(items, separator, String) : items.join(separator);
}

export function replaceMatches(
  text: string,
  pattern: RegExp,
  replacer: (match: string, group: string) => string,
): string {
  const { meter } = active;
  if (!meter) return text.replace(pattern, replacer);
  let { length } = text;
  return text.replace(pattern, (match, group) => {
    const replacement = replacer(match, group);
    length += replacement.length - match.length;
    meter.checkText(length, replacement.length);
    return replacement;
  });
}

/**
 * `rewrite(text)`, where that treats each code point by itself. A sandbox takes a long text a slice at a time, since
 * one call of `replace` or `toUpperCase` can take many times the text's memory and cannot be stopped.
 */
export function rewriteChars(text: string, rewrite: (text: string) => string): string {
  return active.meter && text.length > SHORT_TEXT ? active.meter.inSlices(text, rewrite) : rewrite(text);
}

/** Replaces each match of a global pattern that matches one character at a time. */
export function replaceChars(text: string, pattern: RegExp, replacer: (char: string) => string): string {
  return rewriteChars(text, (slice) => replaceMatches(slice, pattern, replacer));
}

/** A copy for a cache to keep. A slice of a string would keep all of that string alive. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
