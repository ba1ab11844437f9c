import type { Span } from "../../core/errors/source.ts";
import { editDistance } from "../../core/errors/suggest.ts";
import type { Finding } from "../checks/problems.ts";
import type { Analysis } from "./analysis.ts";
import { spanAt } from "./tags.ts";

export interface Edit extends Span {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export interface EditorDiagnostic extends Finding {
  readonly fixes: readonly Fix[];
}

/** A finding about a whole block is shown on its opening tag alone. */
export function withFixes(analysis: Analysis, finding: Finding): EditorDiagnostic {
  const tag = spanAt(analysis.tags, finding.start);
  const end = tag && finding.start < tag.contents.end && finding.end > tag.end ? tag.contents.end : finding.end;
  const shown = { ...finding, end };
  return { ...shown, fixes: [...respelling(analysis, shown), ...loading(analysis, shown)] };
}

function respelling(analysis: Analysis, { message, start, end }: Finding): Fix[] {
  const [, complaint = "", text] = /^(.*)\. Did you mean '(.*)'\?/s.exec(message) ?? [];
  if (text === undefined) return [];
  const words = spanAt(analysis.tags, start)?.words ?? [];
  const candidates = [
    ...words.flatMap((word) => [word.start, word.end].flatMap((offset) => analysis.mentionAt(offset) ?? [])),
    ...words.map((word) => ({ ...word, kind: word.type, name: word.text })),
  ].filter((word) => word.start >= start && word.end <= end && word.name !== text && complaint.includes(word.name));
  const [typo] = candidates.sort((a, b) => editDistance(a.name, text) - editDistance(b.name, text));
  if (!typo) return [];
  // An end tag may repeat the name of its block.
  const spans = typo.kind === "block" ? analysis.partsNamed(typo.name) : [typo];
  return [{ title: `Change to '${text}'`, edits: spans.map((span) => ({ start: span.start, end: span.end, text })) }];
}

/** Nothing may come before `extends`. The tag gets no line of its own, since that would show in the output. */
function loading({ tags: [first] }: Analysis, { message }: Finding): Fix[] {
  const text = /; add (\{% load \S+ %\})/.exec(message)?.[1];
  const start = first?.name === "extends" ? first.end : 0;
  return text ? [{ title: `Add ${text}`, edits: [{ start, end: start, text }] }] : [];
}
