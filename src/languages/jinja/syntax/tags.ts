import { TemplateAssertionError } from "../../../core/errors/errors.ts";
import { stripSpace } from "../../../python/whitespace.ts";
import type { Parser, TagParser } from "./parser.ts";
import { parseNewName } from "./primary.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Assignment, Body, Branch, ImportedName, Parameter, Statement } from "./tree.ts";

/** The tags of Jinja itself. Each function starts after the tag's name. */

function parseBody(parser: Parser, endTag: string): Body {
  return parser.parseStatements([endTag], { dropNeedle: true });
}

/** After a body that may end in `else`: the body of that, if so. */
function parseOtherwise(parser: Parser, endTag: string): Body {
  return parser.stream.next().value === "else" ? parseBody(parser, endTag) : [];
}

const IF_ENDINGS = ["elif", "else", "endif"];

function parseIf(parser: Parser): Statement {
  const branches: Branch[] = [];
  do {
    const test = parser.parseTuple({ withConditional: false });
    branches.push({ test, body: parser.parseStatements(IF_ENDINGS) });
  } while (parser.stream.skipIf("name", "elif"));
  const otherwise = parseOtherwise(parser, "endif");
  const { start, end } = parser.span;
  return { type: "If", branches, otherwise, start, end };
}

function parseFor(parser: Parser): Statement {
  const { stream } = parser;
  const target = parser.parseAssignTarget();
  stream.expect("name", "in");
  const iterable = parser.parseTuple({ withConditional: false });
  const test = stream.skipIf("name", "if") ? parser.parseExpression() : null;
  const recursive = stream.skipIf("name", "recursive");
  const body = parser.parseStatements(["else", "endfor"]);
  const otherwise = parseOtherwise(parser, "endfor");
  return { type: "For", target, iterable, test, recursive, body, otherwise, ...parser.span };
}

function parseSet(parser: Parser): Statement {
  const target = parser.parseAssignTarget({ withNamespace: true });
  if (parser.stream.skipIf("operator", "="))
    return { type: "Assign", target, value: parser.parseTuple(), ...parser.span };
  if (parser.stream.test("operator", "["))
    parser.fail("'set' cannot assign an item; call 'update' or 'append' instead");
  const filters = parser.stream.skipIf("operator", "|") ? parser.parseFilters() : [];
  return { type: "AssignBlock", target, filters, body: parseBody(parser, "endset"), ...parser.span };
}

/** Items separated by commas, with none after the last. It stops before the closer. */
function parseUpTo<T>(stream: TokenStream, closer: "block_end" | ")", item: () => T): T[] {
  const items: T[] = [];
  while (!(closer === ")" ? stream.test("operator", closer) : stream.test(closer)) && !stream.isTagBroken) {
    if (items.length > 0) stream.expect("operator", ",");
    items.push(item());
  }
  return items;
}

function parseWith(parser: Parser): Statement {
  const bindings = parseUpTo(parser.stream, "block_end", (): Assignment => {
    const target = parser.parseAssignTarget();
    parser.stream.expect("operator", "=");
    return { target, value: parser.parseExpression() };
  });
  return { type: "With", bindings, body: parseBody(parser, "endwith"), ...parser.span };
}

function parsePrint(parser: Parser): Body {
  const values = parseUpTo(parser.stream, "block_end", () => parser.parseExpression());
  return values.map((value) => ({ type: "Output", value, start: value.start, end: value.end }));
}

function parseParameters(parser: Parser): Parameter[] {
  const { stream } = parser;
  const names = new Set<string>();
  let needsDefault = false;
  stream.expect("operator", "(");
  const params = parseUpTo(stream, ")", (): Parameter => {
    const { start, value } = stream.current;
    if (names.has(value)) parser.fail(`the parameter '${value}' is named twice`);
    const name = parseNewName(stream);
    names.add(name);
    const hasDefault = stream.skipIf("operator", "=");
    if (needsDefault && !hasDefault) parser.fail(`the parameter '${name}' needs a default, as one before it has one`);
    needsDefault = hasDefault;
    return { name, default: hasDefault ? parser.parseExpression() : null, start, end: stream.previous.end };
  });
  stream.expect("operator", ")");
  return params;
}

function parseMacro(parser: Parser): Statement {
  const name = parseNewName(parser.stream);
  const nameSpan = parser.stream.spanFrom();
  const params = parseParameters(parser);
  return { type: "Macro", name, nameSpan, params, body: parseBody(parser, "endmacro"), ...parser.span };
}

function parseCallBlock(parser: Parser): Statement {
  const params = parser.stream.test("operator", "(") ? parseParameters(parser) : [];
  const call = parser.parseExpression();
  if (call.type !== "Call") return parser.fail("'call' needs a call, such as 'call dialog()'", parser.span);
  return { type: "CallBlock", call, params, body: parseBody(parser, "endcall"), ...parser.span };
}

function parseFilterBlock(parser: Parser): Statement {
  return { type: "FilterBlock", filters: parser.parseFilters(), body: parseBody(parser, "endfilter"), ...parser.span };
}

function parseAutoescape(parser: Parser): Statement {
  return {
    type: "Autoescape",
    enabled: parser.parseExpression(),
    body: parseBody(parser, "endautoescape"),
    ...parser.span,
  };
}

/** Hyphens split a name into several tokens, with nothing between them. */
function parseBlockName(stream: TokenStream): string {
  let name = stream.expect("name").value;
  const continues = (): boolean => stream.test("operator", "-") || stream.test("name") || stream.test("integer");
  while (stream.current.start === stream.previous.end && continues()) name += stream.next().value;
  return name;
}

function parseBlock(parser: Parser): Statement {
  const { stream } = parser;
  const first = stream.current;
  const name = parseBlockName(stream);
  const nameSpan = stream.spanFrom(first);
  const scoped = stream.skipIf("name", "scoped");
  const required = stream.skipIf("name", "required");
  const body = parseBody(parser, "endblock");
  if (required && body.some((node) => node.type !== "Text" || stripSpace(node.text) !== "")) {
    parser.fail(`the required block '${name}' can hold only whitespace and comments`);
  }
  const closer = stream.current;
  const closed = stream.test("name") ? parseBlockName(stream) : name;
  if (closed !== name) parser.fail(`the block that ends here is '${name}', not '${closed}'`, closer);
  return { type: "Block", name, nameSpan, scoped, required, body, ...parser.span };
}

function parseExtends(parser: Parser): Statement {
  return { type: "Extends", template: parser.parseExpression(), ...parser.span };
}

function skipWords(stream: TokenStream, first: string, second: string): boolean {
  if (!stream.test("name", first) || stream.look().type !== "name" || stream.look().value !== second) return false;
  stream.next();
  stream.next();
  return true;
}

/** `with context` or `without context`, where one is written. */
function parseContextChoice(stream: TokenStream): boolean | undefined {
  if (skipWords(stream, "with", "context")) return true;
  return skipWords(stream, "without", "context") ? false : undefined;
}

function parseInclude(parser: Parser): Statement {
  const template = parser.parseExpression();
  const ignoreMissing = skipWords(parser.stream, "ignore", "missing");
  const withContext = parseContextChoice(parser.stream) ?? true;
  return { type: "Include", template, ignoreMissing, withContext, ...parser.span };
}

function parseImport(parser: Parser): Statement {
  const template = parser.parseExpression();
  parser.stream.expect("name", "as");
  const alias = parseNewName(parser.stream);
  const aliasSpan = parser.stream.spanFrom();
  return {
    type: "Import",
    template,
    alias,
    aliasSpan,
    withContext: parseContextChoice(parser.stream) ?? false,
    ...parser.span,
  };
}

function parseFrom(parser: Parser): Statement {
  const { stream } = parser;
  const template = parser.parseExpression();
  stream.expect("name", "import");
  const names: ImportedName[] = [];
  let withContext: boolean | undefined;
  do {
    withContext = parseContextChoice(stream);
    if (withContext === undefined) {
      names.push(parseImportedName(stream));
      withContext = parseContextChoice(stream);
    }
  } while (withContext === undefined && stream.skipIf("operator", ","));
  return { type: "FromImport", template, names, withContext: withContext ?? false, ...parser.span };
}

function parseImportedName(stream: TokenStream): ImportedName {
  const { start } = stream.current;
  const name = parseNewName(stream);
  if (name.startsWith("_")) {
    stream.fail(
      `'${name}' cannot be imported: a leading underscore makes it private`,
      stream.previous,
      TemplateAssertionError,
    );
  }
  const alias = stream.skipIf("name", "as") ? parseNewName(stream) : name;
  return { name, alias, aliasSpan: stream.spanFrom(), start, end: stream.previous.end };
}

const PARSERS: Readonly<Record<string, TagParser>> = {
  if: parseIf,
  for: parseFor,
  set: parseSet,
  with: parseWith,
  print: parsePrint,
  macro: parseMacro,
  call: parseCallBlock,
  filter: parseFilterBlock,
  autoescape: parseAutoescape,
  block: parseBlock,
  extends: parseExtends,
  include: parseInclude,
  import: parseImport,
  from: parseFrom,
};

export const CORE_TAGS: ReadonlyMap<string, TagParser> = new Map(
  Object.entries(PARSERS).map(([name, parse]): [string, TagParser] => [
    name,
    (parser) => {
      parser.stream.next();
      return parse(parser);
    },
  ]),
);
