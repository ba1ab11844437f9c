import { diagnostic } from "../../../core/errors/diagnostics.ts";
import { TemplateSyntaxError } from "../../../core/errors/errors.ts";
import type { Source, Span } from "../../../core/errors/source.ts";
import { syntaxError } from "../../../core/errors/trace.ts";
import { hintOn } from "./hints.ts";
import type { Recovery } from "./recovery.ts";
import { describeToken, describeType, type Token, type TokenType } from "./tokens.ts";

/** The parser's cursor over a template's tokens. Comments are not among them. */
export class TokenStream {
  /** The text that the tokens come from. */
  readonly source: Source;
  #tokens: readonly Token[];
  readonly #recovery: Recovery | undefined;
  readonly #eof: Token;
  #index = 0;
  /** The next token to be consumed. */
  current: Token;
  /** The last token that was consumed. */
  previous: Token;

  /** @internal */
  constructor(source: Source, tokens: readonly Token[], recovery?: Recovery) {
    this.#recovery = recovery;
    this.source = source;
    this.#tokens = tokens;
    // As in Jinja, an unexpected end is reported on the line where the last token starts.
    const { start, end } = tokens.at(-1) ?? { start: 0, end: 0 };
    this.#eof = { type: "eof", value: "", start, end };
    this.current = this.look(0);
    this.previous = this.current;
  }

  /** The token that lies `distance` past the current one. */
  look(distance = 1): Token {
    const token = this.#tokens[this.#index + distance] ?? this.#eof;
    return token.type === "invalid" ? this.#failInvalid(token) : token;
  }

  /** Consumes the current token and returns it. */
  next(): Token {
    const consumed = this.current;
    const token = this.#tokens[++this.#index] ?? this.#eof;
    if (token.type === "invalid") this.#failInvalid(token);
    this.previous = consumed;
    this.current = token;
    return consumed;
  }

  /** Whether the current token has this type and, where given, this value. */
  test(type: TokenType, value?: string): boolean {
    return this.current.type === type && (value === undefined || this.current.value === value);
  }

  /** Consumes the current token if it passes `test`. */
  skipIf(type: TokenType, value?: string): boolean {
    if (this.current.type !== type || (value !== undefined && this.current.value !== value)) return false;
    this.next();
    return true;
  }

  /** Consumes the current token, which must pass `test`. */
  expect(type: TokenType, value?: string): Token {
    if (this.test(type, value)) return this.next();
    this.reportUnexpected(value === undefined ? describeType(type) : `'${value}'`);
    const { end } = this.previous;
    return { type, value: value ?? "", start: end, end };
  }

  /** Raises a syntax error that says what should have come in place of the current token. */
  unexpected(expected: string): never {
    this.fail(this.#describeUnexpected(expected), this.current, TemplateSyntaxError, "unexpected-token");
  }

  /** Raises a syntax error, by default at the current token. */
  fail(reason: string, span: Span = this.current, kind = TemplateSyntaxError, code = "syntax"): never {
    if (this.#recovery) this.#recovery.abandonTag(diagnostic(code, reason, span));
    throw syntaxError(reason, this.source, span, kind);
  }

  /**
   * Like `fail`, but a parser that recovers goes on with the tag.
   * @internal
   */
  report(code: string, reason: string, span: Span = this.current): void {
    if (!this.#recovery) this.fail(reason, span);
    this.#recovery.report(diagnostic(code, reason, span));
  }

  /** @internal */
  reportUnexpected(expected: string): void {
    this.report("unexpected-token", this.#describeUnexpected(expected));
  }

  /**
   * An error in the current tag has been reported, so a list should not wait for its closing bracket.
   * @internal
   */
  get isTagBroken(): boolean {
    return this.#recovery?.isTagBroken ?? false;
  }

  /**
   * From a token, by default the last one consumed, to the end of that last one.
   * @internal
   */
  spanFrom({ start }: Token = this.previous): Span {
    return { start, end: Math.max(start, this.previous.end) };
  }

  /**
   * Makes these the next tokens, as if the text had them.
   * @internal
   */
  insert(tokens: readonly Token[]): void {
    this.#tokens = this.#tokens.toSpliced(Math.min(this.#index, this.#tokens.length), 0, ...tokens);
    this.current = this.look(0);
  }

  #describeUnexpected(expected: string): string {
    return `expected ${expected}, got ${describeToken(this.current)}${hintOn(this.previous.value, this.current.value)}`;
  }

  #failInvalid(token: Token): never {
    this.fail(token.value, token, TemplateSyntaxError, "invalid-token");
  }
}
