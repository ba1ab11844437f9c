import { positionAt, type Span } from "../../../core/errors/source.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { locateInTag } from "../../../core/errors/trace.ts";
import { parseExpression } from "./expressions.ts";
import type { Feature, Grammar } from "./grammar.ts";
import { hintOn } from "./hints.ts";
import { Nesting } from "./nesting.ts";
import { parseFilter } from "./postfix.ts";
import { parseTarget, parseTuple } from "./primary.ts";
import type { Recovery } from "./recovery.ts";
import { AbandonedTag } from "./recovery.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Token } from "./tokens.ts";
import { describeType, MISSING_DELIMITER } from "./tokens.ts";
import type { Body, BuiltinCall, Expression, Statement, Target } from "./tree.ts";

/** Parses one tag. It starts at the tag's name, and stops before the closing delimiter of its last tag. */
export type TagParser = (parser: Parser) => Statement | Body;

/** The tags and expression syntax of one environment. */
export interface Dialect {
  readonly tags: ReadonlyMap<string, TagParser>;
  readonly features: ReadonlySet<Feature>;
  /** Finds further tags in the text among the tokens. The tree keeps the tokens as they were. */
  readonly findTags?: (tokens: readonly Token[]) => readonly Token[];
  /** Rewrites the tokens on their way to the parser. */
  readonly filterTokens?: ((tokens: readonly Token[]) => readonly Token[]) | undefined;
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
  /** Its last end tag has been reached. */
  isAtEnd: boolean;
}

/** Turns tokens into a tree. An extension's `parse` gets one. */
export class Parser {
  /** The tokens that are being parsed. */
  readonly stream: TokenStream;
  readonly #tags: Dialect["tags"];
  readonly #grammar: Grammar;
  readonly #open: OpenTag[] = [];
  readonly #recovery: Recovery | undefined;

  /** @internal */
  constructor(stream: TokenStream, dialect: Dialect, recovery?: Recovery) {
    const { tags, features } = dialect;
    this.#recovery = recovery;
    this.stream = stream;
    this.#tags = tags;
    this.#grammar = {
      stream,
      features,
      mayHoldArrows: dialect.filterTokens !== undefined || stream.source.text.includes("=>"),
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
    const first = parseExpression(this.#grammar, withConditional);
    return this.stream.current.type === "operator" ? this.#restOfTuple(first, withConditional) : first;
  }

  #restOfTuple(first: Expression, withConditional: boolean): Expression {
    return parseTuple(this.stream, () => parseExpression(this.#grammar, withConditional), first);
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
    if (stream.test("eof")) this.#supplyEndTag(open, `the template ends too soon: ${this.#describeOpen(open)}`);
    else if (!endTags.includes(stream.current.value)) {
      this.#supplyEndTag(open, `unexpected '${stream.current.value}': ${this.#describeOpen(open)}`);
    }
    open.isAtEnd = stream.current.value === endTags.at(-1);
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
      else if (type === "block_begin" && stream.test("name") && this.#endsBody(endTags)) break;
      else if (this.#recovery) this.#parseOrSkip(body, this.#recovery);
      else this.#parseInto(body);
    }
    return body;
  }

  /** A parser that recovers also stops at an end tag that is meant for a tag further out. */
  #endsBody(endTags: readonly string[]): boolean {
    const { value } = this.stream.current;
    if (endTags.includes(value)) return true;
    if (!this.#recovery || this.#recovery.isExhausted || this.#recovery.abandoned.get(value.slice("end".length)))
      return false;
    return this.#open.some((open) => open.endTags.at(-1) === value);
  }

  /** Parses the tag or `{{ }}` whose opening delimiter has just been consumed. */
  #parseInto(body: Statement[]): void {
    const { type, start } = this.stream.previous;
    if (type === "variable_begin") {
      const value = this.parseTuple();
      body.push({ type: "Output", value, start, end: this.#close("variable_end", start) });
    } else if (type === "block_begin") {
      const parsed = this.#parseTag();
      if ("type" in parsed) body.push(parsed);
      else for (const statement of parsed) body.push(statement);
      this.#close("block_end", start);
    } else this.fail(`unexpected ${type} token outside a tag`, this.stream.previous);
  }

  #parseOrSkip(body: Statement[], recovery: Recovery): void {
    const { stream } = this;
    const name = stream.previous.type === "block_begin" ? stream.current : undefined;
    const [openTags, nesting] = [this.#open.length, this.#grammar.nesting.save()];
    try {
      if (recovery.isExhausted || (name && recovery.excuses(name.value))) this.#skipTag();
      else this.#parseInto(body);
    } catch (error) {
      if (!(error instanceof AbandonedTag)) throw error;
      // A tag that failed after its body has met its end tag already.
      const needsEnd = !this.#open[openTags]?.isAtEnd;
      if (name && needsEnd) recovery.abandoned.set(name.value, (recovery.abandoned.get(name.value) ?? 0) + 1);
      this.#open.length = openTags;
      this.#grammar.nesting.restore(nesting);
      this.#skipTag();
    }
  }

  /** Goes on to just after the closing delimiter. */
  #skipTag(): void {
    const { stream } = this;
    while (!stream.test("eof") && !stream.skipIf("block_end") && !stream.skipIf("variable_end")) stream.next();
    if (this.#recovery) this.#recovery.isTagBroken = false;
  }

  #close(type: "variable_end" | "block_end", opened: number): number {
    const { stream } = this;
    const closer = stream.current;
    if (!this.#recovery && closer.type === type) return stream.next().end;
    if (closer.type === "eof" || (closer.value === MISSING_DELIMITER && closer.type === type)) {
      stream.report("unclosed-tag", `the tag opened on line ${this.#lineOf(opened)} is never closed`);
    } else if (closer.type !== type) stream.reportUnexpected(describeType(type));
    this.#skipTag();
    return stream.previous.end;
  }

  /** Reports the missing end tag, and puts it into the stream so that the tag's own parser can finish. */
  #supplyEndTag(open: OpenTag, reason: string): void {
    const { stream } = this;
    stream.report("unclosed-block", reason);
    const isAtEnd = stream.test("eof");
    const start = isAtEnd ? stream.source.text.length : stream.previous.start;
    const token = (type: Token["type"], value: string): Token => ({ type, value, start, end: start });
    const endTag = [token("name", open.endTags.at(-1) as string), token("block_end", "")];
    stream.insert(isAtEnd ? endTag : [...endTag, token("block_begin", "")]);
  }

  #failUnknown(tag: string): never {
    const fail = (code: string, reason: string): never => this.stream.fail(reason, undefined, undefined, code);
    const extension = EXTENSION_OF_TAG.get(tag);
    if (extension) fail("unknown-tag", `the tag '${tag}' needs the '${extension}' extension`);
    const open = this.#open.at(-1);
    const isCloser = tag === "else" || tag === "elif" || (tag.startsWith("end") && this.#tags.has(tag.slice(3)));
    if (isCloser)
      fail("unexpected-tag", `unexpected '${tag}': ${open ? this.#describeOpen(open) : "no tag is open here"}`);
    const hint = hintOn(tag) || suggestion(tag, [...(open?.endTags ?? []), ...this.#tags.keys()]);
    return fail("unknown-tag", `unknown tag '${tag}'${hint || (open ? `; ${this.#describeOpen(open)}` : "")}`);
  }

  #parseTag(): Statement | Body {
    const name = this.stream.current;
    if (name.type !== "name") this.stream.unexpected("the name of a tag");
    const parse = this.#tags.get(name.value) ?? this.#failUnknown(name.value);
    const outer = this.#grammar.nesting.enter();
    this.#open.push({ name, endTags: [], isAtEnd: false });
    try {
      const parsed = parse(this);
      this.#open.pop();
      this.#grammar.nesting.leave(outer);
      return parsed;
    } catch (error) {
      throw locateInTag(error, this.stream.source, name);
    }
  }

  #describeOpen({ name, endTags }: OpenTag): string {
    return `the '${name.value}' opened on line ${this.#lineOf(name.start)} still needs its '${endTags.at(-1)}'`;
  }

  #lineOf(offset: number): number {
    return positionAt(this.stream.source.text, offset).lineno;
  }
}
