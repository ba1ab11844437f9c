import type { Span } from "../../../core/errors/source.ts";
import { tokenize } from "../syntax/lexer.ts";
import { DEFAULT_SYNTAX } from "../syntax/options.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Token } from "../syntax/tokens.ts";
import type { Expression } from "../syntax/tree.ts";

/** Expressions inside a tag of the extension's own making: the values of arguments, and defaults. */

const END = "end of value";

/** The tokens of a `{{ }}`, for `parseEmbedded`. */
export function embedded(output: readonly Token[]): Token[] {
  return output
    .slice(1)
    .map((token) => (token.type === "variable_end" ? { ...token, type: "operator", value: END } : token));
}

/** The same for an expression that the lexer has taken for text. */
export function embeddedAt(text: string, { start, end }: Span, recovers: boolean): Token[] {
  const place = (offset: number): number => Math.min(start + offset - "{{ ".length, end);
  const tokens = tokenize(`{{ ${text.slice(start, end)} }}`, DEFAULT_SYNTAX, recovers);
  return embedded(tokens.map((token) => ({ ...token, start: place(token.start), end: place(token.end) })));
}

export function parseEmbedded(parser: Parser): Expression {
  const value = parser.parseExpression();
  if (!parser.stream.skipIf("operator", END)) parser.stream.unexpected("the end of the value");
  return value;
}

/** A tag as the parser knows them. Its name is none that a template can spell. */
export function tagTokens(name: Token, inner: readonly Token[], end: number): Token[] {
  const { start } = name;
  return [
    { type: "block_begin", value: "", start, end: start },
    name,
    ...inner,
    { type: "block_end", value: ">", start: end, end },
  ];
}
