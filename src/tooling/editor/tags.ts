import type { Span } from "../../core/errors/source.ts";

/**
 * A template as a flat list of tags and their words. A tree leaves out what does not parse, which is just where the
 * cursor is. The three languages spell names, strings, dots and calls alike, so this much is shared.
 */

export interface Word extends Span {
  readonly type: "name" | "string" | "other";
  /** A string's text and span leave out its quotes. */
  readonly text: string;
}

/** A tag as a language's lexer finds it. */
export interface TagSpan extends Span {
  readonly kind: "statement" | "output";
  /** Between the delimiters. */
  readonly contents: Span;
  readonly isClosed: boolean;
}

export interface Tag extends TagSpan {
  /** Empty for an output. */
  readonly name: string;
  readonly words: readonly Word[];
}

const WORD = /"([^"\\]*(?:\\.[^"\\]*)*)"?|'([^'\\]*(?:\\.[^'\\]*)*)'?|([\p{ID_Continue}$]+)|[=!<>]=+|=>|\*\*|\S/gsu;

export function wordsOf(text: string, span: Span = { start: 0, end: text.length }): Word[] {
  const contents = text.slice(span.start, span.end);
  const words: Word[] = [];
  for (let match = WORD.exec(contents); match; match = WORD.exec(contents)) {
    const quoted = match[1] ?? match[2];
    const start = span.start + match.index + (quoted === undefined ? 0 : 1);
    const type = quoted !== undefined ? "string" : match[3] ? "name" : "other";
    const written = quoted ?? match[0];
    words.push({ type, text: written, start, end: start + written.length });
  }
  return words;
}

/** Whether this is the keyword or sign, and no string of that text. */
export function is(word: Word | undefined, ...texts: string[]): boolean {
  return word !== undefined && word.type !== "string" && texts.includes(word.text);
}

/** Unlike `set name | filter(a=1)`, which has a body. */
export function isAssignment({ name, words }: Pick<Tag, "name" | "words">): boolean {
  return (
    name === "set" &&
    is(
      words.find((word) => is(word, "=", "|")),
      "=",
    )
  );
}

/** The tags in the body of an `opaque` one, such as `verbatim`, are left out. */
export function readTags(text: string, spans: readonly TagSpan[], opaque: readonly string[]): Tag[] {
  const tags: Tag[] = [];
  let awaited: string | undefined;
  for (const [index, found] of spans.entries()) {
    const span = found.isClosed ? found : toLineEnd(text, found, spans[index + 1]?.start ?? text.length);
    const words = wordsOf(text, span.contents);
    const name = span.kind === "statement" && words[0]?.type === "name" ? words[0].text : "";
    if (awaited && name !== awaited && span.isClosed) continue;
    if (!awaited || name === awaited) awaited = opaque.includes(name) ? `end${name}` : undefined;
    const { kind, start, end, contents, isClosed } = span;
    tags.push({ kind, start, end, contents, isClosed, name, words });
  }
  return tags;
}

/** Whoever is typing a tag has the rest of the line for it. */
function toLineEnd(text: string, tag: TagSpan, limit: number): TagSpan {
  const { start, end: from } = tag.contents;
  const end = from + text.slice(from, limit).search(/[\r\n]|$/);
  return { ...tag, end, contents: { start, end } };
}

/** With both ends, since a cursor lies between characters. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** The last of these sorted spans to start at or before the offset, if it reaches that far. */
export function spanAt<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  const span = spans[indexAt(spans, offset)];
  return span && offset <= span.end ? span : undefined;
}

function indexAt(spans: readonly Span[], offset: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle] as Span).start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The words that stand so many places after a name in its tag, or before it. */
export function wordsAround(name: Span & { readonly tag: Tag }, ...distances: number[]): (Word | undefined)[] {
  const { words } = name.tag;
  const index = indexAt(words, name.start);
  return distances.map((distance) => words[index + distance]);
}

/** A bracket that has been opened and not closed. */
export interface Bracket {
  /** Its place among the words. */
  readonly index: number;
  /** The place of the first word of each item in it. */
  readonly items: number[];
}

/** Brings the list of open brackets up to date for one more word. */
export function followBrackets(open: Bracket[], word: Word, index: number): void {
  if (word.type !== "other") return;
  if (is(word, "(", "[", "{")) open.push({ index, items: [index + 1] });
  else if (is(word, ")", "]", "}")) open.pop();
  else if (is(word, ",")) open.at(-1)?.items.push(index + 1);
}

/** Those that are open after these words, the innermost last. */
export function openBrackets(words: readonly Word[]): Bracket[] {
  const open: Bracket[] = [];
  for (const [index, word] of words.entries()) followBrackets(open, word, index);
  return open;
}

/** The names of `a.b.c`, if the words up to `end` finish with such a path. */
export function pathBefore(words: readonly Word[], end: number): string[] {
  const path: string[] = [];
  for (let index = end - 1; words[index]?.type === "name"; index -= 2) {
    path.push((words[index] as Word).text);
    if (!is(words[index - 1], ".")) return path.reverse();
  }
  return [];
}
