import { SPACE } from "../../../python/whitespace.ts";
import { partOf, type Word } from "./lexer.ts";
import type { Name } from "./tree.ts";

export const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'`;

const UNQUOTED = `[^${SPACE}'"]*`;
const QUOTED_WORD = /* @__PURE__ */ new RegExp(`${UNQUOTED}(?:(?:${STRING})${UNQUOTED})+|[^${SPACE}]+`, "gs");

/** Cuts at whitespace outside quotes. */
export function splitWords(contents: Word): Word[] {
  return Array.from(contents.text.matchAll(QUOTED_WORD), ({ 0: text, index }) =>
    partOf(contents, index, index + text.length),
  );
}

export function nameOf({ text, start, end }: Word): Name {
  return { name: text, start, end };
}

/** Takes `as name` off the end of `words`. */
export function takeTarget(words: Word[]): Name | undefined {
  return words.at(-2)?.text === "as" ? nameOf(words.splice(-2)[1] as Word) : undefined;
}
