import { CST, Lexer } from "#yaml";
import type { Span } from "../../core/errors/source.ts";

// PyYAML lets the lines inside brackets or quotes stand at any indentation, and files rely on that. The library
// follows the specification, which does not. Since those spaces mean nothing, adding some satisfies both.

const MAX_ADDED_SPACES = 200;

interface Lexeme extends Span {
  /** 1 for an opening bracket, -1 for a closing one, 0 for a quoted text, and `undefined` for all else. */
  readonly nesting: number | undefined;
}

export function* lexemesFrom(text: string, offset: number): Generator<Lexeme> {
  let start = offset;
  let isPlain = false;
  for (const lexeme of new Lexer().lex(text.slice(offset))) {
    if (isPlain || ![CST.DOCUMENT, CST.FLOW_END, CST.SCALAR].includes(lexeme)) {
      const nesting = /^[[{]/.test(lexeme) ? 1 : /^[\]}]/.test(lexeme) ? -1 : /^["']/.test(lexeme) ? 0 : undefined;
      yield { start, end: start + lexeme.length, nesting: isPlain ? undefined : nesting };
      start += lexeme.length;
    }
    isPlain = lexeme === CST.SCALAR;
  }
}

/** Lexed on its own, the value has no parent whose indentation it must exceed. */
function endOfValue(text: string, start: number): number {
  let depth = 0;
  for (const { end, nesting = 0 } of lexemesFrom(text, start)) {
    depth += nesting;
    if (depth === 0) return end;
  }
  return text.length;
}

export function nextLongValue(text: string, offset: number): Span | undefined {
  let end = offset;
  for (const { start, nesting = -1 } of lexemesFrom(text, offset)) {
    if (start < end || nesting < 0) continue;
    end = endOfValue(text, start);
    if (text.slice(start, end).includes("\n")) return { start, end };
  }
  return undefined;
}

/** The same document with each value in brackets or quotes indented beyond its key. */
export function indentLongValues(text: string): string {
  let indented = "";
  let offset = 0;
  for (let value = nextLongValue(text, 0); value; value = nextLongValue(text, offset)) {
    const column = value.start - text.lastIndexOf("\n", value.start) - 1;
    indented += text.slice(offset, value.start);
    const spaces = " ".repeat(Math.min(column, MAX_ADDED_SPACES));
    indented += text.slice(value.start, value.end).replace(/\n(?![\r\n])/g, `\n${spaces}`);
    offset = value.end;
  }
  return indented + text.slice(offset);
}

/** Where an offset in the `indented` text lies in the `original`, from which it differs only by added spaces. */
export function offsetBefore(original: string, indented: string, offset: number): number {
  let before = 0;
  for (let at = 0; at < offset; at++) if (indented[at] === original[before]) before++;
  return before;
}
