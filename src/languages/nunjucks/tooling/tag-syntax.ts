import type { Body, Mark, Strip, TagSyntax } from "../../../tooling/tag-syntax.ts";
import { ParseError, rawTags, type SyntaxOptions, type Token, Tokenizer } from "../syntax/lexer.ts";

const IF: Body = { role: "choice", dividers: ["elif", "elseif", "else"], end: "endif" };

export const NUNJUCKS_TAGS: TagSyntax = {
  scan,
  bodies: {
    if: IF,
    ifAsync: IF,
    switch: { role: "choice", dividers: ["case", "default"] },
    for: { role: "loop", dividers: ["else"] },
    asyncEach: { role: "loop", dividers: ["else"], end: "endeach" },
    asyncAll: { role: "loop", dividers: ["else"], end: "endall" },
    block: { role: "block" },
    macro: { role: "macro" },
    call: { role: "call" },
    set: { role: "capture" },
    filter: { role: "opaque" },
    raw: { role: "literal" },
    verbatim: { role: "literal" },
  },
  silent: ["set", "import", "from", "extends"],
};

function scan(text: string, { tags }: SyntaxOptions): Mark[] {
  const lexer = new Tokenizer(text, { tags });
  const marks: Mark[] = [];
  let opener: Token | undefined;
  while (!lexer.isFinished()) {
    const token = nextToken(lexer);
    if (token?.type === "block-start" || token?.type === "variable-start") opener = token;
    else if (token?.type === "comment") marks.push(commentOf(token, lexer));
    else if (opener && (token?.type === "block-end" || token?.type === "variable-end")) {
      const isBlock = token.type === "block-end";
      const strip = (isMarked: boolean): Strip => (isMarked ? "all" : isBlock ? "line" : "none");
      const contents = { start: opener.end, end: token.start };
      const [before, after] = [strip(opener.value.endsWith("-")), strip(token.value.startsWith("-"))];
      marks.push({
        kind: isBlock ? "statement" : "output",
        start: opener.start,
        end: token.end,
        contents,
        before,
        after,
      });
      const name = text.slice(contents.start, contents.end).trim();
      if (isBlock && (name === "raw" || name === "verbatim")) lexer.index = endOfRaw(text, name, token.end);
    }
  }
  return marks;
}

/** Nothing for text that is no token. */
function nextToken(lexer: Tokenizer): Token | null {
  const { index } = lexer;
  try {
    return lexer.nextToken();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    if (lexer.in_code) lexer.leaveTag(index);
    return null;
  }
}

function commentOf({ value, start, end }: Token, { tags }: Tokenizer): Mark {
  const inside = value.slice(tags.COMMENT_START.length, -tags.COMMENT_END.length);
  const [first, last] = [inside.startsWith("-"), inside.endsWith("-")];
  const contents = {
    start: start + tags.COMMENT_START.length + Number(first),
    end: end - tags.COMMENT_END.length - Number(last),
  };
  return { kind: "comment", start, end, contents, before: first ? "all" : "none", after: last ? "all" : "none" };
}

/** Where its end tag starts. These tags nest. */
function endOfRaw(text: string, name: string, from: number): number {
  let depth = 1;
  for (const { 1: isEnd, index } of text.slice(from).matchAll(rawTags(name))) {
    depth += isEnd ? -1 : 1;
    if (depth === 0) return from + index;
  }
  return text.length;
}
