import { suggestion } from "../../../../core/errors/suggest.ts";
import { joinNames } from "../../../../core/runtime/names.ts";
import { relativeNameProblem } from "../../runtime/names.ts";
import { parseExpression, takeAssignments } from "../expressions.ts";
import type { Word } from "../lexer.ts";
import type { Parser, Tag, TagParser, Vocabulary } from "../parser.ts";
import type { Assignment, Body, Expression, Node } from "../tree.ts";
import { nameOf } from "../words.ts";

/** The tags that reach other templates and libraries, and the parts of a template that have names. */

/** The body of a block or partial, whose end tag may repeat the name. */
function parseNamedBody(parser: Parser, tag: Tag, name: Word, taken: Set<string>): Body {
  if (taken.has(name.text)) parser.report("duplicate-block", `the ${tag.name} '${name.text}' is defined twice`, name);
  taken.add(name.text);
  const ends = [`end${tag.name}`, `end${tag.name} ${name.text}`] as const;
  const [body, end] = parser.parseUntil(ends[0]);
  if (end && !ends.some((text) => text === end.contents.text)) parser.reportUnexpected(end, ends);
  return body;
}

function parseBlock(parser: Parser, tag: Tag): Node {
  const [name, extra] = tag.words;
  if (!name || extra) parser.expected(tag, "name");
  const body = parseNamedBody(parser, tag, name, parser.blockNames);
  return { type: "Block", name: nameOf(name), body, ...parser.spanFrom(tag) };
}

function parsePartialDefinition(parser: Parser, tag: Tag): Node {
  const [name, option, extra] = tag.words;
  if (!name || extra || (option && option.text !== "inline")) parser.expected(tag, "name [inline]");
  const body = parseNamedBody(parser, tag, name, parser.partialNames);
  return { type: "PartialDefinition", name: nameOf(name), isInline: !!option, body, ...parser.spanFrom(tag) };
}

function parsePartial(parser: Parser, tag: Tag): Node {
  const [name, extra] = tag.words;
  if (!name || extra) parser.expected(tag, "name");
  return { type: "Partial", name: nameOf(name), ...parser.spanFrom(tag) };
}

function parseTemplateName(parser: Parser, word: Word, mayBeOwn: boolean): Expression {
  const expression = parseExpression(parser, word);
  const { operand } = expression;
  const own = parser.source.name;
  if (operand.type !== "String") return expression;
  const problem = relativeNameProblem(operand.value, own);
  if (problem) parser.report("bad-template-name", problem, word);
  else if (!mayBeOwn && own !== undefined && operand.value !== own && joinNames(operand.value, own) === own) {
    parser.report("bad-template-name", `'${operand.value}' is this template itself`, word);
  }
  return expression;
}

function parseExtends(parser: Parser, tag: Tag): Node {
  const [name, extra] = tag.words;
  if (!name || extra) parser.expected(tag, '"name"');
  const template = parseTemplateName(parser, name, false);
  const body = parser.parseBody([]);
  if (body.some(({ type }) => type === "Extends"))
    parser.report("misplaced-tag", "a template can extend only one other", tag);
  return { type: "Extends", template, body, start: tag.start, end: tag.end };
}

function parseInclude(parser: Parser, tag: Tag): Node {
  const { words } = tag;
  const form = '"name" [with key=value …] [only]';
  const name = words.shift() ?? parser.expected(tag, form);
  let assignments: Assignment[] = [];
  let isIsolated = false;
  for (let option = words.shift(); option; option = words.shift()) {
    if (option.text === "only" && !isIsolated) isIsolated = true;
    else if (option.text === "with" && assignments.length === 0) {
      assignments = takeAssignments(parser, words, false);
      if (assignments.length === 0) parser.expected(tag, form);
    } else parser.expected(tag, form);
  }
  const template = parseTemplateName(parser, name, true);
  return { type: "Include", template, assignments, isIsolated, ...parser.spanFrom(tag) };
}

function howToSupply(name: string): string {
  const key = /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
  const inCode = `new DjangoEnvironment({ libraries: { ${key}: new Library().filter(…) } })`;
  return `. Supply your own in code, as ${inCode}, or on the command line, as --libraries ${name}=./${name}.js`;
}

function findLibrary(parser: Parser, name: Word): Vocabulary {
  const { libraries } = parser.dialect;
  const library = libraries.get(name.text);
  if (library) return library;
  const hint = suggestion(name.text, libraries.keys()) || `; there are ${[...libraries.keys()].sort().join(", ")}`;
  parser.report("unknown-library", `unknown library '${name.text}'${hint}${howToSupply(name.text)}`, name);
  return { tags: new Map(), filters: new Map() };
}

function parseLoad(parser: Parser, tag: Tag): Node {
  const { words } = tag;
  const from = words.length > 2 && words.at(-2)?.text === "from" ? words.splice(-2)[1] : undefined;
  if (from) {
    const { tags, filters } = findLibrary(parser, from);
    const unknown = words.find(({ text }) => !tags.has(text) && !filters.has(text));
    if (unknown) parser.report("unknown-tag", `'${from.text}' has no tag or filter '${unknown.text}'`, unknown);
    const names = new Set(words.map(({ text }) => text));
    const pick = <T>(all: ReadonlyMap<string, T>): Map<string, T> =>
      new Map([...all].filter(([key]) => names.has(key)));
    parser.load({ tags: pick(tags), filters: pick(filters) });
  } else for (const word of words) parser.load(findLibrary(parser, word));
  return { type: "Load", names: (from ? [from] : words).map(nameOf), ...parser.spanFrom(tag) };
}

export const COMPOSITION_TAGS: Readonly<Record<string, TagParser>> = {
  block: parseBlock,
  partialdef: parsePartialDefinition,
  partial: parsePartial,
  extends: parseExtends,
  include: parseInclude,
  load: parseLoad,
};
