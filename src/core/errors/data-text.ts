import { DataError } from "./data-error.ts";
import { debugAt, formatExcerpt } from "./excerpt.ts";
import { positionAt, type Span } from "./source.ts";

/** The text of a data file, or some whole lines of it. */
export interface DataText {
  readonly text: string;
  readonly filename?: string | undefined;
  /** The number of the text's first line in its file; 1 by default. */
  readonly firstLine?: number | undefined;
}

export function errorAt({ text, filename, firstLine = 1 }: DataText, at: number | Span, cause: string): DataError {
  const span = typeof at === "number" ? { start: at, end: at + 1 } : at;
  const { lineno, column } = positionAt(text, span.start);
  const line = firstLine + lineno - 1;
  const debug = debugAt({ text }, span, cause);
  const reason = cause + hintFor(debug.before + debug.during + debug.after);
  if (filename === undefined) return new DataError(`${reason} (line ${line}, column ${column} of the data)`);
  const excerpt = formatExcerpt({ ...debug, line });
  return new DataError(`${filename}:${line}:${column}: ${reason}\n${excerpt}`);
}

/** What pasting from a web page or a chat leaves behind, and no format's own message would name. */
export function hintFor(line: string): string {
  if (line.startsWith("```")) return "; remove the Markdown code fence";
  return line.includes("\u00a0") ? "; the line holds a no-break space (U+00A0), which is not a space here" : "";
}

export function failAt(source: DataText, at: number | Span, cause: string): never {
  throw errorAt(source, at, cause);
}

/** How deep lists and mappings may nest in any format. */
export const MAX_DEPTH = 500;
export const TOO_DEEP = `the data is nested more than ${MAX_DEPTH} levels deep`;
