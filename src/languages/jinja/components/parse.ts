import type { Parsed } from "../../../core/engine/language.ts";
import type { Source, Span } from "../../../core/errors/source.ts";
import type { Attribute } from "../../../html/tags.ts";
import { nodes } from "../extensions/nodes.ts";
import { decodeString } from "../syntax/literals.ts";
import type { SyntaxOptions } from "../syntax/options.ts";
import { parse } from "../syntax/parse.ts";
import type { Dialect, Parser, TagParser } from "../syntax/parser.ts";
import type { Token } from "../syntax/tokens.ts";
import type { Body, Component, ComponentArgument, ComponentParameter, Expression, Root } from "../syntax/tree.ts";
import { embedded, embeddedAt, parseEmbedded, tagTokens } from "./embedded.ts";
import { filesOf, isComponentFile } from "./files.ts";
import { parseParameters, readHeader } from "./header.ts";
import { type ComponentTag, findTags, nameSpanOf, valueSpanOf, withNewlines } from "./tags.ts";

export function parseWithComponents(
  source: Source,
  syntax: SyntaxOptions,
  dialect: Dialect,
  recovers = false,
): Parsed<Root> {
  const components = new ComponentSyntax(source, syntax, dialect, recovers);
  const parsed = parse(source, syntax, { ...dialect, tags: components.tags, findTags: components.findTags }, recovers);
  return isComponentFile(source.name) ? { ...parsed, tree: { ...parsed.tree, params: components.params } } : parsed;
}

const HEADER = "{#def #}";
const ARGUMENT_NAME = /^:*[\p{L}_@$][^"'<\0]*$/u;

/** Hands the parser each tag of a component as one of its own, with the tokens of the expressions in it. */
class ComponentSyntax {
  readonly tags: Map<string, TagParser>;
  params: readonly ComponentParameter[] = [];
  readonly #source: Source;
  readonly #syntax: SyntaxOptions;
  readonly #recovers: boolean;
  readonly #byStart = new Map<number, ComponentTag>();

  constructor(source: Source, syntax: SyntaxOptions, dialect: Dialect, recovers: boolean) {
    this.tags = new Map(dialect.tags);
    this.#source = source;
    this.#syntax = syntax;
    this.#recovers = recovers;
  }

  readonly findTags = (tokens: readonly Token[]): Token[] => {
    const found = findTags(this.#source.text, tokens, this.#syntax.newlineSequence);
    return this.#headerTokens(tokens).concat(
      found.flatMap((item) => (item.type === "component" ? this.#tokensOf(item) : item)),
    );
  };

  #headerTokens(tokens: readonly Token[]): Token[] {
    const { text, name } = this.#source;
    const { def, problem } = readHeader(text, tokens, this.#syntax, isComponentFile(name));
    if (!def && !problem) return [];
    this.tags.set(HEADER, (parser) => {
      parser.stream.next();
      if (problem) parser.fail(problem.message, problem.span);
      if (def) this.params = parseParameters(parser, def);
      return [];
    });
    const defaults = def?.entries.flatMap((entry) =>
      entry.default ? embeddedAt(text, entry.default, this.#recovers) : [],
    );
    return tagTokens({ type: "name", value: HEADER, start: 0, end: 0 }, defaults ?? [], 0);
  }

  #tokensOf(tag: ComponentTag): Token[] {
    // No open tag may take one that has a problem for its end.
    const value = `<${tag.closing && !tag.problem ? "/" : ""}${tag.name}>`;
    this.tags.set(value, this.#parseTag);
    this.#byStart.set(tag.start, tag);
    const inner =
      tag.closing || tag.problem ? [] : tag.attributes.flatMap((attribute) => this.#valueTokens(tag, attribute));
    return tagTokens({ type: "name", value, start: tag.start, end: nameSpanOf(tag).end }, inner, tag.end);
  }

  #valueTokens(tag: ComponentTag, attribute: Attribute): Token[] {
    const form = formOf(tag, attribute);
    const span = valueSpanOf(attribute) as Span;
    if (form === "braces") return embedded(tag.outputs.get(span.start) as Token[]);
    return form === "colon" ? embeddedAt(this.#source.text, span, this.#recovers) : [];
  }

  readonly #parseTag = (parser: Parser): Component => {
    const tag = this.#byStart.get(parser.stream.next().start) as ComponentTag;
    const { name, start, problem } = tag;
    const nameSpan = nameSpanOf(tag);
    if (problem) parser.fail(problem.message, problem.span);
    if (tag.closing) parser.fail(`unexpected '</${name}>': a statement inside '<${name}>' is still open`, nameSpan);
    const args = tag.attributes.map((attribute) => this.#parseArgument(parser, tag, attribute));
    const body: Body = tag.selfClosing ? [] : parser.parseStatements([`</${name}>`], { dropNeedle: true });
    const template = nodes.list(filesOf(name).map((file) => nodes.constant(file, nameSpan)));
    return { type: "Component", name, nameSpan, template, args, body, start, end: parser.stream.current.end };
  };

  #parseArgument(parser: Parser, tag: ComponentTag, attribute: Attribute): ComponentArgument {
    const { start, end } = attribute;
    const written = attribute.name.replace(/^:/, "");
    const nameSpan = { start: start + attribute.name.length - written.length, end: start + attribute.name.length };
    if (!ARGUMENT_NAME.test(written))
      parser.fail(`expected an argument of '${tag.name}' or '>', got '${attribute.name}'`, attribute);
    const form = formOf(tag, attribute);
    const span = valueSpanOf(attribute) as Span;
    let value: Expression;
    if (form === "name" && end > nameSpan.end) parser.fail(`expected a value after '${attribute.name}='`, attribute);
    else if (form === "name") value = nodes.constant(true, nameSpan);
    else if (form !== "text") value = parseEmbedded(parser);
    else {
      const isOldSyntax = !attribute.value?.quote && this.#source.text[span.start] === "{";
      if (isOldSyntax) parser.fail(`write an expression as ${written}={{ … }}, with two braces`, span);
      // JinjaX reads it as one of Jinja's strings.
      const text = withNewlines(this.#source.text.slice(span.start, span.end), this.#syntax.newlineSequence);
      value = nodes.constant(
        decodeString(text, (reason) => parser.fail(reason, span)),
        span,
      );
    }
    return { name: written.replaceAll("-", "_"), nameSpan, form, value, start, end };
  }
}

function formOf({ outputs }: ComponentTag, attribute: Attribute): ComponentArgument["form"] {
  const span = valueSpanOf(attribute);
  if (!span) return "name";
  const hasColon = attribute.name.startsWith(":");
  const isOutput = outputs.get(span.start)?.at(-1)?.end === span.end;
  if (isOutput && (hasColon || !attribute.value?.quote)) return "braces";
  return hasColon ? "colon" : "text";
}
