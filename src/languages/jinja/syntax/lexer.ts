import { positionAt } from "../../../core/errors/source.ts";
import { unicodePattern } from "../../../python/strings/unicode.ts";
import { INLINE_SPACE, SPACE } from "../../../python/whitespace.ts";
import { type CodeKind, type DelimiterPatterns, delimitersOf, LINE_START, type OpenerKind } from "./delimiters.ts";
import { hintOn } from "./hints.ts";
import { decodeString } from "./literals.ts";
import type { SyntaxOptions } from "./options.ts";
import type { Token, TokenType } from "./tokens.ts";
import { MISSING_DELIMITER } from "./tokens.ts";

// Patterns do the reading, since they are quick from the start, and a loop over characters only once it is optimised.
const DIGITS = String.raw`\d+(?:_\d+)*`;
// A float cannot follow a dot, so that `rows.0.1` is two subscripts.
const FLOAT = new RegExp(String.raw`(?<!\.)${DIGITS}(?:(?:\.${DIGITS})?e[-+]?${DIGITS}|\.${DIGITS})`, "iy");
const INTEGER =
  /0b(?:_?[01]+)(?:_[01]+)*|0o(?:_?[0-7]+)(?:_[0-7]+)*|0x(?:_?[\da-f]+)(?:_[\da-f]+)*|[1-9]\d*(?:_\d+)*|0+(?:_0+)*/iy;
const UNICODE_NAME = /* @__PURE__ */ unicodePattern("[\\p{XID_Start}_]\\p{XID_Continue}*", "y");
/** After any whitespace: a name in ASCII, a bracket, another operator, or else nothing. */
const TOKEN = new RegExp(
  String.raw`[${SPACE}]*(?:([a-zA-Z_]\w*(?![\w\x80-\uffff]))|([()[\]{}])|(\*\*|//|[=!<>]=|=>|[-+*/%~<>=.:|,;]))?`,
  "y",
);
const SPACE_AFTER = new RegExp(`[${SPACE}]*`, "y");
const SPACE_BEFORE = new RegExp(`(?<=([${SPACE}]*))`, "y");
const INDENT_BEFORE = new RegExp(`(?<=${LINE_START}([${INLINE_SPACE}]*))`, "y");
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
  #tryTag(kind: OpenerKind, { index, 0: opener }: RegExpExecArray, isSuspect: boolean): boolean {
    const mark = this.#markAt(index + opener.length);
    const inside = index + opener.length + mark.length;
    this.#dataBefore(index, mark, kind !== "variable");
    try {
      if (kind === "comment") this.#comment(inside);
      else if (kind === "lineComment") this.#emit("comment", this.#search(LINE_BREAK)?.index ?? this.#text.length);
      else if (kind !== "block" || !this.#mayHoldRaw || !this.#raw(inside)) this.#code(kind, inside, isSuspect);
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

  /** Emits the data before a tag, less the whitespace that the tag's mark or `lstripBlocks` takes. */
  #dataBefore(tagStart: number, mark: string, isBlock: boolean): void {
    const isStripped = mark === "-" || (mark === "" && isBlock && this.#options.lstripBlocks);
    const space = isStripped ? this.#search(mark ? SPACE_BEFORE : INDENT_BEFORE, tagStart)?.[1] : undefined;
    this.#data(tagStart - (space?.length ?? 0));
    this.#offset = tagStart;
  }

  /** Skips the whitespace after a tag that its mark or `trimBlocks` takes. */
  #trimAfter(mark: string, isBlock: boolean): void {
    if (mark === "-") this.#offset = this.#endOfSpace();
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
    const begin = this.#search(this.#delimiters.rawRest, inside);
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

  #code(kind: CodeKind, inside: number, isSuspect: boolean): void {
    this.#emit(kind === "variable" ? "variable_begin" : "block_begin", inside);
    const text = this.#text;
    const tokens = this.#tokens;
    const closer = this.#delimiters.closers[kind];
    // A closing delimiter counts only outside brackets, so `{{ {"a": {}} }}` works.
    const brackets: string[] = [];
    const limit = isSuspect ? this.#limitOfUnclosed(kind) : Infinity;
    for (;;) {
      closer.lastIndex = TOKEN.lastIndex = this.#offset;
      const closing = brackets.length === 0 && closer.exec(text);
      if (closing) {
        this.#offset += (closing[1] as string).length;
        this.#emit(kind === "variable" ? "variable_end" : "block_end", closer.lastIndex, closing[2]);
        if (kind !== "lineStatement") this.#trimAfter(closing[3] as string, kind === "block");
        return;
      }
      if (this.#recovers && this.#isCutShort(kind, isSuspect, limit)) return;
      const match = TOKEN.exec(text) as RegExpExecArray;
      const value = match[1] ?? match[2] ?? match[3];
      const end = TOKEN.lastIndex;
      this.#offset = end;
      if (value !== undefined) {
        tokens.push({ type: match[1] ? "name" : "operator", value, start: end - value.length, end });
        if (match[2]) this.#balance(value, brackets);
      } else if (end < text.length) this.#literal();
      else return;
    }
  }

  /** For a lexer that recovers: ends a suspect tag at its limit, and gives up on any other that runs into the next. */
  #isCutShort(kind: CodeKind, isSuspect: boolean, limit: number): boolean {
    const next = this.#endOfSpace();
    if (!isSuspect && this.#leavesTagAt(next)) throw new Halt();
    if (!isSuspect || next < Math.min(limit, this.#text.length)) return false;
    this.#supplyCloser(kind);
    return true;
  }

  /** A string, a number, or a name that goes beyond ASCII. */
  #literal(): void {
    const char = this.#text.charAt(this.#offset);
    if (char === '"' || char === "'") this.#string(char);
    else if (char >= "0" && char <= "9") {
      if (!this.#take("float", FLOAT)) this.#take("integer", INTEGER);
    } else if (!this.#take("name", UNICODE_NAME())) {
      const written = String.fromCodePoint(this.#text.codePointAt(this.#offset) as number);
      this.#halt(`unexpected character '${written}'${hintOn(written)}`, this.#offset + written.length);
    }
  }

  #string(quote: string): void {
    const text = this.#text;
    let end = text.indexOf(quote, this.#offset + 1);
    while (end >= 0 && isEscaped(text, end)) end = text.indexOf(quote, end + 1);
    if (end < 0) this.#halt("the string is never closed", this.#offset + 1);
    const body = this.#withLineBreaks(text.slice(this.#offset + 1, end));
    const value = decodeString(body, (reason) => this.#halt(reason, end + 1));
    this.#emit("string", end + 1, value);
  }

  #balance(char: string, brackets: string[]): void {
    const closer = CLOSERS[char];
    if (closer) brackets.push(closer);
    else {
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

  #endOfSpace(): number {
    SPACE_AFTER.lastIndex = this.#offset;
    SPACE_AFTER.test(this.#text);
    return SPACE_AFTER.lastIndex;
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

function isEscaped(text: string, offset: number): boolean {
  let start = offset;
  while (text[start - 1] === "\\") start--;
  return (offset - start) % 2 === 1;
}
