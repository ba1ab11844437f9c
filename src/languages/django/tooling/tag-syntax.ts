import type { Body, Mark, TagSyntax } from "../../../tooling/tag-syntax.ts";
import { tokenize } from "../syntax/lexer.ts";

const PLAIN: Body = { role: "plain" };
const MESSAGE: Body = { role: "literal", dividers: ["plural"] };

export const DJANGO_TAGS: TagSyntax = {
  scan,
  bodies: {
    if: { role: "choice", dividers: ["elif", "else"] },
    ifchanged: { role: "choice", dividers: ["else"] },
    for: { role: "loop", dividers: ["empty"] },
    block: { role: "block" },
    partialdef: { role: "block" },
    blocktrans: MESSAGE,
    blocktranslate: MESSAGE,
    verbatim: { role: "literal" },
    with: PLAIN,
    autoescape: PLAIN,
    cache: PLAIN,
    spaceless: PLAIN,
    language: PLAIN,
    localize: PLAIN,
    localtime: PLAIN,
    timezone: PLAIN,
  },
  silent: ["load", "extends", "regroup", "resetcycle", "comment"],
};

const KINDS = { variable: "output", tag: "statement", comment: "comment" } as const;

function scan(text: string): Mark[] {
  let isInComment = false;
  return tokenize(text, false).flatMap(({ kind, contents, start, end }): Mark[] => {
    const tag = kind === "tag" ? contents.text : "";
    if (kind === "text" || (isInComment && tag !== "endcomment")) return [];
    isInComment = /^comment(\s|$)/.test(tag);
    return [
      { kind: KINDS[kind], start, end, contents: { start: start + 2, end: end - 2 }, before: "none", after: "none" },
    ];
  });
}
