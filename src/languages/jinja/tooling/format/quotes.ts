export type Quote = '"' | "'";

/** The string literal with these quotes, unless it holds one of them. */
export function requote(literal: string, quote: Quote): string {
  const body = literal.slice(1, -1);
  if (literal[0] === quote || body.includes(quote)) return literal;
  const unescaped = body.replace(/\\(.)/gs, (written, char) => (char === literal[0] ? char : written));
  return quote + unescaped + quote;
}

/** Escapes and apostrophes, which are skipped; line breaks; and quotes, with the `name=` of an attribute. */
const MARKS = /\\.|(?<=\p{L})'(?=\p{L})|([\r\n])|(\w=)?(["'])/gu;

/** Follows which quotes are open in the text between tags: those of attributes, and of strings in scripts or data. */
export class OpenQuotes {
  #open: { readonly quote: string; readonly isAttribute: boolean }[] = [];

  has(quote: Quote): boolean {
    return this.#open.some((open) => open.quote === quote);
  }

  read(text: string): void {
    for (const [, lineBreak, name, quote] of text.matchAll(MARKS)) {
      // Only an attribute goes on over lines. Any other quote that is still open was probably prose.
      if (lineBreak && !this.#open[0]?.isAttribute) this.#open = [];
      if (!quote) continue;
      const depth = this.#open.findIndex((open) => open.quote === quote);
      if (depth >= 0) this.#open.length = depth;
      else this.#open.push({ quote, isAttribute: name !== undefined });
    }
  }
}
