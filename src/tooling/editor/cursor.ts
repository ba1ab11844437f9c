import type { Span } from "../../core/errors/source.ts";
import type { Analysis } from "./analysis.ts";
import { laterTagsOf } from "./help.ts";
import type { HelpTable } from "./language-help.ts";
import type { ProjectIndex } from "./project-index.ts";
import { is, isAssignment, openBrackets, pathBefore, type Tag, touches, type Word } from "./tags.ts";

/** A place inside a tag that may be half typed. */
export interface Cursor {
  readonly index: ProjectIndex;
  readonly analysis: Analysis;
  readonly offset: number;
  readonly tag: Tag;
  /** The name or string that is being typed, which may still be empty. */
  readonly word: Word;
  /** The tag's words before that. */
  readonly before: readonly Word[];
}

export function cursorAt(index: ProjectIndex, analysis: Analysis, offset: number): Cursor | undefined {
  const tag = analysis.tagAt(offset);
  if (!tag) return undefined;
  const typed = tag.words.find((word) => word.type !== "other" && touches(word, offset));
  const word = typed ?? { type: "name", text: "", start: offset, end: offset };
  const before = tag.words.filter((other) => other !== word && other.end <= word.start);
  return { index, analysis, offset, tag, word, before };
}

export function tagsBefore({ analysis, tag }: Cursor): readonly Tag[] {
  return analysis.tags.slice(0, analysis.tags.indexOf(tag));
}

/** A tag whose body the cursor is in. */
export interface OpenTag extends Span {
  readonly name: string;
  /** The names of the tags that divide the body, and last the one that ends it. */
  readonly laterTags: readonly string[];
}

/** The innermost last. */
export function openTags(cursor: Cursor): OpenTag[] {
  const { help } = cursor.index.adapter;
  const written = new Set(cursor.analysis.tags.map(({ name }) => name));
  const open: OpenTag[] = [];
  for (const tag of tagsBefore(cursor)) {
    const { name, start, end } = tag;
    if (name.startsWith("end")) {
      const closed = open.findLastIndex(({ laterTags }) => laterTags.at(-1) === name);
      if (closed >= 0) open.length = closed;
    } else {
      const laterTags = bodyTagsOf(tag, help.tags, written);
      if (laterTags.length > 0) open.push({ name, start, end, laterTags });
    }
  }
  return open;
}

/** The tags that divide a tag's body, and last the one that ends it. `written` are the names of the template's tags. */
export function bodyTagsOf(tag: Tag, help: HelpTable, written: ReadonlySet<string>): string[] {
  if (tag.name === "" || isAssignment(tag)) return [];
  const laterTags = laterTagsOf(help, tag.name);
  // Of the application's tags only the names are known.
  return laterTags.length === 0 && written.has(`end${tag.name}`) ? [`end${tag.name}`] : laterTags;
}

/** What a name after these words would be. */
export function roleAfter(words: readonly Word[], tag: Tag, hasTests: boolean): "filter" | "test" | "value" {
  const [last, earlier] = [words.at(-1), words.at(-2)];
  if (is(last, "|") || (tag.name === "filter" && words.length === 1)) return "filter";
  return hasTests && (is(last, "is") || (is(last, "not") && is(earlier, "is"))) ? "test" : "value";
}

export interface Call {
  readonly role: "filter" | "test" | "value";
  /** The names of the callee, as in `forms.field`. */
  readonly path: readonly string[];
  /** How many arguments come before the cursor's. */
  readonly position: number;
  /** The keyword of the cursor's argument. */
  readonly keyword: string | undefined;
  /** The cursor is at the first word of its argument. */
  readonly isAtStart: boolean;
}

/** The innermost call whose arguments the cursor is in. */
export function callAt({ index, tag, before }: Cursor): Call | undefined {
  const hasTests = index.project.environment.runtime.tests.size > 0;
  for (const { index: place, items } of openBrackets(before).reverse()) {
    const path = is(before[place], "(") ? pathBefore(before, place) : [];
    const role = roleAfter(before.slice(0, place - 2 * path.length + 1), tag, hasTests);
    const isGroup = role === "value" && (index.adapter.keywords.includes(path.join(".")) || (place === 1 && tag.name));
    if (path.length === 0 || isGroup) continue;
    const first = items.at(-1) as number;
    const keyword = is(before[first + 1], "=") ? before[first]?.text : undefined;
    return { role, path, position: items.length - 1, keyword, isAtStart: first === before.length };
  }
  // Django writes a filter's argument after a colon.
  const colon = before.findLastIndex((word) => is(word, ":", "|", "="));
  if (hasTests || !is(before[colon], ":") || !is(before[colon - 2], "|")) return undefined;
  return { role: "filter", path: pathBefore(before, colon), position: 0, keyword: undefined, isAtStart: false };
}
