/** TypeScript that remembers which part of a template each piece stands for. */
import type { Span } from "../../core/errors/source.ts";

export type Code = string | Marked | readonly Code[];

interface Marked {
  readonly code: Code;
  /** `null` for code that stands for nothing. */
  readonly span?: Span | null;
  readonly role?: Role;
  readonly isMuted?: boolean;
}

/** What an editor may do with a piece: nothing with `glue`, look at a `variable`, and also rename a `copy`. */
export type Role = "glue" | "variable" | "copy";

export interface Segment extends Span {
  readonly original: Span;
  readonly role: Role;
  /** Both texts are the same, so each offset has its own counterpart. */
  readonly isVerbatim: boolean;
}

export interface MappedText {
  readonly text: string;
  /** In order, and without overlap. */
  readonly segments: readonly Segment[];
  /** Where the compiler's errors do not count. */
  readonly muted: readonly Span[];
}

export const quote: (text: unknown) => string = JSON.stringify;

export function ts(texts: TemplateStringsArray, ...parts: Code[]): Code {
  const code: Code[] = [];
  for (let index = 0; index < texts.length; index++) code.push(texts[index] as string, parts[index] ?? "");
  return code;
}

export function joined(parts: readonly Code[], separator = ", "): Code {
  return parts.map((part, index) => (index === 0 ? part : [separator, part]));
}

/** An error in this code is reported at `span`, unless a part of it says better. */
export function at(span: Span, code: Code): Code {
  return { code, span, role: "glue" };
}

/** Text that the template has at `start`. */
export function copied(text: string, start: number, role: Role = "copy"): Code {
  return { code: text, span: { start, end: start + text.length }, role };
}

export function named(identifier: string, span: Span): Code {
  return { code: identifier, span, role: "variable" };
}

export function muted(code: Code, isMuted = true): Code {
  return { code, isMuted };
}

/** A second copy of some code, which is there only for the compiler to narrow types by. */
export function echo(code: Code): Code {
  return { code, span: null, isMuted: true };
}

/** `source` is the template's text. */
export function print(root: Code, source: string): MappedText {
  let text = "";
  const segments: Growing<Segment>[] = [];
  const silent: Growing<Span>[] = [];

  const write = (piece: string, span: Span | null | undefined, role: Role, isMuted: boolean): void => {
    const start = text.length;
    const end = start + piece.length;
    text += piece;
    const lastMuted = silent.at(-1);
    if (isMuted && lastMuted?.end === start) lastMuted.end = end;
    else if (isMuted) silent.push({ start, end });
    // A node that an extension has made may lie nowhere.
    if (!span || !(span.start >= 0 && span.start <= span.end && span.end <= source.length)) return;
    const last = segments.at(-1);
    const isVerbatim = role !== "glue" && source.slice(span.start, span.end) === piece;
    if (role === "glue" && last?.role === "glue" && last.original === span && last.end === start) last.end = end;
    else segments.push({ start, end, original: span, role, isVerbatim });
  };
  const visit = (code: Code, span: Span | null | undefined, role: Role, isMuted: boolean): void => {
    if (typeof code === "string") code && write(code, span, role, isMuted);
    else if (isList(code)) for (const part of code) visit(part, span, role, isMuted);
    else if (span === null) visit(code.code, span, role, isMuted);
    else visit(code.code, code.span === undefined ? span : code.span, code.role ?? role, code.isMuted ?? isMuted);
  };
  visit(root, undefined, "glue", false);
  return { text, segments, muted: silent };
}

type Growing<T extends Span> = Omit<T, "end"> & { end: number };

const isList: (code: Code) => code is readonly Code[] = Array.isArray;

/** The part of the template that an error at this offset is about, unless it is muted. */
export function originOf({ segments, muted: silent }: MappedText, offset: number): Span | undefined {
  const holds = ({ start, end }: Span): boolean => start <= offset && offset < end;
  if (silent.some(holds)) return undefined;
  const { start = offset, isVerbatim = false, original = { start: 0, end: 0 } } = segments.find(holds) ?? {};
  return { start: original.start + (isVerbatim ? offset - start : 0), end: original.end };
}
