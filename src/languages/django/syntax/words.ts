import { SPACE } from "../../../python/whitespace.ts";
import { partOf, type Word } from "./lexer.ts";
import type { Name } from "./tree.ts";

export const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'`;

const UNQUOTED = `[^${SPACE}'"]*`;
const QUOTED_WORD = /* @__PURE__ */ new RegExp(`${UNQUOTED}(?:(?:${STRING})${UNQUOTED})+|[^${SPACE}]+`, "gs");
const PLAIN_WORD = /* @__PURE__ */ new RegExp(`[^${SPACE}]+`, "g");

function split(contents: Word, pattern: RegExp): Word[] {
  return Array.from(contents.text.matchAll(pattern), ({ 0: text, index }) =>
    partOf(contents, index, index + text.length),
  );
}

/** Cuts at whitespace outside quotes. */
export function splitWords(contents: Word): Word[] {
  return split(contents, QUOTED_WORD);
}

/** Cuts at all whitespace, as the tags do that take no strings. */
export function splitAtSpaces(contents: Word): Word[] {
  return split(contents, PLAIN_WORD);
}

export function nameOf({ text, start, end }: Word): Name {
  return { name: text, start, end };
}

/** Takes `as name` off the end of `words`. */
export function takeTarget(words: Word[]): Name | undefined {
  return words.at(-2)?.text === "as" ? nameOf(words.splice(-2)[1] as Word) : undefined;
}
