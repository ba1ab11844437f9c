import { positionAt, type Span } from "../../../errors/source.ts";
import { suggestion } from "../../../errors/suggest.ts";
import { parseExpression } from "./expressions.ts";
import type { Feature, Grammar } from "./grammar.ts";
import { hintOn } from "./hints.ts";
import { Nesting } from "./nesting.ts";
import { parseFilter } from "./postfix.ts";
import { parseTarget, parseTuple } from "./primary.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Token } from "./tokens.ts";
import type { Body, BuiltinCall, Expression, Statement, Target } from "./tree.ts";

/** Parses one tag. It starts at the tag's name, and stops before the closing delimiter of its last tag. */
export type TagParser = (parser: Parser) => Statement | Body;

/** The tags and expression syntax of one environment. */
export interface Dialect {
  readonly tags: ReadonlyMap<string, TagParser>;
  readonly features: ReadonlySet<Feature>;
}

/** The bundled extension behind each tag that needs one, for the error where it is off. */
const EXTENSION_OF_TAG: ReadonlyMap<string, string> = new Map([
  ["do", "do"],
  ["break", "loopcontrols"],
  ["continue", "loopcontrols"],
  ["trans", "i18n"],
  ["debug", "debug"],
  ["cache", "cache"],
]);

interface OpenTag {
  readonly name: Token;
  endTags: readonly string[];
}

/** Turns tokens into a tree. An extension's `parse` gets one. */
export class Parser {
  readonly stream: TokenStream;
  readonly #tags: Dialect["tags"];
  readonly #grammar: Grammar;
  readonly #open: OpenTag[] = [];

  /** @internal */
  constructor(stream: TokenStream, { tags, features }: Dialect) {
    this.stream = stream;
    this.#tags = tags;
    this.#grammar = {
      stream,
      features,
      nesting: new Nesting(stream),
      expression: (withConditional = true) => parseExpression(this.#grammar, withConditional),
    };
  }

  /** One expression. With `withConditional: false` it stops before an `if`. */
  parseExpression({ withConditional = true } = {}): Expression {
    return this.#grammar.expression(withConditional);
  }

  /** One expression, or a tuple of several separated by commas. */
  parseTuple({ withConditional = true } = {}): Expression {
    return parseTuple(this.stream, () => this.#grammar.expression(withConditional));
  }

  /** A name or a tuple of names to assign to. */
  parseAssignTarget({ withNamespace = false } = {}): Target {
    return parseTarget(this.#grammar, withNamespace);
  }

  /** Filters separated by `|`, from the name of the first on. */
  parseFilters(): BuiltinCall[] {
    const filters: BuiltinCall[] = [];
    do {
      this.#grammar.nesting.wrap();
      filters.push(parseFilter(this.#grammar));
    } while (this.stream.skipIf("operator", "|"));
    return filters;
  }

  /**
   * Closes the current tag, and parses up to one of the `endTags`, such as `["else", "endfor"]`. That tag's name is
   * then the current token, unless `dropNeedle` consumes it.
   */
  parseStatements(endTags: readonly string[], { dropNeedle = false } = {}): Body {
    const { stream } = this;
    const open = this.#open.at(-1) as OpenTag;
    open.endTags = endTags;
    stream.skipIf("operator", ":");
    this.#close("block_end", open.name.start);
    const body = this.#parseUntil(endTags);
    if (stream.test("eof")) this.fail(`the template ends too soon: ${this.#describeOpen(open)}`);
    if (dropNeedle) stream.next();
    return body;
  }

  /** Raises a syntax error, by default at the current token. */
  fail(reason: string, span?: Span): never {
    this.stream.fail(reason, span);
  }

  /** From the name of the tag that is being parsed to the last token consumed. */
  get span(): Span {
    return { start: (this.#open.at(-1)?.name ?? this.stream.previous).start, end: this.stream.previous.end };
  }

  /** @internal */
  parseTemplate(): Body {
    return this.#parseUntil([]);
  }

  #parseUntil(endTags: readonly string[]): Body {
    const { stream } = this;
    const body: Statement[] = [];
    while (!stream.test("eof")) {
      const { type, value: text, start, end } = stream.next();
      if (type === "data") body.push({ type: "Text", text, start, end });
      else if (type === "variable_begin") {
        const value = this.parseTuple();
        body.push({ type: "Output", value, start, end: this.#close("variable_end", start) });
      } else if (type !== "block_begin") this.fail(`unexpected ${type} token outside a tag`, stream.previous);
      else if (stream.test("name") && endTags.includes(stream.current.value)) break;
      else {
        const parsed = this.#parseTag();
        for (const statement of "type" in parsed ? [parsed] : parsed) body.push(statement);
        this.#close("block_end", start);
      }
    }
    return body;
  }

  #close(type: "variable_end" | "block_end", opened: number): number {
    if (this.stream.test("eof")) this.fail(`the tag opened on line ${this.#lineOf(opened)} is never closed`);
    return this.stream.expect(type).end;
  }

  #parseTag(): Statement | Body {
    const name = this.stream.current;
    if (name.type !== "name") this.stream.unexpected("the name of a tag");
    const parse = this.#tags.get(name.value) ?? this.#failUnknown(name.value);
    const outer = this.#grammar.nesting.enter();
    this.#open.push({ name, endTags: [] });
    const parsed = parse(this);
    this.#open.pop();
    this.#grammar.nesting.leave(outer);
    return parsed;
  }

  #failUnknown(tag: string): never {
    const extension = EXTENSION_OF_TAG.get(tag);
    if (extension) this.fail(`the tag '${tag}' needs the '${extension}' extension`);
    const open = this.#open.at(-1);
    const isCloser = tag === "else" || tag === "elif" || (tag.startsWith("end") && this.#tags.has(tag.slice(3)));
    if (isCloser) this.fail(`unexpected '${tag}': ${open ? this.#describeOpen(open) : "no tag is open here"}`);
    const hint = hintOn(tag) || suggestion(tag, [...(open?.endTags ?? []), ...this.#tags.keys()]);
    this.fail(`unknown tag '${tag}'${hint || (open ? `; ${this.#describeOpen(open)}` : "")}`);
  }

  #describeOpen({ name, endTags }: OpenTag): string {
    return `the '${name.value}' opened on line ${this.#lineOf(name.start)} still needs its '${endTags.at(-1)}'`;
  }

  #lineOf(offset: number): number {
    return positionAt(this.stream.source.text, offset).lineno;
  }
}
