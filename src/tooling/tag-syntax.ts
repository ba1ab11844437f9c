import type { Span } from "../core/errors/source.ts";

/** What the tools that read the text between tags need of a language: where its tags are, and how they nest. */
export interface TagSyntax {
  /** The tags and comments of any text. `options` are those of an environment. */
  scan(text: string, options: object): Mark[];
  /** By name, the tags that have a body. Any other that has an end tag is `opaque`. */
  readonly bodies: Readonly<Record<string, Body>>;
  /** The tags without a body that print nothing. */
  readonly silent: readonly string[];
  /** The tags that end a loop's round. */
  readonly jumps?: readonly string[];
}

/** The whitespace that goes on one side of a tag. `line` is what `trimBlocks` or `lstripBlocks` takes, if it is on. */
export type Strip = "none" | "line" | "all";

/** A tag or a comment. */
export interface Mark extends Span {
  readonly kind: "output" | "statement" | "comment";
  /** Between the delimiters and their whitespace marks. */
  readonly contents: Span;
  readonly before: Strip;
  readonly after: Strip;
}

/** What becomes of the body of a tag. */
export type Role =
  /** It is printed where it stands. */
  | "plain"
  /** Likewise, and each character counts: a message to translate, or raw text. */
  | "literal"
  /** At most one branch is printed. */
  | "choice"
  | "loop"
  /** Another template may replace it, or print it elsewhere. */
  | "block"
  /** It is printed where it is called. */
  | "macro"
  /** A macro prints it. */
  | "call"
  /** It becomes a value. */
  | "capture"
  /** Anything may be made of it, as by a filter. */
  | "opaque";

export interface Body {
  readonly role: Role;
  /** The tags that start a further branch. */
  readonly dividers?: readonly string[];
  /** Where it is not `end` and the tag's name. */
  readonly end?: string;
}
