import { diffArrays } from "diff";
import { decoyOf } from "./decoys.ts";

/** Stands for a secret until the diff is printed. It is no character, so no text holds it. */
export const HIDDEN = "\uffff";

/** A shorter text occurs by chance all over a file. Only the render with decoys finds those. */
const MIN_SEARCHED = 4;
/** Comparing takes time in the square of this. */
const MAX_SECRET_LINES = 2000;
/** A word, or one of the marks that commonly set a value off. */
const TOKEN = /[^\s"'=:]+|./gs;

export type Search = (line: string) => string;

/** Hides each line of each secret that `text` holds, and of its decoy, wherever it stands as it is. */
export function searchFor(secrets: readonly string[], text: string): Search {
  const linesOf = (secret: string): string[] =>
    secret
      .split("\n")
      .map((line) => line.trim())
      .filter(({ length }) => length >= MIN_SEARCHED);
  const present = secrets.filter((secret) => linesOf(secret).some((line) => text.includes(line)));
  const wanted = [...new Set([...present, ...present.map(decoyOf)].flatMap(linesOf))];
  wanted.sort((a, b) => b.length - a.length);
  return (line) => wanted.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), line);
}

/** `lines`, without the parts that are different in `decoyLines`. */
export function hideDifferences(lines: readonly string[], decoyLines: readonly string[]): string[] {
  const inOrder = (own: readonly string[], others: readonly string[]): string[] =>
    own.map((line, index) =>
      own.length === others.length ? hideDifference(line, others[index] ?? "") : hideAll(line),
    );
  if (lines.length === decoyLines.length) return inOrder(lines, decoyLines);
  const changes = diffArrays([...decoyLines], [...lines], { maxEditLength: MAX_SECRET_LINES });
  if (!changes) return lines.map(hideAll);
  return changes.flatMap(({ added, removed, value }, index) => {
    const before = changes[index - 1];
    return added ? inOrder(value, before?.removed ? before.value : []) : removed ? [] : value;
  });
}

function hideDifference(line: string, other: string): string {
  if (line === other) return line;
  const [own, others] = [tokensOf(line), tokensOf(other)];
  const start = commonLength(own, others);
  const end = commonLength(own.slice(start).reverse(), others.slice(start).reverse());
  return hideBetween(own, start, own.length - end);
}

/** `lines`, without the words that are not in `publicText`. */
export function hideUnknownWords(lines: readonly string[], publicText: string): string[] {
  const known = new Set(publicText.split(/\{[{%]|[}%]\}/).flatMap(tokensOf));
  const isUnknown = (token: string): boolean => token.trim() !== "" && !known.has(token);
  return lines.map((line) => {
    const tokens = tokensOf(line);
    const start = tokens.findIndex(isUnknown);
    return start < 0 ? line : hideBetween(tokens, start, tokens.findLastIndex(isUnknown) + 1);
  });
}

/** The padding of Base64 goes with what it pads. */
function hideBetween(tokens: readonly string[], start: number, end: number): string {
  return tokens.slice(0, start).join("") + HIDDEN + tokens.slice(end).join("").replace(/^=+/, "");
}

export function hideAll(line: string): string {
  return line.replace(/\S(?:.*\S)?/s, HIDDEN);
}

export function tokensOf(line: string): string[] {
  return line.match(TOKEN) ?? [];
}

export function commonLength(a: readonly string[], b: readonly string[]): number {
  const length = a.findIndex((token, index) => token !== b[index]);
  return length < 0 ? a.length : length;
}
