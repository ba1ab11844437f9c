import type { Parsed } from "../../../core/engine/language.ts";
import { byStart, type Diagnostic, diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Source, Span } from "../../../core/errors/source.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { syntaxError } from "../../../core/errors/trace.ts";
import type { FilterSyntax } from "./expressions.ts";
import { parseExpression } from "./expressions.ts";
import type { Token, Word } from "./lexer.ts";
import type { Body, Cycle, Node, Root } from "./tree.ts";
import { splitWords } from "./words.ts";

/** `{% name words… %}` */
export interface Tag extends Span {
  readonly name: string;
  /** Those after the name. A tag's parser may use them up. */
  readonly words: Word[];
  readonly contents: Word;
}

export type TagParser = (parser: Parser, tag: Tag) => Node;

/** What the parser knows of a library. */
export interface Vocabulary {
  readonly tags: ReadonlyMap<string, TagParser>;
  readonly filters: ReadonlyMap<string, FilterSyntax>;
}

export interface Dialect {
  /** What needs no `{% load %}`. */
  readonly builtins: Vocabulary;
  readonly libraries: ReadonlyMap<string, Vocabulary>;
}

const MAX_DEPTH = 100;

const JINJA_TAGS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["set", "{% with name=value %}"],
  ["raw", "{% verbatim %}"],
  ["macro", "{% partialdef %}"],
  ["import", "{% load %} or {% include %}"],
  ["from", "{% load %} or {% include %}"],
]);

/** Abandons one tag, in a parser that recovers. */
class Abandoned {}

interface OpenTag {
  readonly tag: Tag;
  /** The tags that may end the body which is being parsed. */
  ends: readonly string[];
}

export class Parser {
  readonly source: Source;
  readonly dialect: Dialect;
  tags: Vocabulary["tags"];
  filters: Vocabulary["filters"];
  readonly blockNames = new Set<string>();
  readonly partialNames = new Set<string>();
  readonly namedCycles = new Map<string, Cycle>();
  lastCycle: Cycle | undefined;
  readonly #recovers: boolean;
  readonly #tokens: readonly Token[];
  readonly #diagnostics: Diagnostic[] = [];
  readonly #open: OpenTag[] = [];
  /** The names of abandoned tags, whose end tags are no further error. */
  readonly #abandoned = new Set<string>();
  #position = 0;

  constructor(source: Source, dialect: Dialect, tokens: readonly Token[], recovers: boolean) {
    this.source = source;
    this.dialect = dialect;
    this.tags = dialect.builtins.tags;
    this.filters = dialect.builtins.filters;
    this.#recovers = recovers;
    this.#tokens = tokens;
  }

  parse(): Parsed<Root> {
    const body = this.parseBody([]);
    const comments = this.#tokens
      .filter(({ kind }) => kind === "comment")
      .map(({ contents: { text }, start, end }) => ({ text, start, end }));
    const tree: Root = { type: "Root", body, comments, start: 0, end: this.source.text.length };
    return { source: this.source, tree, diagnostics: this.#diagnostics.sort(byStart) };
  }

  /** Where the last token that was taken ends. */
  get offset(): number {
    return this.#tokens[this.#position - 1]?.end ?? 0;
  }

  /** From the start of a tag to the end of all that it has taken. */
  spanFrom({ start }: Span): Span {
    return { start, end: this.offset };
  }

  /** Django reports what is wrong in a later part of a tag, such as `elif`, at the line of the first. */
  report(code: string, message: string, span: Span): void {
    const tag = this.#open.at(-1)?.tag;
    this.reportAt(code, message, tag && !this.#recovers && span.start >= tag.end ? tag : span);
  }

  /** Throws, unless the parser recovers. */
  reportAt(code: string, message: string, span: Span): void {
    if (!this.#recovers) throw syntaxError(message, this.source, span);
    this.#diagnostics.push(diagnostic(code, message, span));
  }

  /** For an error after which the tag makes no sense. */
  fail(code: string, message: string, span: Span): never {
    this.report(code, message, span);
    throw new Abandoned();
  }

  /** Fails with the right form of a tag. */
  expected(tag: Tag, form: string): never {
    this.fail("malformed-tag", `expected {% ${tag.name}${form && ` ${form}`} %}`, tag);
  }

  /** The result of `parse`, or `undefined` where a parser that recovers has given up on it. */
  attempt<T>(parse: () => T): T | undefined {
    try {
      return parse();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  load({ tags, filters }: Vocabulary): void {
    if (tags.size > 0) this.tags = new Map([...this.tags, ...tags]);
    if (filters.size > 0) this.filters = new Map([...this.filters, ...filters]);
  }

  /** A sentence to append to an error about a name that some library has. */
  loadHint(kind: keyof Vocabulary, name: string): string | undefined {
    const library = [...this.dialect.libraries].find(([, vocabulary]) => vocabulary[kind].has(name));
    return library && `; add {% load ${library[0]} %} before it`;
  }

  nextToken(): Token | undefined {
    const token = this.#tokens[this.#position];
    if (token) this.#position++;
    return token;
  }

  /** Passes over all up to a tag with exactly these contents, and gives the text between. */
  skipPast(tag: Tag, end: string): string {
    const start = this.offset;
    for (let token = this.nextToken(); token; token = this.nextToken()) {
      if (token.kind === "tag" && token.contents.text === end) return this.source.text.slice(start, token.start);
    }
    this.#reportUnclosed(tag, [end]);
    return this.source.text.slice(start);
  }

  /** A body and the tag that ends it, which only a parser that recovers can find missing. */
  parseUntil(...ends: string[]): [body: Body, end: Tag | undefined] {
    const body = this.parseBody(ends);
    const token = this.#tokens[this.#position];
    const end = token && tagOf(token);
    if (!end || !ends.includes(end.name)) return [body, undefined];
    this.#position++;
    return [body, end];
  }

  /** The nodes up to one of these tags, which is left to be taken. With none, those up to the end of the template. */
  parseBody(ends: readonly string[]): Body {
    const owner = this.#open.at(-1);
    if (owner) owner.ends = ends;
    const body: Node[] = [];
    for (let token = this.#tokens[this.#position]; token; token = this.#tokens[this.#position]) {
      const tag = token.kind === "tag" ? tagOf(token) : undefined;
      if (tag && ends.includes(tag.name)) return body;
      if (tag && !this.tags.has(tag.name) && this.#open.some((open) => open.ends.includes(tag.name))) {
        this.reportUnexpected(tag, ends);
        return body;
      }
      this.#position++;
      const node = this.attempt(() => (tag ? this.#parseTag(tag, ends, body) : this.#parseOther(token)));
      if (node) body.push(node);
      else if (tag) this.#abandoned.add(tag.name);
    }
    if (owner && ends.length > 0) this.#reportUnclosed(owner.tag, ends);
    return body;
  }

  reportUnexpected(tag: Tag, ends: readonly string[]): void {
    const owner = this.#open.at(-1)?.tag.name;
    const wanted = ends.length > 0 ? `; '${owner}' is still open, and needs ${listOf(ends)}` : "";
    this.reportAt("unexpected-tag", `unexpected {% ${tag.contents.text} %}${wanted}`, tag);
  }

  #reportUnclosed(tag: Tag, ends: readonly string[]): void {
    this.reportAt("unclosed-tag", `'${tag.name}' is never closed; expected ${listOf(ends)}`, tag);
  }

  #parseOther({ kind, contents, start, end }: Token): Node | undefined {
    if (kind === "comment") return undefined;
    if (kind === "text") return { type: "Text", text: contents.text, start, end };
    const tag = { name: "", words: [], contents, start, end };
    return this.#inside(tag, () => {
      if (contents.text === "") this.fail("expected-expression", "there is nothing between {{ and }}", tag);
      return { type: "Output", value: parseExpression(this, contents), start, end };
    });
  }

  #parseTag(tag: Tag, ends: readonly string[], before: Body): Node | undefined {
    const parse = this.tags.get(tag.name);
    if (!parse) return void this.#reportUnknown(tag, ends);
    return this.#inside(tag, () => {
      if (this.#open.length > MAX_DEPTH) this.fail("too-deep", `tags are nested more than ${MAX_DEPTH} deep`, tag);
      const node = parse(this, tag);
      if (node.type === "Extends" && before.some(({ type }) => type !== "Text")) {
        this.report("misplaced-tag", "'extends' must be the first tag of its template", tag);
      }
      return node;
    });
  }

  #inside(tag: Tag, parse: () => Node): Node {
    this.#open.push({ tag, ends: [] });
    try {
      return parse();
    } finally {
      this.#open.pop();
    }
  }

  #reportUnknown(tag: Tag, ends: readonly string[]): void {
    const { name } = tag;
    if (/^(end|(else|elif|empty|plural)$)/.test(name)) {
      const isExplained = name.startsWith("end") ? this.#abandoned.has(name.slice(3)) : this.#abandoned.size > 0;
      if (!isExplained) this.reportUnexpected(tag, ends);
    } else if (name === "") this.reportAt("unknown-tag", "there is nothing between {% and %}", tag);
    else this.reportAt("unknown-tag", `unknown tag '${name}'${this.#hintFor(name, ends)}`, tag);
  }

  #hintFor(name: string, ends: readonly string[]): string {
    if (/^[+-]/.test(name)) return "; Django's language has no whitespace control";
    if (JINJA_TAGS.has(name)) return `; that is Jinja's, and Django's language has ${JINJA_TAGS.get(name)}`;
    return (
      this.loadHint("tags", name) ?? (suggestion(name, [...this.tags.keys(), ...ends]) || "; is a {% load %} missing?")
    );
  }
}

export function tagOf({ contents, start, end }: Token): Tag {
  const words = splitWords(contents);
  return { name: words.shift()?.text ?? "", words, contents, start, end };
}

function listOf(names: readonly string[]): string {
  return names.map((name) => `'${name}'`).join(" or ");
}
