import type { Diagnostic } from "../core/errors/diagnostics.ts";
import type { Source, Span } from "../core/errors/source.ts";
import { syntaxError } from "../core/errors/trace.ts";
import type { Edit } from "./editor/diagnostics.ts";
import { spanAt } from "./editor/tags.ts";
import { indentationOf } from "./markup/indent.ts";
import { isHtml } from "./markup/is-html.ts";
import { Joins } from "./markup/joins.ts";
import { Page } from "./markup/page.ts";
import { flatten, type Leaf, type Part, partsOf } from "./parts.ts";
import type { FormatOptions } from "./style.ts";
import type { TagSyntax } from "./tag-syntax.ts";

/** What the formatters of all languages share. */

/** Throws the first error that no tag, filter or library of the application could explain. */
export function requireSyntax(source: Source, diagnostics: readonly Diagnostic[], { bodies }: TagSyntax): void {
  const hasForeignTags = diagnostics.some(({ code }) => code === "unknown-tag");
  const error = diagnostics.find(({ code, start, end }) => {
    if (!code.startsWith("unknown-") && !(code === "unexpected-tag" && hasForeignTags)) return true;
    const opener = /^\W*end(\w+)/.exec(source.text.slice(start, end))?.[1];
    return opener !== undefined && Object.hasOwn(bodies, opener);
  });
  if (error) throw syntaxError(error.message, source, error);
}

/** With `indentHtml`, indents elements and tags by how they nest. A template that is not HTML stays as it is. */
export function indentHtml({ text, name }: Source, syntax: TagSyntax, options: FormatOptions): string {
  if (!options.indentHtml) return text;
  const parts = partsOf(text, syntax, options);
  if (name !== undefined && !isHtml(name, text, parts)) return text;
  const joined = new Joins(text, parts, syntax.jumps ?? [], options).lines;
  const lines = indentationOf(new Page(text, parts))
    .filter(({ start, end, level }) => !joined.has(start) || (end > start && level > 0))
    .map(({ start, end, level }) => ({ start, end, text: stepOf(options).repeat(level) }));
  return edited(text, parts, lines);
}

/** Rewrites each tag for which `print` gives new contents. */
export function rewriteTags(
  text: string,
  syntax: TagSyntax,
  options: FormatOptions,
  print: (tag: Leaf) => string | undefined,
): string {
  const parts = partsOf(text, syntax, options);
  const edits = flatten(parts).flatMap((part) => {
    if (part.kind !== "output" && part.kind !== "statement") return [];
    const contents = print(part);
    return contents === undefined ? [] : { ...part.contents, text: contents };
  });
  return edited(text, parts, edits);
}

/** One level of indentation. */
export function stepOf({ useTabs = false, tabWidth = 2 }: FormatOptions): string {
  return useTabs ? "\t" : " ".repeat(tabWidth);
}

/** Makes those of the sorted edits that no `prettier-ignore` comment forbids. */
function edited(text: string, parts: readonly Part[], edits: readonly Edit[]): string {
  const ignored = ignoredSpans(text, parts);
  let [output, offset] = ["", 0];
  for (const edit of edits) {
    if (edit.start < (spanAt(ignored, edit.start)?.end ?? 0)) continue;
    output += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return output + text.slice(offset);
}

/** They are sorted, and do not overlap. */
function ignoredSpans(text: string, parts: readonly Part[]): Span[] {
  const spans: { start: number; end: number }[] = [];
  let ignoresNext = false;
  for (const part of flatten(parts).filter((each) => each.kind !== "text")) {
    const directive = part.kind === "comment" ? text.slice(part.contents.start, part.contents.end).trim() : undefined;
    const last = spans.at(-1);
    if (last && part.start < last.end) {
      if (directive === "prettier-ignore-end" && last.end === Infinity) last.end = part.start;
    } else if (directive === "prettier-ignore-start") spans.push({ start: part.end, end: Infinity });
    else if (directive === undefined && ignoresNext) spans.push(part);
    ignoresNext = directive === "prettier-ignore" || (ignoresNext && directive !== undefined);
  }
  return spans;
}
