import { TemplateSyntaxError } from "../../../errors/errors.ts";
import type { Source, Span } from "../../../errors/source.ts";
import { syntaxError } from "../../../errors/trace.ts";
import { hintOn } from "./hints.ts";
import { describeToken, describeType, type Token, type TokenType } from "./tokens.ts";

/** The parser's cursor over a template's tokens. Comments are not among them. */
export class TokenStream {
  readonly source: Source;
  readonly #tokens: readonly Token[];
  readonly #eof: Token;
  #index = 0;
  #current: Token;
  #previous: Token;

  /** @internal */
  constructor(source: Source, tokens: readonly Token[]) {
    this.source = source;
    this.#tokens = tokens;
    // As in Jinja, an unexpected end is reported on the line where the last token starts.
    const { start, end } = tokens.at(-1) ?? { start: 0, end: 0 };
    this.#eof = { type: "eof", value: "", start, end };
    this.#current = this.look(0);
    this.#previous = this.#current;
  }

  /** The next token to be consumed. */
  get current(): Token {
    return this.#current;
  }

  /** The last token that was consumed. */
  get previous(): Token {
    return this.#previous;
  }

  /** The token that lies `distance` past the current one. */
  look(distance = 1): Token {
    const token = this.#tokens[this.#index + distance] ?? this.#eof;
    return token.type === "invalid" ? this.fail(token.value, token) : token;
  }

  /** Consumes the current token and returns it. */
  next(): Token {
    this.#previous = this.#current;
    this.#current = this.look();
    this.#index++;
    return this.#previous;
  }

  /** Whether the current token has this type and, where given, this value. */
  test(type: TokenType, value?: string): boolean {
    return this.#current.type === type && (value === undefined || this.#current.value === value);
  }

  /** Consumes the current token if it passes `test`. */
  skipIf(type: TokenType, value?: string): boolean {
    const matches = this.test(type, value);
    if (matches) this.next();
    return matches;
  }

  /** Consumes the current token, which must pass `test`. */
  expect(type: TokenType, value?: string): Token {
    return this.test(type, value)
      ? this.next()
      : this.unexpected(value === undefined ? describeType(type) : `'${value}'`);
  }

  /** Raises a syntax error that says what should have come in place of the current token. */
  unexpected(expected: string): never {
    const advice = hintOn(this.#previous.value, this.#current.value);
    this.fail(`expected ${expected}, got ${describeToken(this.#current)}${advice}`);
  }

  /** Raises a syntax error, by default at the current token. */
  fail(reason: string, span: Span = this.#current, kind = TemplateSyntaxError): never {
    throw syntaxError(reason, this.source, span, kind);
  }
}
