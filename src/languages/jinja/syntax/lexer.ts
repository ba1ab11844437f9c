import { positionAt } from "../../../core/errors/source.ts";
import { unicodePattern } from "../../../python/strings/unicode.ts";
import { isSpaceAt, skipSpace, skipSpaceBack } from "../../../python/whitespace.ts";
import { type DelimiterPatterns, delimitersOf, type OpenerKind } from "./delimiters.ts";
import { hintOn } from "./hints.ts";
import { decodeString } from "./literals.ts";
import type { SyntaxOptions } from "./options.ts";
import type { Token, TokenType } from "./tokens.ts";
import { MISSING_DELIMITER } from "./tokens.ts";

const DIGITS = String.raw`\d+(?:_\d+)*`;
// A float cannot follow a dot, so that `rows.0.1` is two subscripts.
const FLOAT = new RegExp(String.raw`(?<!\.)${DIGITS}(?:(?:\.${DIGITS})?e[-+]?${DIGITS}|\.${DIGITS})`, "iy");
const INTEGER =
  /0b(?:_?[01]+)(?:_[01]+)*|0o(?:_?[0-7]+)(?:_[0-7]+)*|0x(?:_?[\da-f]+)(?:_[\da-f]+)*|[1-9]\d*(?:_\d+)*|0+(?:_0+)*/iy;
const ASCII_NAME = /[a-zA-Z_]\w*/y;
const UNICODE_NAME = /* @__PURE__ */ unicodePattern("[\\p{XID_Start}_]\\p{XID_Continue}*", "y");
const OPERATOR = /\*\*|\/\/|[=!<>]=|=>|[-+*/%~()[\]{}<>=.:|,;]/y;
/** After any spaces: a name, a string with nothing to decode, or an operator that no plain closer begins with. */
const PLAIN_TOKEN = / *(?:[a-zA-Z_]\w*(?![\w\x80-\uffff])|'[^'\\\r\n]*'|"[^"\\\r\n]*"|[=!<]=|=>|[.|,:=<~([])/y;
const LINE_BREAK = /\r\n?|\n/g;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Thrown inside the lexer to stop it at an invalid token. */
class Halt {}

/**
 * Splits a template into tokens. An error becomes a last token of type `invalid` and is raised only when the parser
 * gets there, so the first error in the text is the one reported. A lexer that `recovers` ends the tag and goes on.
 */
export function tokenize(text: string, options: SyntaxOptions, recovers = false): Token[] {
  return new Lexer(text, options, recovers).run();
}

class Lexer {
  readonly #text: string;
  readonly #options: SyntaxOptions;
  readonly #delimiters: DelimiterPatterns;
  readonly #rewritesLineBreaks: boolean;
  readonly #mayHoldRaw: boolean;
  readonly #tokens: Token[] = [];
  readonly #recovers: boolean;
  #offset = 0;

  constructor(text: string, options: SyntaxOptions, recovers: boolean) {
    this.#recovers = recovers;
    const trailing = text.endsWith("\r\n") ? 2 : Number(text.endsWith("\n") || text.endsWith("\r"));
    this.#text = options.keepTrailingNewline ? text : text.slice(0, text.length - trailing);
    this.#options = options;
    this.#mayHoldRaw = text.includes("raw");
    this.#delimiters = delimitersOf(options);
    this.#rewritesLineBreaks = options.newlineSequence !== "\n" || text.includes("\r");
  }

  run(): Token[] {
    const { opener, kinds } = this.#delimiters;
    for (let match = this.#search(opener); match; match = this.#search(opener)) {
      const kind = kinds[match.indexOf(match[0], 1) - 1] as OpenerKind;
      const count = this.#tokens.length;
      const offset = this.#offset;
      if (this.#tryTag(kind, match, false)) continue;
      if (!this.#recovers) return this.#tokens;
      this.#tokens.length = count;
      this.#offset = offset;
      if (!this.#tryTag(kind, match, true)) this.#skipRestOfTag(kind);
    }
    this.#data(this.#text.length);
    return this.#tokens;
  }

  /** Whether the tag is free of errors. */
  #tryTag(kind: OpenerKind, match: RegExpExecArray, isSuspect: boolean): boolean {
    try {
      this.#tag(kind, match.index, match.index + match[0].length, isSuspect);
      return true;
    } catch (error) {
      if (error instanceof Halt) return false;
      throw error;
    }
  }

  /** After an error, a tag ends at its closing delimiter, or else where the next tag opens. */
  #skipRestOfTag(kind: OpenerKind): void {
    // A comment or `raw` that is never closed takes all the rest.
    if (kind === "comment" || this.#tokens.at(-2)?.type === "raw_begin") {
      this.#offset = this.#text.length;
      return;
    }
    const closer = kind === "variable" ? this.#options.variableEndString : this.#options.blockEndString;
    const from = (this.#tokens.at(-1) as Token).start;
    const limit = this.#search(this.#delimiters.opener)?.index ?? this.#text.length;
    const at = this.#text.slice(from, limit).indexOf(closer);
    if (at < 0) this.#supplyCloser(kind);
    else {
      this.#offset = from + at;
      this.#emit(kind === "variable" ? "variable_end" : "block_end", from + at + closer.length);
    }
  }

  #leavesTagAt(offset: number): boolean {
    const { blockStartString, variableStartString } = this.#options;
    const text = this.#text;
    return (
      offset === text.length ||
      text.startsWith(blockStartString, offset) ||
      text.startsWith(variableStartString, offset)
    );
  }

  #supplyCloser(kind: OpenerKind): void {
    this.#emit(kind === "variable" ? "variable_end" : "block_end", this.#offset, MISSING_DELIMITER);
  }

  /**
   * A tag that is being typed has no closing delimiter yet, and the text after it would be read as code. It is taken
   * to end with its line, or where the next tag opens.
   */
  #limitOfUnclosed(kind: OpenerKind): number {
    const { variableEndString, blockEndString } = this.#options;
    const limit = this.#search(this.#delimiters.opener)?.index ?? this.#text.length;
    const rest = this.#text.slice(this.#offset, limit);
    if (kind === "lineStatement" || rest.includes(kind === "variable" ? variableEndString : blockEndString))
      return Infinity;
    const lineEnd = rest.search(/[\r\n]/);
    return lineEnd < 0 ? limit : this.#offset + lineEnd;
  }

  #tag(kind: OpenerKind, start: number, afterDelimiter: number, isSuspect: boolean): void {
    const mark = this.#markAt(afterDelimiter);
    const inside = afterDelimiter + mark.length;
    this.#dataBefore(start, mark, kind !== "variable");
    if (kind === "comment") this.#comment(inside);
    else if (kind === "lineComment") this.#emit("comment", this.#search(LINE_BREAK)?.index ?? this.#text.length);
    else if (kind !== "block" || !this.#raw(inside)) this.#code(kind, inside, isSuspect);
  }

  /** Emits the data before a tag, less the whitespace that the tag's mark or `lstripBlocks` takes. */
  #dataBefore(tagStart: number, mark: string, isBlock: boolean): void {
    let end = tagStart;
    if (mark === "-") end = skipSpaceBack(this.#text, tagStart, this.#offset);
    else if (mark === "" && isBlock && this.#options.lstripBlocks) {
      let indent = tagStart;
      while (indent > this.#offset && !this.#startsLine(indent) && isSpaceAt(this.#text, indent - 1)) indent--;
      if (this.#startsLine(indent)) end = indent;
    }
    this.#data(end);
    this.#offset = tagStart;
  }

  /** Skips the whitespace after a tag that its mark or `trimBlocks` takes. */
  #trimAfter(mark: string, isBlock: boolean): void {
    if (mark === "-") this.#offset = skipSpace(this.#text, this.#offset);
    else if (mark === "" && isBlock && this.#options.trimBlocks) {
      if (this.#text[this.#offset] === "\r") this.#offset++;
      if (this.#text[this.#offset] === "\n") this.#offset++;
    }
  }

  #data(end: number): void {
    if (end > this.#offset) this.#emit("data", end, this.#withLineBreaks(this.#text.slice(this.#offset, end)));
  }

  #comment(inside: number): void {
    const closer = this.#options.commentEndString;
    const at = this.#text.indexOf(closer, inside);
    if (at < 0) this.#halt(`the comment is never closed with '${closer}'`, inside);
    this.#emit("comment", at + closer.length);
    this.#trimAfter(at > inside ? this.#markAt(at - 1) : "", true);
  }

  #raw(inside: number): boolean {
    const begin = this.#mayHoldRaw && this.#search(this.#delimiters.rawRest, inside);
    if (!begin) return false;
    const start = this.#offset;
    this.#emit("raw_begin", inside + begin[0].length);
    this.#trimAfter(begin[1] as string, false);
    const end = this.#search(this.#delimiters.endRaw);
    if (!end) {
      const opened = positionAt(this.#text, start).lineno;
      this.#halt(`the 'raw' opened on line ${opened} is never closed with 'endraw'`, this.#offset);
    }
    this.#dataBefore(end.index, end[1] as string, true);
    this.#emit("raw_end", end.index + end[0].length);
    this.#trimAfter(end[2] as string, true);
    return true;
  }

  #code(kind: OpenerKind, inside: number, isSuspect: boolean): void {
    this.#emit(kind === "variable" ? "variable_begin" : "block_begin", inside);
    // A closing delimiter counts only outside brackets, so `{{ {"a": {}} }}` works.
    const brackets: string[] = [];
    const limit = isSuspect ? this.#limitOfUnclosed(kind) : Infinity;
    const hasPlainRuns = !this.#recovers && this.#delimiters.hasPlainClosers;
    for (;;) {
      if (hasPlainRuns) this.#plainRun(brackets);
      const next = skipSpace(this.#text, this.#offset);
      if (brackets.length === 0 && (kind === "lineStatement" ? this.#closeLine(next) : this.#closeTag(kind, next)))
        return;
      if (isSuspect && next >= Math.min(limit, this.#text.length)) {
        this.#supplyCloser(kind);
        return;
      }
      if (this.#recovers && !isSuspect && this.#leavesTagAt(next)) throw new Halt();
      this.#offset = next;
      if (next === this.#text.length) return;
      this.#expressionToken(brackets);
    }
  }

  /** Such tokens are most of a template's code, and cannot close a tag. A pattern reads them before any code is warm. */
  #plainRun(brackets: string[]): void {
    const text = this.#text;
    const tokens = this.#tokens;
    let end = this.#offset;
    for (PLAIN_TOKEN.lastIndex = end; PLAIN_TOKEN.test(text); ) {
      let start = end;
      let char = text[start] as string;
      while (char === " ") char = text[++start] as string;
      end = PLAIN_TOKEN.lastIndex;
      if (char === "'" || char === '"') {
        tokens.push({ type: "string", value: text.slice(start + 1, end - 1), start, end });
        continue;
      }
      if (char === "(") brackets.push(")");
      else if (char === "[") brackets.push("]");
      const type = char < "A" || char === "[" || char > "z" ? "operator" : "name";
      tokens.push({ type, value: text.slice(start, end), start, end });
    }
    this.#offset = end;
  }

  #closeTag(kind: OpenerKind, next: number): boolean {
    const isBlock = kind === "block";
    const closer = isBlock ? this.#options.blockEndString : this.#options.variableEndString;
    // A closer may itself begin with whitespace.
    const start =
      !this.#delimiters.hasPlainClosers && this.#text.startsWith(closer, this.#offset) ? this.#offset : next;
    const written = this.#markAt(start);
    const mark = written && (isBlock || written === "-") && this.#text.startsWith(closer, start + 1) ? written : "";
    if (!this.#text.startsWith(closer, start + mark.length)) return false;
    this.#offset = start;
    this.#emit(isBlock ? "block_end" : "variable_end", start + mark.length + closer.length);
    this.#trimAfter(mark, isBlock);
    return true;
  }

  /** A line statement takes the blank lines after it along. */
  #closeLine(next: number): boolean {
    let end = next;
    if (next < this.#text.length) {
      while (end > this.#offset && !this.#startsLine(end)) end--;
      if (end === this.#offset) return false;
    }
    this.#emit("block_end", end);
    return true;
  }

  #expressionToken(brackets: string[]): void {
    const char = this.#text.charAt(this.#offset);
    if (char === '"' || char === "'") this.#string(char);
    else if (char >= "0" && char <= "9") {
      if (!this.#take("float", FLOAT)) this.#take("integer", INTEGER);
    } else if (this.#name()) return;
    else if (this.#take("operator", OPERATOR)) this.#balance(char, brackets);
    else {
      const written = String.fromCodePoint(this.#text.codePointAt(this.#offset) as number);
      this.#halt(`unexpected character '${written}'${hintOn(written)}`, this.#offset + written.length);
    }
  }

  #name(): boolean {
    ASCII_NAME.lastIndex = this.#offset;
    const end = ASCII_NAME.test(this.#text) ? ASCII_NAME.lastIndex : this.#offset;
    // The Unicode pattern is slow to build, and few templates need it.
    if (this.#text.charCodeAt(end) > 127) return this.#take("name", UNICODE_NAME());
    if (end === this.#offset) return false;
    this.#emit("name", end);
    return true;
  }

  #string(quote: string): void {
    const text = this.#text;
    let end = this.#offset + 1;
    while (end < text.length && text[end] !== quote) end += text[end] === "\\" ? 2 : 1;
    if (end >= text.length) this.#halt("the string is never closed", this.#offset + 1);
    const body = this.#withLineBreaks(text.slice(this.#offset + 1, end));
    const value = decodeString(body, (reason) => this.#halt(reason, end + 1));
    this.#emit("string", end + 1, value);
  }

  #balance(char: string, brackets: string[]): void {
    const closer = CLOSERS[char];
    if (closer) brackets.push(closer);
    else if (")]}".includes(char)) {
      const expected = brackets.pop();
      if (expected === char) return;
      this.#offset = (this.#tokens.pop() as Token).start;
      this.#halt(expected ? `expected '${expected}', got '${char}'` : `unexpected '${char}'`, this.#offset + 1);
    }
  }

  #markAt(offset: number): string {
    const char = this.#text.charAt(offset);
    return char === "-" || char === "+" ? char : "";
  }

  #startsLine(offset: number): boolean {
    return offset === 0 || this.#text[offset - 1] === "\n" || this.#text[offset - 1] === "\r";
  }

  #withLineBreaks(text: string): string {
    return this.#rewritesLineBreaks ? text.replace(LINE_BREAK, this.#options.newlineSequence) : text;
  }

  #search(pattern: RegExp, from = this.#offset): RegExpExecArray | null {
    pattern.lastIndex = from;
    return pattern.exec(this.#text);
  }

  #take(type: TokenType, pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    if (!pattern.test(this.#text)) return false;
    this.#emit(type, pattern.lastIndex);
    return true;
  }

  #emit(type: TokenType, end: number, value = this.#text.slice(this.#offset, end)): void {
    this.#tokens.push({ type, value, start: this.#offset, end });
    this.#offset = end;
  }

  #halt(reason: string, end: number): never {
    this.#emit("invalid", end, reason);
    throw new Halt();
  }
}
