import { type Diagnostic, diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Span } from "../../../core/errors/source.ts";
import { ParseError, type Token, type Tokenizer, type TokenType } from "./lexer.ts";
import { type AnyNode, type KindName, type Node, nodes } from "./tree.ts";

/** The lowest layer of the parser: tokens, the ends of tags, and errors. Extensions call its methods by these names. */
export class TokenReader {
  readonly tokens: Tokenizer;
  /** @internal */
  readonly diagnostics: Diagnostic[] = [];
  peeked: Token | null = null;
  /** The last tag ended with `-`. */
  dropLeadingWhitespace = false;
  /** @internal */
  protected readonly recovers: boolean;
  /**
   * The end of the last token that was taken.
   * @internal
   */
  protected end = 0;

  constructor(tokens: Tokenizer, recovers = false) {
    this.tokens = tokens;
    this.recovers = recovers;
  }

  nextToken(withWhitespace = false): Token | null {
    let token = this.peeked ?? this.tokens.nextToken();
    this.peeked = null;
    while (!withWhitespace && token?.type === "whitespace") token = this.tokens.nextToken();
    if (token) this.end = token.end;
    return token;
  }

  peekToken(): Token | null {
    if (this.peeked) return this.peeked;
    const { end } = this;
    this.peeked = this.nextToken();
    this.end = end;
    return this.peeked;
  }

  pushToken(token: Token | null): void {
    if (this.peeked) throw new Error("pushToken: only one token can be put back");
    this.peeked = token;
  }

  skip(type: TokenType): boolean {
    return this.peekToken()?.type === type && this.nextToken() !== null;
  }

  skipValue(type: TokenType, value: string): boolean {
    return this.peekToken()?.value === value && this.skip(type);
  }

  skipSymbol(name: string): boolean {
    return this.skipValue("symbol", name);
  }

  expect(type: TokenType): Token {
    if (this.peekToken()?.type !== type) throw this.expected(type);
    return this.nextToken() as Token;
  }

  /** Without `name`, it first takes the tag's name. */
  advanceAfterBlockEnd(name?: string): Token {
    const tag = name || this.expect("symbol").value;
    return this.#endTag("block-end", `block end in ${tag} statement`);
  }

  advanceAfterVariableEnd(): void {
    this.#endTag("variable-end", "variable end");
  }

  #endTag(type: TokenType, description: string): Token {
    const token = this.peekToken();
    if (token?.type === type) {
      this.nextToken();
      if (token.value[0] === "-") this.dropLeadingWhitespace = true;
    } else {
      this.report(this.expected(description));
      this.leaveTag();
    }
    return token as Token;
  }

  /** For extensions. `lineno` and `colno` count from 0, and are those of the next token by default. */
  fail(message: string, lineno?: number, colno?: number): never {
    throw this.error(message, lineno, colno);
  }

  error(message: string, lineno?: number, colno = 0): Error {
    if (lineno === undefined) return new ParseError("invalid-tag", message, this.here());
    const start = this.tokens.startOfLine(lineno) + colno;
    return new ParseError("invalid-tag", message, { start, end: start + 1 });
  }

  /** @internal */
  protected here(): Span {
    return this.peekToken() ?? { start: this.end, end: this.end };
  }

  /** @internal */
  protected expected(what: string): ParseError {
    const token = this.peekToken();
    if (!token) return new ParseError("unexpected-end", `expected ${what}, got end of file`, this.here());
    return new ParseError("unexpected-token", `expected ${what}, got ${token.value}`, token);
  }

  /**
   * Throws, unless the parser recovers. One place gets one diagnostic.
   * @internal
   */
  protected report(error: ParseError): void {
    if (!this.recovers) throw error;
    if (this.diagnostics.at(-1)?.start !== error.start)
      this.diagnostics.push(diagnostic(error.code, error.message, error));
  }

  /** @internal */
  protected leaveTag(): void {
    if (this.tokens.in_code) this.tokens.leaveTag(this.end);
    this.end = this.tokens.index;
    this.peeked = null;
  }

  /**
   * A node with the line and column of `at`, whose span runs from there to the last token taken.
   * @internal
   */
  protected node<T extends Node = AnyNode>(kind: KindName, at: Token | Node, a?: unknown, b?: unknown, c?: unknown): T {
    const node = new nodes[kind](at.lineno, at.colno, a, b, c);
    node.start = at.start;
    node.end = Math.max(at.start, this.end);
    return node as T;
  }
}
