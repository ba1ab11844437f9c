import type { Source } from "../../../core/errors/source.ts";
import { splitLines } from "../../../core/errors/source.ts";
import { syntaxError } from "../../../core/errors/trace.ts";
import { tokenize } from "./lexer.ts";
import type { SyntaxOptions } from "./options.ts";
import type { Token } from "./tokens.ts";

/** A token with its line, as `Environment.lex` gives it. */
export interface NumberedToken extends Token {
  readonly lineno: number;
}

/** The tokens of a source as it is written. Throws at the first text that is no token. */
export function lex(source: Source, syntax: SyntaxOptions): NumberedToken[] {
  let [lineno, counted] = [1, 0];
  return tokenize(source.text, syntax).map((token) => {
    if (token.type === "invalid") throw syntaxError(token.value, source, token);
    lineno += splitLines(source.text.slice(counted, token.start)).length - 1;
    counted = token.start;
    return Object.assign(token, { lineno });
  });
}
