import type { Span } from "./source.ts";

/** Something that is wrong with a template, found without running it. */
export interface Diagnostic extends Span {
  /** Names the kind of problem, such as `unknown-tag`. */
  readonly code: string;
  readonly message: string;
}

export function diagnostic(code: string, message: string, { start, end }: Span): Diagnostic {
  return { code, message, start, end };
}

/** A comparison that sorts into the order of the text. */
export function byStart(a: Span, b: Span): number {
  return a.start - b.start;
}
