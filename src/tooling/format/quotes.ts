export type Quote = '"' | "'";

/** The string literal with these quotes, unless it holds one of them. */
export function requote(literal: string, quote: Quote): string {
  const body = literal.slice(1, -1);
  if (literal[0] === quote || body.includes(quote)) return literal;
  const unescaped = body.replace(/\\(.)/gs, (written, char) => (char === literal[0] ? char : written));
  return quote + unescaped + quote;
}

/** The quote of the HTML attribute that is open at the end of one line's `text`, given the one open at its start. */
export function openAttributeQuote(text: string, atStart: string | undefined): string | undefined {
  let open = atStart;
  for (const [, equals, quote] of text.matchAll(/(=?)(["'])/g)) {
    if (open === quote) open = undefined;
    else if (equals) open ??= quote;
  }
  return open;
}
