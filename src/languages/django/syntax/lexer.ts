import type { Span } from "../../../core/errors/source.ts";
import { skipSpace, skipSpaceBack } from "../../../python/whitespace.ts";

/** A piece of a tag, with its place in the template. */
export interface Word extends Span {
  readonly text: string;
}

export interface Token extends Span {
  readonly kind: "text" | "variable" | "tag" | "comment";
  /** Without the delimiters and the whitespace inside them. */
  readonly contents: Word;
  /** It lacks its closing delimiter. Django takes it for text. */
  readonly isHalfTyped?: boolean;
}

const KINDS = { "{{": "variable", "{%": "tag", "{#": "comment" } as const;
const CLOSERS = { variable: "}}", tag: "%}", comment: "#}" } as const;

export function wordAt(text: string, start: number, end: number): Word {
  return { text: text.slice(start, end), start, end };
}

/** The part of a word between two of its own offsets. */
export function partOf({ text, start }: Word, from: number, to = text.length): Word {
  return { text: text.slice(from, to), start: start + from, end: start + to };
}

/** Finds the next occurrence from offsets that only grow, so that many unclosed tags cost one pass. */
function searcher(text: string): (needle: string, from: number) => number {
  const found = new Map<string, number>();
  return (needle, from) => {
    let offset = found.get(needle) ?? -1;
    if (offset < from) {
      offset = text.indexOf(needle, from);
      if (offset < 0) offset = text.length;
      found.set(needle, offset);
    }
    return offset;
  };
}

export function tokenize(text: string, readsHalfTyped: boolean): Token[] {
  const tokens: Token[] = [];
  const next = searcher(text);
  const opener = /\{[{%#]/g;
  let done = 0;
  /** The contents of the tag that ends the current `verbatim`. */
  let verbatimEnd: string | undefined;

  const addText = (end: number): void => {
    if (end > done) tokens.push({ kind: "text", contents: wordAt(text, done, end), start: done, end });
  };
  const trimmed = (from: number, to: number): Word => {
    const start = Math.min(skipSpace(text, from), to);
    return wordAt(text, start, skipSpaceBack(text, to, start));
  };

  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index;
    const kind = KINDS[match[0] as keyof typeof KINDS];
    const [close, lineEnd] = [next(CLOSERS[kind], start + 2), next("\n", start)];
    let token: Token;
    if (close < lineEnd) token = { kind, contents: trimmed(start + 2, close), start, end: close + 2 };
    else if (readsHalfTyped && kind !== "comment" && verbatimEnd === undefined) {
      const end = Math.min(lineEnd, next("{{", start + 2), next("{%", start + 2));
      token = { kind, contents: trimmed(start + 2, end), start, end, isHalfTyped: true };
    } else {
      opener.lastIndex = start + 1;
      continue;
    }
    opener.lastIndex = token.end;
    const tag = kind === "tag" ? token.contents.text : undefined;
    if (verbatimEnd !== undefined && tag !== verbatimEnd) continue;
    verbatimEnd = tag === "verbatim" || tag?.startsWith("verbatim ") ? `end${tag}` : undefined;
    addText(start);
    tokens.push(token);
    done = token.end;
  }
  addText(text.length);
  return tokens;
}
