import type { Source } from "../../../../core/errors/source.ts";
import { skipSpace, stripSpace } from "../../../../python/whitespace.ts";
import { indentHtml } from "../../../../tooling/format.ts";
import type { FormatOptions, Style } from "../../../../tooling/style.ts";
import { tokenize } from "../../syntax/lexer.ts";
import { resolveSyntax, type SyntaxChoices, type SyntaxOptions } from "../../syntax/options.ts";
import type { Token } from "../../syntax/tokens.ts";
import { JINJA_TAGS } from "../tag-syntax.ts";
import { Breaks } from "./breaks.ts";
import { ignoredTags } from "./ignore.ts";
import { inlineTags } from "./inline-tags.ts";
import { columnAfter, type Doc, lastLineStart, layOut, type Page } from "./layout.ts";
import { type Outline, outline, type Tag, tagsAmong } from "./outline.ts";
import { piecesOf } from "./pieces.ts";
import { OpenQuotes, requote } from "./quotes.ts";

/** Ansible obeys such a first line and Jinja prints it, so what is a tag for the one is text for the other. */
const OWN_DELIMITERS = /^\ufeff?#jinja2:.*_(?:string|prefix)\s*:/;

/**
 * Rewrites the whitespace and quotes inside a template's tags, and what `indentHtml` does. Every tag keeps its tokens,
 * so the template renders as before. Throws a `TemplateSyntaxError` where it does not parse.
 */
export function formatTemplate(source: Source, options: FormatOptions & SyntaxChoices = {}): string {
  if (OWN_DELIMITERS.test(source.text)) return source.text;
  const { printWidth = 80, tabWidth = 2, useTabs = false, singleQuote = false } = options;
  const syntax = resolveSyntax(options);
  const style = { printWidth, tabWidth, useTabs, singleQuote };
  // This finds any error at the column where it was written.
  const formatted = new Formatter(source, syntax, style).run();
  const text = indentHtml(source, JINJA_TAGS, options);
  return text === source.text ? formatted : new Formatter({ ...source, text }, syntax, style).run();
}

class Formatter {
  readonly #text: string;
  readonly #syntax: SyntaxOptions;
  readonly #style: Style;
  readonly #outline: Outline;
  readonly #breaks: Breaks;
  readonly #inlineTags: ReadonlySet<Tag>;
  readonly #openQuotes = new OpenQuotes();
  readonly #lineBreak: string;
  #output = "";
  #column = 0;
  /** The indentation of the last line that began between tags. */
  #margin = "";

  constructor(source: Source, syntax: SyntaxOptions, style: Style) {
    this.#text = source.text;
    this.#syntax = syntax;
    this.#style = style;
    this.#outline = outline(source, syntax);
    this.#inlineTags = inlineTags(source.text, this.#outline);
    this.#breaks = new Breaks(source.text);
    this.#lineBreak = ["\r\n", "\n", "\r"].find((lineBreak) => source.text.includes(lineBreak)) ?? "\n";
  }

  run(): string {
    const ignored = ignoredTags(this.#outline, this.#syntax);
    let offset = 0;
    for (const tag of this.#outline.tags) {
      if (ignored.has(tag)) continue;
      // The delimiters of a line statement take in its indentation and the blank lines after it.
      const [start, end] = isLineStatement(tag)
        ? [skipSpace(this.#text, tag.start), tag.closer.start]
        : [tag.start, tag.end];
      this.#copy(this.#text.slice(offset, start));
      const printed = this.#print(tag, this.#text.slice(start, tag.opener.end));
      const written = this.#text.slice(start, end);
      this.#write(printed === written || this.#readsAs(printed, tag) ? printed : written);
      offset = end;
    }
    return this.#output + this.#text.slice(offset);
  }

  #copy(text: string): void {
    const lineStart = lastLineStart(text);
    const line = text.slice(lineStart);
    const startsLine = lineStart > 0 || this.#output === "";
    if (startsLine) this.#margin = (/^[ \t]*/.exec(line) as RegExpExecArray)[0];
    this.#openQuotes.read(text);
    this.#write(text);
  }

  #write(text: string): void {
    this.#output += text;
    this.#column = columnAfter(text, this.#column, this.#style.tabWidth);
  }

  #print(tag: Tag, opener: string): string {
    const pieces = piecesOf(tag, this.#outline, (token) => this.#spell(token));
    const doc: Doc = isLineStatement(tag)
      ? [opener, " ", this.#breaks.lineStatement(pieces)]
      : [opener, " ", this.#breaks.tag(tag, pieces), " ", tag.closer.value];
    const page = this.#page(pieces.some(({ inner }) => inner));
    return layOut(doc, this.#inlineTags.has(tag) ? { ...page, width: Infinity } : page);
  }

  #spell({ type, value, start, end }: Token): string {
    if (type !== "string") return value;
    const literal = this.#text.slice(start, end);
    const quote = this.#style.singleQuote ? "'" : '"';
    // Editors and HTML linters would take that quote for the end of the attribute or string around the tag.
    return this.#openQuotes.has(quote) ? literal : requote(literal, quote);
  }

  #page(hasBrackets: boolean): Page {
    const { printWidth, tabWidth, useTabs } = this.#style;
    const margin = columnAfter(this.#margin, 0, tabWidth);
    // Far along a line of tags, even a short tag would be torn apart, and the line would be no better for it.
    // Without brackets to open, it would leave its first word behind, so there it counts from the margin.
    const column = Math.min(this.#column, Math.max(margin, hasBrackets ? Math.floor(printWidth / 2) : 0));
    const step = useTabs ? "\t" : " ".repeat(tabWidth);
    return { width: printWidth, tabWidth, lineBreak: this.#lineBreak, step, margin: this.#margin, column };
  }

  /** Without its spaces `1 . 5` is a float, and with unusual delimiters more can go wrong. Such a tag is left alone. */
  #readsAs(printed: string, tag: Tag): boolean {
    const [reread] = tagsAmong(tokenize(printed, this.#syntax));
    return reread?.start === 0 && reread.end === printed.length && key(reread) === key(tag);
  }
}

function isLineStatement({ closer }: Tag): boolean {
  return closer.type === "block_end" && stripSpace(closer.value) === "";
}

function key({ opener, contents, closer }: Tag): string {
  const tokens = contents.map(({ type, value }) => [type, value]);
  return JSON.stringify([opener.type, stripSpace(opener.value), tokens, stripSpace(closer.value)]);
}
