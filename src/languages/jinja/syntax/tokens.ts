import type { Span } from "../../../core/errors/source.ts";

/** The kinds of token. `data` is the text between tags. */
export type TokenType =
  | "data"
  | "variable_begin"
  | "variable_end"
  | "block_begin"
  | "block_end"
  | "name"
  | "string"
  | "integer"
  | "float"
  | "operator"
  | "comment"
  | "raw_begin"
  | "raw_end"
  /** Text that is no token; `value` says why. Nothing follows it, unless the lexer recovers. */
  | "invalid"
  | "eof";

/**
 * One piece of a template. `value` is the text as written, whitespace marks included, except that data has its line
 * breaks normalised and a string its quotes and escapes resolved. Stripped whitespace lies between the tokens' spans.
 */
export interface Token extends Span {
  readonly type: TokenType;
  readonly value: string;
}

/** The value of a closing delimiter that the text lacks, and that a lexer which recovers has supplied. */
export const MISSING_DELIMITER = " ";

/** The other tokens are only for a formatter. */
export function isSignificant({ type }: Token): boolean {
  return type !== "comment" && type !== "raw_begin" && type !== "raw_end";
}

const DESCRIPTIONS: Partial<Record<TokenType, string>> = {
  data: "text",
  variable_end: "the end of the tag",
  block_end: "the end of the tag",
  name: "a name",
  string: "a string",
  integer: "an integer",
  float: "a float",
  eof: "the end of the template",
};

export function describeType(type: TokenType): string {
  return DESCRIPTIONS[type] ?? type.replace("_", " ");
}

export function describeToken({ type, value }: Token): string {
  return type === "data" || type === "string" || value.trim() === "" ? describeType(type) : `'${value}'`;
}
