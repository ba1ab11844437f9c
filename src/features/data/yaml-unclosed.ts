import type { Span } from "../../core/errors/source.ts";
import { lexemesFrom, nextLongValue } from "./yaml-indentation.ts";

interface Unclosed {
  readonly offset: number;
  readonly cause: string;
}

const AFTER_VALUE = /[ \t]*(?:[#\r\n]|$)/y;
const AFTER_ITEM = /[ \t]*(?:[#\r\n,\]}]|$)/y;

/** The first quote or bracket that is left open, if that can explain an error at `errorOffset`. */
export function firstUnclosed(text: string, errorOffset: number): Unclosed | undefined {
  let value = nextLongValue(text, 0);
  for (; value && value.start <= errorOffset; value = nextLongValue(text, value.end)) {
    const offset = openerIn(text, value.start, errorOffset);
    if (offset === undefined) continue;
    const opener = text.charAt(offset);
    return { offset, cause: "[{".includes(opener) ? `this '${opener}' is not closed` : "the quote is not closed" };
  }
  return undefined;
}

function openerIn(text: string, valueStart: number, errorOffset: number): number | undefined {
  const brackets: number[] = [];
  for (const lexeme of lexemesFrom(text, valueStart)) {
    const { start, nesting } = lexeme;
    if (nesting === 0 && start <= errorOffset && runsOn(text, lexeme, brackets.length > 0)) return start;
    if (nesting === 1) brackets.push(start);
    if (nesting === -1) {
      const opener = brackets.pop() as number;
      if (!["[]", "{}"].includes(text.charAt(opener) + text.charAt(start)))
        return opener <= errorOffset ? opener : undefined;
    }
    if (brackets.length === 0) return undefined;
  }
  return brackets.findLast((opener) => opener <= errorOffset);
}

/** A text that lacks its closing quote ends with the file, or at the quote which was meant to open another. */
function runsOn(text: string, { start, end }: Span, isInBrackets: boolean): boolean {
  const quoted = text.slice(start, end);
  if (!quoted.includes("\n")) return false;
  const sequel = isInBrackets ? AFTER_ITEM : AFTER_VALUE;
  sequel.lastIndex = end;
  return quoted.at(-1) !== quoted[0] || !sequel.test(text);
}
