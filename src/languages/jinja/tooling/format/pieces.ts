import type { Token } from "../../syntax/tokens.ts";
import type { Outline, Tag } from "./outline.ts";

/** A token of a tag, or a pair of brackets with what they hold. */
export interface Piece {
  /** The token as it will be written, or the opening bracket. A string has its quotes, so it is never a keyword. */
  readonly text: string;
  readonly token: Token;
  /** Whether a space sets it off from the piece before. */
  readonly spaced: boolean;
  readonly followsOperand: boolean;
  /** What the brackets hold. */
  readonly inner?: readonly Piece[];
}

export const CLOSING_BRACKETS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

const CLOSERS = new Set(CLOSING_BRACKETS.values());
const PREFIXES = new Set(["-", "+", "*", "**"]);
const JOINERS = new Set([".", "|"]);

/** Nests the tokens of a tag by their brackets, and settles where spaces go. */
export function piecesOf(tag: Tag, outline: Outline, spell: (token: Token) => string): Piece[] {
  let index = 0;

  const collect = (bracket: string): Piece[] => {
    const pieces: Piece[] = [];
    for (let token = tag.contents[index++]; token; token = tag.contents[index++]) {
      const text = spell(token);
      if (CLOSERS.has(text)) break;
      const previous = pieces.at(-1);
      const followsOperand = previous !== undefined && endsOperand(previous);
      const spaced = previous !== undefined && !isJoined(pieces, text, token, bracket);
      pieces.push({
        text,
        token,
        spaced,
        followsOperand,
        inner: CLOSING_BRACKETS.has(text) ? collect(text) : undefined,
      });
    }
    return pieces;
  };

  const endsOperand = ({ inner, token }: Piece): boolean => inner !== undefined || outline.operandEnds.has(token.end);

  /** The names that take arguments without being operands: those of filters, tests and macros, and `call`. */
  const endsInCallee = (before: readonly Piece[], bracket: string): boolean =>
    outline.applicationStarts.has((before.at(-1) as Piece).token.start) ||
    before.at(-2)?.text === "." ||
    (bracket === "" && ((tag.name === "call" && before.length === 1) || (tag.name === "macro" && before.length === 2)));

  const isJoined = (before: readonly Piece[], text: string, token: Token, bracket: string): boolean => {
    const previous = before.at(-1) as Piece;
    // In the name of a block, a hyphen is no operator.
    if (tag.name === "block" || tag.name === "endblock") return previous.token.end === token.start || text === ":";
    if (text === "," || text === ":" || JOINERS.has(text) || JOINERS.has(previous.text)) return true;
    if (text === "=" || previous.text === "=") return bracket !== "" || tag.name === "trans";
    if (previous.text === ":") return bracket === "[";
    if (PREFIXES.has(previous.text)) return !previous.followsOperand;
    if (text === "(") return endsOperand(previous) || endsInCallee(before, bracket);
    return text === "[" && endsOperand(previous);
  };

  return collect("");
}
