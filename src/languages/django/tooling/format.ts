import type { Source } from "../../../core/errors/source.ts";
import { stripSpace } from "../../../python/whitespace.ts";
import { indentHtml, requireSyntax, rewriteTags } from "../../../tooling/format.ts";
import type { FormatOptions } from "../../../tooling/style.ts";
import { dialectOf } from "../dialect.ts";
import { tokenize, wordAt } from "../syntax/lexer.ts";
import { Parser } from "../syntax/parser.ts";
import { splitWords } from "../syntax/words.ts";
import { DJANGO_TAGS } from "./tag-syntax.ts";

/** Puts one space inside the delimiters and between a tag's words, and none around a filter's bar. */
export function formatDjango(source: Source, options: FormatOptions): string {
  const dialect = dialectOf(new Map());
  const { diagnostics } = new Parser(source, dialect, tokenize(source.text, false), true).parse();
  requireSyntax(source, diagnostics, DJANGO_TAGS);
  const isKnown = (name: string): boolean =>
    /^(end|elif$)/.test(name) || [dialect.builtins, ...dialect.libraries.values()].some(({ tags }) => tags.has(name));
  const text = indentHtml(source, DJANGO_TAGS, options);
  return rewriteTags(text, DJANGO_TAGS, options, ({ kind, name, contents: { start, end } }) => {
    const contents = wordAt(text, start, end);
    const words = splitWords(contents).map((word) => word.text);
    if (kind === "output") return ` ${words.join("")} `;
    // The application's tag may read its text as it is, and the two tags of `verbatim` must match to the letter.
    return ` ${isKnown(name) && !name.endsWith("verbatim") ? words.join(" ") : stripSpace(contents.text)} `;
  });
}
