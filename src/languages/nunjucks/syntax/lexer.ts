import type { Diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Span } from "../../../core/errors/source.ts";

export interface Tags {
  readonly blockStart?: string | undefined;
  readonly blockEnd?: string | undefined;
  readonly variableStart?: string | undefined;
  readonly variableEnd?: string | undefined;
  readonly commentStart?: string | undefined;
  readonly commentEnd?: string | undefined;
}

export interface SyntaxOptions {
  readonly tags?: Tags | undefined;
  /** Drops the first line break after a block tag. */
  readonly trimBlocks?: boolean | undefined;
  /** Drops the whitespace from the start of a line up to a block tag. */
  readonly lstripBlocks?: boolean | undefined;
}

export const TOKEN_TYPES = {
  TOKEN_STRING: "string",
  TOKEN_WHITESPACE: "whitespace",
  TOKEN_DATA: "data",
  TOKEN_BLOCK_START: "block-start",
  TOKEN_BLOCK_END: "block-end",
  TOKEN_VARIABLE_START: "variable-start",
  TOKEN_VARIABLE_END: "variable-end",
  TOKEN_COMMENT: "comment",
  TOKEN_LEFT_PAREN: "left-paren",
  TOKEN_RIGHT_PAREN: "right-paren",
  TOKEN_LEFT_BRACKET: "left-bracket",
  TOKEN_RIGHT_BRACKET: "right-bracket",
  TOKEN_LEFT_CURLY: "left-curly",
  TOKEN_RIGHT_CURLY: "right-curly",
  TOKEN_OPERATOR: "operator",
  TOKEN_COMMA: "comma",
  TOKEN_COLON: "colon",
  TOKEN_TILDE: "tilde",
  TOKEN_PIPE: "pipe",
  TOKEN_INT: "int",
  TOKEN_FLOAT: "float",
  TOKEN_BOOLEAN: "boolean",
  TOKEN_NONE: "none",
  TOKEN_SYMBOL: "symbol",
  TOKEN_SPECIAL: "special",
  TOKEN_REGEX: "regex",
} as const;

export type TokenType = (typeof TOKEN_TYPES)[keyof typeof TOKEN_TYPES];

export interface RegexParts {
  readonly body: string;
  readonly flags: string;
}

export interface Token extends Span {
  readonly type: TokenType;
  /** A `regex` holds `RegexParts` instead, which extensions expect. */
  readonly value: string;
  /** Both count from 0. */
  readonly lineno: number;
  readonly colno: number;
}

/** Ends the parsing of one tag. */
export class ParseError extends Error implements Diagnostic {
  readonly code: string;
  readonly start: number;
  readonly end: number;

  constructor(code: string, message: string, { start, end }: Span) {
    super(message);
    this.code = code;
    this.start = start;
    this.end = end;
  }
}

const PUNCTUATION: Readonly<Record<string, TokenType>> = {
  "(": "left-paren",
  ")": "right-paren",
  "[": "left-bracket",
  "]": "right-bracket",
  "{": "left-curly",
  "}": "right-curly",
  ",": "comma",
  ":": "colon",
  "~": "tilde",
  "|": "pipe",
};
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r" };
const SPACE = /[ \n\t\r\u00a0]+/y;
const WORD = /[^ \n\t\r\u00a0()[\]{}%*+\-~/#,:|.<>=!]+/y;
const OPERATOR = /[=!]==?|[<>]=|\/\/|\*\*|./y;
const FRACTION = /\.\d*/y;
const REGEX = /r\/.*?(?<!\\)\/[gimy]*/sy;
const LINE_BREAK = /\r?\n/y;

type Delimiters = Readonly<Record<`${"BLOCK" | "VARIABLE" | "COMMENT"}_${"START" | "END"}`, string>>;

/** Gives one token at a time, since an extension may read the text itself. Its members have the names that they use. */
export class Tokenizer {
  readonly str: string;
  readonly tags: Delimiters;
  index = 0;
  in_code = false;
  readonly #options: SyntaxOptions;
  /** Finds the next delimiter that matters in text. */
  readonly #delimiter: RegExp;
  #inBlock = false;
  #line = 0;
  #lineStart = 0;
  #nextBreak: number;

  constructor(text: string, options: SyntaxOptions = {}) {
    const { tags } = options;
    this.str = text;
    this.#options = options;
    this.#nextBreak = text.indexOf("\n");
    this.tags = {
      BLOCK_START: tags?.blockStart || "{%",
      BLOCK_END: tags?.blockEnd || "%}",
      VARIABLE_START: tags?.variableStart || "{{",
      VARIABLE_END: tags?.variableEnd || "}}",
      COMMENT_START: tags?.commentStart || "{#",
      COMMENT_END: tags?.commentEnd || "#}",
    };
    const { BLOCK_START, VARIABLE_START, COMMENT_START, COMMENT_END } = this.tags;
    this.#delimiter = tags ? anyOf([BLOCK_START, VARIABLE_START, COMMENT_START, COMMENT_END]) : /\{[%{#]|#\}/g;
  }

  get lineno(): number {
    this.#countLinesTo(this.index);
    return this.#line;
  }

  get colno(): number {
    this.#countLinesTo(this.index);
    return this.index - this.#lineStart;
  }

  /**
   * Goes from the current line, which is mostly near.
   * @internal
   */
  startOfLine(lineno: number): number {
    while (this.#line > Math.max(0, lineno)) this.#countLinesTo(this.#lineStart - 1);
    while (this.#line < lineno && this.#nextBreak >= 0) this.#countLinesTo(this.#nextBreak + 1);
    return this.#line < lineno ? this.str.length + 1 : this.#lineStart;
  }

  #countLinesTo(offset: number): void {
    while (offset < this.#lineStart) {
      this.#line--;
      this.#nextBreak = this.#lineStart - 1;
      this.#lineStart = this.#nextBreak === 0 ? 0 : this.str.lastIndexOf("\n", this.#nextBreak - 1) + 1;
    }
    while (this.#nextBreak >= 0 && this.#nextBreak < offset) {
      this.#line++;
      this.#lineStart = this.#nextBreak + 1;
      this.#nextBreak = this.str.indexOf("\n", this.#lineStart);
    }
  }

  nextToken(): Token | null {
    if (this.isFinished()) return null;
    return this.in_code ? this.#inCode() : this.#inText();
  }

  /** The token from here to `end`. */
  #take(type: TokenType, end: number, value = this.str.slice(this.index, end)): Token {
    const start = this.index;
    this.#countLinesTo(start);
    this.index = end;
    return { type, value, lineno: this.#line, colno: start - this.#lineStart, start, end };
  }

  /** Where a sticky pattern ends, or 0 if it does not match. */
  #endOf(pattern: RegExp, from = this.index): number {
    pattern.lastIndex = from;
    return pattern.test(this.str) ? pattern.lastIndex : 0;
  }

  #regex(): Token {
    const token = this.#take("regex", this.#endOf(REGEX) || this.str.length);
    const text = token.value;
    const slash = text.lastIndexOf("/");
    const parts: RegexParts = { body: text.slice(2, slash), flags: text.slice(slash + 1) };
    // Messages quote any token's value.
    return { ...token, value: Object.defineProperty(parts, "toString", { value: () => text }) as never };
  }

  #inCode(): Token {
    const { str, index, tags } = this;
    const first = str[index] as string;
    if (first === '"' || first === "'") return this.#string(first);
    let end = first <= " " || first === "\u00a0" ? this.#endOf(SPACE) : 0;
    if (end) return this.#take("whitespace", end);

    const closer = first === "-" ? index + 1 : index;
    if (str.startsWith(tags.BLOCK_END, index)) return this.#close("block-end", index + tags.BLOCK_END.length);
    if (str.startsWith(tags.BLOCK_END, closer)) return this.#close("block-end", closer + tags.BLOCK_END.length);
    if (str.startsWith(tags.VARIABLE_END, closer))
      return this.#close("variable-end", closer + tags.VARIABLE_END.length);
    if (first === "r" && str[index + 1] === "/") return this.#regex();

    end = this.#endOf(WORD);
    if (!end) return this.#take(PUNCTUATION[first] ?? "operator", this.#endOf(OPERATOR));
    const word = str.slice(index, end);
    if (first <= "9" && /^\d+$/.test(word)) {
      const fraction = this.#endOf(FRACTION, end);
      return fraction ? this.#take("float", fraction) : this.#take("int", end);
    }
    if (word === "true" || word === "false") return this.#take("boolean", end, word);
    return this.#take(word === "none" || word === "null" ? "none" : "symbol", end, word);
  }

  #close(type: TokenType, end: number): Token {
    const token = this.#take(type, end);
    this.in_code = false;
    if (type === "block-end" && this.#options.trimBlocks) this.index = this.#endOf(LINE_BREAK) || end;
    return token;
  }

  #string(quote: string): Token {
    const { str, index } = this;
    let end = index + 1;
    while (end < str.length && str[end] !== quote) end += str[end] === "\\" ? 2 : 1;
    if (end >= str.length) {
      const message = `the string is not closed: expected ${this.#inBlock ? "block" : "variable"} end after it`;
      throw new ParseError("unclosed-string", message, { start: index, end: index + 1 });
    }
    const body = str.slice(index + 1, end);
    const value = body.includes("\\") ? body.replace(/\\(.)/gs, (_, char: string) => ESCAPES[char] ?? char) : body;
    return this.#take("string", end + 1, value);
  }

  #inText(): Token | null {
    const { str, index, tags } = this;
    if (this._matches(tags.BLOCK_START)) return this.#open("block-start", index + tags.BLOCK_START.length);
    if (this._matches(tags.VARIABLE_START)) return this.#open("variable-start", index + tags.VARIABLE_START.length);
    if (this._matches(tags.COMMENT_START)) {
      const inside = index + tags.COMMENT_START.length;
      const closer = str.indexOf(tags.COMMENT_END, inside);
      if (closer >= 0) return this.#take("comment", closer + tags.COMMENT_END.length);
      this.index = str.length;
      throw new ParseError("unclosed-comment", "expected end of comment, got end of file", {
        start: index,
        end: inside,
      });
    }
    if (this._extractString(tags.COMMENT_END)) {
      throw new ParseError("unexpected-token", "unexpected end of comment", { start: index, end: this.index });
    }

    const end = this.nextDelimiter();
    let text = str.slice(index, end);
    if (this.#options.lstripBlocks && str.startsWith(tags.BLOCK_START, end)) {
      const lineStart = text.lastIndexOf("\n") + 1;
      const startsLine = lineStart > 0 || index === 0 || str[index - 1] === "\n";
      if (startsLine && text.slice(lineStart).trim() === "") text = text.slice(0, lineStart);
    }
    const token = this.#take("data", end, text);
    return text === "" ? this.nextToken() : token;
  }

  /** Where the text that starts here ends. */
  nextDelimiter(): number {
    this.#delimiter.lastIndex = this.index;
    return this.#delimiter.exec(this.str)?.index ?? this.str.length;
  }

  #open(type: TokenType, end: number): Token {
    this.in_code = true;
    this.#inBlock = type === "block-start";
    return this.#take(type, this.str[end] === "-" ? end + 1 : end);
  }

  /** After an error: goes on from `offset` to the end of the tag, or to the start of the next one if that is nearer. */
  leaveTag(offset: number): void {
    const { BLOCK_START, VARIABLE_START, BLOCK_END, VARIABLE_END } = this.tags;
    const pattern = anyOf([BLOCK_START, VARIABLE_START, BLOCK_END, VARIABLE_END]);
    pattern.lastIndex = offset;
    const found = pattern.exec(this.str);
    const closes = found?.[0] === BLOCK_END || found?.[0] === VARIABLE_END;
    this.index = closes ? pattern.lastIndex : (found?.index ?? this.str.length);
    this.in_code = false;
  }

  isFinished(): boolean {
    return this.index >= this.str.length;
  }

  current(): string {
    return this.str.charAt(this.index);
  }

  previous(): string {
    return this.str.charAt(this.index - 1);
  }

  currentStr(): string {
    return this.str.slice(this.index);
  }

  forward(): void {
    this.index++;
  }

  forwardN(count: number): void {
    this.index += count;
  }

  back(): void {
    this.index--;
  }

  backN(count: number): void {
    this.index -= count;
  }

  _matches(text: string): boolean {
    return this.str.startsWith(text, this.index);
  }

  _extractString(text: string): string | null {
    if (!this._matches(text)) return null;
    this.index += text.length;
    return text;
  }

  _extractRegex(pattern: RegExp): RegExpMatchArray | null {
    const found = this.currentStr().match(pattern);
    if (found) this.index += found[0].length;
    return found;
  }

  _extract(characters: string): string | null {
    return this.#extractWhile(characters, true);
  }

  _extractUntil(characters = ""): string | null {
    return this.#extractWhile(characters, false);
  }

  #extractWhile(characters: string, areAmong: boolean): string | null {
    if (this.isFinished()) return null;
    const start = this.index;
    while (!this.isFinished() && characters.includes(this.current()) === areAmong) this.index++;
    return this.str.slice(start, this.index);
  }
}

export function anyOf(texts: readonly string[]): RegExp {
  return new RegExp(texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|"), "g");
}

/** Finds the tags that open or, with the first group, close a `raw` or a `verbatim`. */
export function rawTags(name: string): RegExp {
  return new RegExp(`\\{%\\s*(end)?${name}\\s*%\\}`, "g");
}

/** The `lexer` that an extension's `parse` gets. */
export const lexer = {
  ...TOKEN_TYPES,
  lex: (text: string, options?: SyntaxOptions): Tokenizer => new Tokenizer(text, options),
};
