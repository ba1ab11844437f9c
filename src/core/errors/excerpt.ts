import { displayName, type Source, type Span, splitLines } from "./source.ts";

/** What a debug page needs to show an error in its source. */
export interface TemplateDebug {
  /** The template's file name, or else its name. */
  readonly name: string;
  /** The cause alone, without position or excerpt. */
  readonly message: string;
  /** Number and text of the lines from `top` to `bottom`. */
  readonly sourceLines: readonly (readonly [lineno: number, text: string])[];
  /** The failing line, or 0 for an error that arose outside any template. */
  readonly line: number;
  /** The failing line up to the failing part. */
  readonly before: string;
  /** The failing part, as far as it lies on that line. */
  readonly during: string;
  /** The rest of the failing line. */
  readonly after: string;
  /** How many lines the template has. */
  readonly total: number;
  readonly top: number;
  readonly bottom: number;
}

const CONTEXT_LINES = 10;
/** Minified pages and chat templates are often one very long line. */
const EXCERPT_REACH = 60;

export function debugWithoutSource(message: string): TemplateDebug {
  return {
    name: "",
    message,
    sourceLines: [],
    line: 0,
    before: "",
    during: "",
    after: "",
    total: 0,
    top: 0,
    bottom: 0,
  };
}

export function debugAt(source: Source, span: Span, message: string): TemplateDebug {
  const lines = splitLines(source.text);
  const linesBefore = splitLines(source.text.slice(0, span.start));
  const line = linesBefore.length;
  const before = linesBefore.at(-1) ?? "";
  const rest = (lines[line - 1] ?? "").slice(before.length);
  const during = rest.slice(0, span.end - span.start);
  const top = Math.max(1, line - CONTEXT_LINES);
  const bottom = Math.min(lines.length, line + CONTEXT_LINES);
  return {
    name: displayName(source),
    message,
    sourceLines: lines.slice(top - 1, bottom).map((text, index) => [top + index, text]),
    line,
    before,
    during,
    after: rest.slice(during.length),
    total: lines.length,
    top,
    bottom,
  };
}

/** The failing line, and under it carets that mark the failing part. */
export function formatExcerpt({ line, before, during, after }: TemplateDebug): string {
  const head = before.length > EXCERPT_REACH ? `…${before.slice(-EXCERPT_REACH)}` : before;
  const marked = during.slice(0, EXCERPT_REACH);
  const rest = during.slice(EXCERPT_REACH) + after;
  const tail = rest.length > EXCERPT_REACH ? `${rest.slice(0, EXCERPT_REACH)}…` : rest;
  const gutter = " ".repeat(String(line).length);
  const carets = "^".repeat(Math.max(1, [...marked].length));
  return `  ${line} | ${head}${marked}${tail}\n  ${gutter} | ${head.replace(/[^\t]/gu, " ")}${carets}`;
}
