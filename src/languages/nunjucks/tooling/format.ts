import type { Source } from "../../../core/errors/source.ts";
import { indentHtml, requireSyntax, rewriteTags, stepOf } from "../../../tooling/format.ts";
import type { Leaf } from "../../../tooling/parts.ts";
import type { FormatOptions } from "../../../tooling/style.ts";
import { optionsFrom } from "../setup.ts";
import { type SyntaxOptions, type Token, Tokenizer } from "../syntax/lexer.ts";
import { parse } from "../syntax/parse.ts";
import { NUNJUCKS_TAGS } from "./tag-syntax.ts";

/** An extension may read the text of its tag as it is, and so does `raw`. */
const KNOWN_TAG =
  /^(end)?(if|ifAsync|el(se)?if|else|for|asyncEach|asyncAll|each|all|switch|case|default|block|macro|call|set|filter|import|from|include|extends)$/;
const KEYWORD = /^(and|or|not|in|is|if|else)$/;

/** Spaces the tokens of each tag as in Jinja. A tag keeps its line breaks, and its lines are indented by its brackets. */
export function formatNunjucks(source: Source, given: FormatOptions & SyntaxOptions): string {
  // The command and Prettier spell the delimiters as Jinja does.
  const syntax = { tags: given.tags ?? optionsFrom({ ...given }).tags };
  const options = { ...given, ...syntax };
  requireSyntax(
    source,
    parse(source, { ...syntax, extensions: [], jinjaCompat: true }, true).diagnostics,
    NUNJUCKS_TAGS,
  );
  const text = indentHtml(source, NUNJUCKS_TAGS, options);
  let [margin, offset] = ["", 0];
  return rewriteTags(text, NUNJUCKS_TAGS, options, (tag) => {
    const lines = text.slice(offset, tag.start).split("\n");
    if (lines.length > 1 || offset === 0) margin = /^[ \t]*/.exec(lines.at(-1) as string)?.[0] ?? "";
    offset = tag.end;
    if (tag.kind === "statement" && !KNOWN_TAG.test(tag.name)) return undefined;
    const { start, end } = tag.contents;
    const written = text.slice(start, end);
    const printed = print(written, tag, syntax, (level) => margin + stepOf(options).repeat(level));
    const key = (code: string): string =>
      JSON.stringify(tokensOf(code, syntax).map(({ type, value }) => [type, value]));
    // Without its spaces, `1 .5` would be another token.
    return key(printed) === key(written) ? printed : undefined;
  });
}

function tokensOf(code: string, syntax: SyntaxOptions): Token[] {
  const lexer = Object.assign(new Tokenizer(code, syntax), { in_code: true });
  const tokens: Token[] = [];
  while (lexer.in_code && !lexer.isFinished()) tokens.push(lexer.nextToken() as Token);
  return tokens.filter(({ type }) => type !== "whitespace");
}

function print(code: string, { kind, name }: Leaf, syntax: SyntaxOptions, indent: (level: number) => string): string {
  const tokens = tokensOf(code, syntax);
  const endsOperand = (index: number): boolean => {
    const { type = "operator", value = "" } = tokens[index] ?? {};
    if (type !== "symbol") return !/^(left-|operator|comma|colon|tilde|pipe)/.test(type);
    if (index === 0 && kind === "statement") return name === "call";
    return !KEYWORD.test(value) || tokens[index - 1]?.value === ".";
  };
  const isJoined = (index: number, bracket: string | undefined, gap: string): boolean => {
    const [previous, next] = [index - 1, index].map((at) => code.slice(tokens[at]?.start, tokens[at]?.end));
    // Nunjucks takes any `}}` for the end of a tag.
    if (previous === "{" || next === "}") return gap === "";
    if (/^[([.|]$/.test(previous ?? "") || /^[)\].|,:]$/.test(next ?? "")) return true;
    if (previous === "=" || next === "=") return bracket !== undefined;
    if (previous === ":") return bracket === "[";
    if (previous === "-" || previous === "+") return !endsOperand(index - 2);
    return (next === "(" || next === "[") && endsOperand(index - 1);
  };

  /** Each with the level of the line on which it opens. */
  const open: { bracket: string; level: number }[] = [];
  let [output, offset, level] = ["", 0, 0];
  for (const [index, { type, value, start, end }] of tokens.entries()) {
    const gap = code.slice(offset, start);
    const inner = open.at(-1);
    const closes = type.startsWith("right-");
    if (gap.includes("\n")) {
      level = (inner?.level ?? 0) + Number(!closes);
      output += gap.replace(/[^\r\n]/g, "") + indent(level);
    } else if (index === 0 || !isJoined(index, inner?.bracket, gap)) output += " ";
    if (closes) level = open.pop()?.level ?? 0;
    if (type.startsWith("left-")) open.push({ bracket: value, level });
    output += code.slice(start, end);
    offset = end;
  }
  return output + (code.includes("\n", offset) ? code.slice(offset).replace(/[^\r\n]/g, "") + indent(0) : " ");
}
