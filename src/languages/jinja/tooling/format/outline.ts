import type { Source, Span } from "../../../../core/errors/source.ts";
import { findTags } from "../../components/tags.ts";
import { builtinCallsOf, walk } from "../../syntax/children.ts";
import { tokenize } from "../../syntax/lexer.ts";
import type { SyntaxOptions } from "../../syntax/options.ts";
import { parse } from "../../syntax/parse.ts";
import type { Parser, TagParser } from "../../syntax/parser.ts";
import { CORE_TAGS } from "../../syntax/tags.ts";
import type { Token } from "../../syntax/tokens.ts";
import type { Body, Statement } from "../../syntax/tree.ts";

/** `{{ … }}`, `{% … %}` or a line statement. */
export interface Tag extends Span {
  readonly opener: Token;
  readonly contents: readonly Token[];
  readonly closer: Token;
  /** The first word of a statement, and "" for an output. */
  readonly name: string;
}

/** What the parser knows about a template's tokens, and they alone do not tell. */
export interface Outline {
  /** The tags whose syntax is known. */
  readonly tags: readonly Tag[];
  /** Those, and the tags of other extensions. */
  readonly allTags: readonly Tag[];
  readonly comments: readonly Token[];
  /** The quoted arguments of what may be components. A tag in one is plain text. */
  readonly quotedArguments: readonly Span[];
  /** From the start of a statement's name to the end of the last word of its end tag. */
  readonly statementEnds: ReadonlyMap<number, number>;
  /** Where operands end. A `-` after one subtracts, and a `(` calls. */
  readonly operandEnds: ReadonlySet<number>;
  /** Where the names of filters and tests start. */
  readonly applicationStarts: ReadonlySet<number>;
}

const BUNDLED_BLOCKS = ["trans", "cache"];
const BUNDLED_TAGS = new Set(["do", "break", "continue", "debug", "pluralize", ...BUNDLED_BLOCKS]);
const BRANCHES = ["elif", "else"];

function isForeign({ name }: Tag): boolean {
  const opener = name.replace(/^end/, "");
  return !(
    name === "" ||
    opener === "raw" ||
    BRANCHES.includes(name) ||
    CORE_TAGS.has(opener) ||
    BUNDLED_TAGS.has(opener)
  );
}

/** Parses a template with all bundled syntax on, passing over the tags of other extensions. */
export function outline(source: Source, syntax: SyntaxOptions): Outline {
  const tokens = tokenize(source.text, syntax);
  const allTags = tagsAmong(tokens);
  const blockStarts = pairedStarts(allTags.filter(isForeign));

  const parsers = new Map(CORE_TAGS);
  for (const name of BUNDLED_TAGS) parsers.set(name, parseBundledTag);
  for (const { name } of allTags.filter(isForeign)) parsers.set(name, (parser) => parseForeignTag(parser, blockStarts));
  const statementEnds = new Map<number, number>();
  const tags = new Map([...parsers].map(([name, parser]) => [name, recordingEnds(parser, statementEnds)]));
  const { tree: root } = parse(source, syntax, { tags, features: new Set(["arrows", "comprehensions"]) });

  const operandEnds = new Set<number>();
  const applicationStarts = new Set<number>();
  walk(root.body, (node): undefined => {
    operandEnds.add(node.end);
    for (const [, { start }] of builtinCallsOf(node)) applicationStarts.add(start);
  });
  const comments = tokens.filter(({ type }) => type === "comment");
  const known = allTags.filter((tag) => !isForeign(tag));
  const quotedArguments = findTags(source.text, tokens, "\n")
    .flatMap((item) => (item.type === "component" ? item.attributes : []))
    .filter(({ value }) => value?.quote);
  return { tags: known, allTags, comments, quotedArguments, statementEnds, operandEnds, applicationStarts };
}

export function tagsAmong(tokens: readonly Token[]): Tag[] {
  const tags: Tag[] = [];
  let first = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.type === "block_begin" || token.type === "variable_begin") first = index;
    if (token.type !== "block_end" && token.type !== "variable_end") continue;
    const opener = tokens[first] as Token;
    const contents = tokens.slice(first + 1, index);
    const name = token.type === "block_end" ? (contents[0]?.value ?? "") : "";
    tags.push({ opener, contents, closer: token, name, start: opener.start, end: token.end });
  }
  return tags;
}

/** Where the names of those tags start that an `end…` tag closes. */
function pairedStarts(tags: readonly Tag[]): Set<number> {
  const paired = new Set<number>();
  const waiting = new Map<string, number[]>();
  for (const { name, contents } of tags) {
    const opened = waiting.get(name)?.pop();
    if (opened !== undefined) paired.add(opened);
    else {
      const starts = waiting.get(`end${name}`) ?? [];
      starts.push((contents[0] as Token).start);
      waiting.set(`end${name}`, starts);
    }
  }
  return paired;
}

function recordingEnds(parseTag: TagParser, ends: Map<number, number>): TagParser {
  return (parser) => {
    const parsed = parseTag(parser);
    ends.set(parser.span.start, parser.span.end);
    return parsed;
  };
}

/** The extensions themselves rewrite their tags into calls. Here only the expressions matter, as they are written. */
function parseBundledTag(parser: Parser): Body {
  const { stream } = parser;
  const name = stream.next().value;
  const header: Statement[] = [];
  while (!stream.test("block_end")) {
    if ([",", "=", ":"].some((separator) => stream.skipIf("operator", separator))) continue;
    const value = parser.parseExpression();
    header.push({ type: "Do", value, start: value.start, end: value.end });
  }
  if (!BUNDLED_BLOCKS.includes(name)) return header;
  return header.concat(parser.parseStatements([`end${name}`], { dropNeedle: true }));
}

function parseForeignTag(parser: Parser, blockStarts: ReadonlySet<number>): Body {
  const { stream } = parser;
  const { value: name, start } = stream.current;
  const bodies: Body[] = [];
  for (let isLast = !blockStarts.has(start); ; isLast = stream.test("name", `end${name}`)) {
    while (!stream.test("block_end") && !stream.test("eof")) stream.next();
    if (isLast) return bodies.flat();
    bodies.push(parser.parseStatements([...BRANCHES, `end${name}`]));
  }
}
