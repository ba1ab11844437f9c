import type { Data } from "../../../../core/ir/nodes.ts";
import type { Mode } from "../../runtime/context.ts";
import { implicitVariable, parseArguments, parseExpression, parseFilters } from "../expressions.ts";
import type { Word } from "../lexer.ts";
import type { Parser, Tag, TagParser } from "../parser.ts";
import type { Arguments, Expression, Name, Node, TagOperation, ValueTag } from "../tree.ts";
import { takeTarget } from "../words.ts";

/** The tags that write a value, or change how their body is written. */

const DELIMITERS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["openblock", "{%"],
  ["closeblock", "%}"],
  ["openvariable", "{{"],
  ["closevariable", "}}"],
  ["openbrace", "{"],
  ["closebrace", "}"],
  ["opencomment", "{#"],
  ["closecomment", "#}"],
]);

interface ValueTagParts {
  readonly constants?: readonly Data[];
  readonly args?: readonly Expression[];
  readonly target?: Name | undefined;
  readonly isEscaped?: boolean;
}

export function valueTag({ start, end }: Tag, operation: TagOperation, parts: ValueTagParts = {}): ValueTag {
  const { constants = [], args = [], target, isEscaped = false } = parts;
  return { type: "ValueTag", operation, constants, args, target, isEscaped, start, end };
}

/** A tag that takes `on` or `off`. Where that may be left out, it means `on`. */
export function switchTag(mode: Mode, isOptional: boolean): TagParser {
  return (parser, tag) => {
    const [word = isOptional ? "on" : "", extra] = tag.words.map(({ text }) => text);
    if (extra || (word !== "on" && word !== "off")) parser.expected(tag, "on|off");
    const [body] = parser.parseUntil(`end${tag.name}`);
    return { type: "Mode", mode, value: word === "on", body, ...parser.spanFrom(tag) };
  };
}

/** A tag that takes the value of a setting. */
export function settingTag(mode: Mode): TagParser {
  return (parser: Parser, tag) => {
    const [word, extra] = tag.words;
    if (!word || extra) parser.expected(tag, '"name"');
    const value = parseExpression(parser, word);
    return { type: "Mode", mode, value, body: parser.parseUntil(`end${tag.name}`)[0], ...parser.spanFrom(tag) };
  };
}

function parseFilter(parser: Parser, tag: Tag): Node {
  const start = tag.words[0]?.start ?? parser.expected(tag, "name|name …");
  const { end } = tag.contents;
  const filters = parseFilters(parser, { text: `|${parser.source.text.slice(start, end)}`, start: start - 1, end }, 0);
  const refused = filters.find(({ id }) => id === "escape" || id === "safe");
  if (refused) parser.report("malformed-tag", `'filter' cannot apply '${refused.id}'; use {% autoescape %}`, refused);
  const value = implicitVariable({ name: "var", start, end: start }, filters);
  return { type: "Filter", value, body: parser.parseUntil("endfilter")[0], ...parser.spanFrom(tag) };
}

/** Text that counts as a tag, and so may not stand before `extends`. */
function literalText(parser: Parser, tag: Tag, value: string): Node {
  const span = parser.spanFrom(tag);
  const operand = { type: "String", value, isTranslated: false, ...span } as const;
  return { type: "Output", value: { type: "Expression", operand, filters: [], ...span }, ...span };
}

function parseTemplateTag(parser: Parser, tag: Tag): Node {
  const text = tag.words.length === 1 ? DELIMITERS.get(tag.words[0]?.text ?? "") : undefined;
  return literalText(parser, tag, text ?? parser.expected(tag, [...DELIMITERS.keys()].join("|")));
}

function parseVerbatim(parser: Parser, tag: Tag): Node {
  const [body] = parser.parseUntil("endverbatim");
  return literalText(parser, tag, body.map((node) => (node.type === "Text" ? node.text : "")).join(""));
}

function parseLorem(parser: Parser, tag: Tag): Node {
  const { words } = tag;
  const take = (pattern: RegExp): Word | undefined =>
    pattern.test(words.at(-1)?.text ?? "") ? words.pop() : undefined;
  const isRandom = take(/^random$/) !== undefined;
  const method = take(/^[wpb]$/)?.text ?? "b";
  if (words.length > 1) parser.expected(tag, "[count] [w|p|b] [random]");
  const count = parseExpression(parser, words[0] ?? { text: "1", start: tag.start, end: tag.end });
  return valueTag(tag, "lorem", { constants: [method, isRandom], args: [count] });
}

function parseNow(parser: Parser, tag: Tag): Node {
  const target = tag.words.length === 3 ? takeTarget(tag.words) : undefined;
  const [format, extra] = tag.words;
  if (!format || extra) parser.expected(tag, '"format" [as name]');
  return valueTag(tag, "now", { constants: [format.text.slice(1, -1)], target });
}

function parseWidthRatio(parser: Parser, tag: Tag): Node {
  const target = tag.words.length === 5 ? takeTarget(tag.words) : undefined;
  if (tag.words.length !== 3) parser.expected(tag, "value maximum width [as name]");
  return valueTag(tag, "widthRatio", { args: tag.words.map((word) => parseExpression(parser, word)), target });
}

/** The values of all arguments, and the names of the last ones. */
export function flatArguments({ positional, keywords }: Arguments): [values: Expression[], names: string[]] {
  return [[...positional, ...keywords.map(({ value }) => value)], keywords.map(({ target }) => target.name)];
}

function parseUrl(parser: Parser, tag: Tag): Node {
  const name = parseExpression(parser, tag.words.shift() ?? parser.expected(tag, '"name" [arguments] [as name]'));
  const target = takeTarget(tag.words);
  const [values, names] = flatArguments(parseArguments(parser, tag.words, false));
  return valueTag(tag, "url", { constants: [names, !!target], args: [name, ...values], target, isEscaped: true });
}

function parseQueryString(parser: Parser, tag: Tag): Node {
  const target = takeTarget(tag.words);
  const [args, names] = flatArguments(parseArguments(parser, tag.words, true));
  return valueTag(tag, "queryString", { constants: [names], args, target, isEscaped: true });
}

export const OUTPUT_TAGS: Readonly<Record<string, TagParser>> = {
  autoescape: /* @__PURE__ */ switchTag("autoescape", false),
  comment: (parser, tag) => ({ type: "Comment", text: parser.skipPast(tag, "endcomment"), ...parser.spanFrom(tag) }),
  csrf_token: (_, tag) => valueTag(tag, "csrfInput"),
  debug: (_, tag) => valueTag(tag, "debugText"),
  filter: parseFilter,
  lorem: parseLorem,
  now: parseNow,
  querystring: parseQueryString,
  spaceless: (parser, tag) => ({
    type: "Spaceless",
    body: parser.parseUntil("endspaceless")[0],
    ...parser.spanFrom(tag),
  }),
  templatetag: parseTemplateTag,
  url: parseUrl,
  verbatim: parseVerbatim,
  widthratio: parseWidthRatio,
};
