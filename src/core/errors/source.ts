/** A range of UTF-16 offsets into a template's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A template's text, with the names that errors show for it. */
export interface Source {
  readonly text: string;
  readonly name?: string | undefined;
  readonly filename?: string | undefined;
}

/** A place in a text. Lines and columns count from 1, columns by code point. */
export interface Position {
  readonly lineno: number;
  readonly column: number;
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

export function positionAt(text: string, offset: number): Position {
  const lines = splitLines(text.slice(0, offset));
  const head = lines.at(-1) ?? "";
  const surrogatePairs = head.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0;
  return { lineno: lines.length, column: head.length - surrogatePairs + 1 };
}

export function displayName(source: Pick<Source, "name" | "filename">): string {
  return source.filename ?? source.name ?? "<template>";
}
