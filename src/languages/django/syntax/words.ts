import { isSpaceAt, skipSpace } from "../../../python/whitespace.ts";
import { partOf, type Word } from "./lexer.ts";
import type { Name } from "./tree.ts";

export const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'`;

/** Cuts at whitespace outside quotes. */
export function splitWords(contents: Word): Word[] {
  const { text } = contents;
  const words: Word[] = [];
  /** A quote that is not closed once is not closed later either, so the rest is searched only once for it. */
  let unclosed = "";

  const skipUnquoted = (from: number, stopsAtQuote: boolean): number => {
    let offset = from;
    while (offset < text.length && !isSpaceAt(text, offset) && !(stopsAtQuote && isQuoteAt(text, offset))) offset++;
    return offset;
  };
  /** Gives `from` where no whole string starts there. */
  const skipString = (from: number): number => {
    const quote = text.charAt(from);
    if (!isQuoteAt(text, from) || unclosed.includes(quote)) return from;
    for (let offset = from + 1; offset < text.length; offset += text[offset] === "\\" ? 2 : 1) {
      if (text[offset] === quote) return offset + 1;
    }
    unclosed += quote;
    return from;
  };

  for (let start = skipSpace(text, 0); start < text.length; ) {
    const firstQuote = skipUnquoted(start, true);
    let end = firstQuote;
    for (let next = skipString(end); next > end; next = skipString(end)) end = skipUnquoted(next, true);
    // In a word without a whole string, a quote is a character like any other.
    if (end === firstQuote) end = skipUnquoted(end, false);
    words.push(partOf(contents, start, end));
    start = skipSpace(text, end);
  }
  return words;
}

function isQuoteAt(text: string, offset: number): boolean {
  return text[offset] === '"' || text[offset] === "'";
}

export function nameOf({ text, start, end }: Word): Name {
  return { name: text, start, end };
}

/** Takes `as name` off the end of `words`. */
export function takeTarget(words: Word[]): Name | undefined {
  return words.at(-2)?.text === "as" ? nameOf(words.splice(-2)[1] as Word) : undefined;
}
