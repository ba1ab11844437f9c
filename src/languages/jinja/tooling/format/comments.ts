import type { SyntaxOptions } from "../../syntax/options.ts";
import type { Token } from "../../syntax/tokens.ts";

/** What a comment says, without its delimiters, whitespace marks and the space around it. */
export function commentText({ value }: Token, syntax: SyntaxOptions): string {
  const { commentStartString: opener, commentEndString: closer, lineCommentPrefix } = syntax;
  const isEnclosed = value.startsWith(opener) && value.endsWith(closer);
  const inside = isEnclosed
    ? value.slice(opener.length, -closer.length).replace(/[-+]$/, "")
    : value.trimStart().slice(lineCommentPrefix?.length);
  return inside.replace(/^[-+]/, "").trim();
}
