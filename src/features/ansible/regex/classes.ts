import { spend } from "../../../core/values/render.ts";
import { SPACE } from "../../../python/whitespace.ts";
import type { Category, CharSet, CodeRange, Flags } from "./tree.ts";

// Python's sets of characters as JavaScript's classes, for the `u` flag.

const UNICODE: Readonly<Record<Category, string>> = {
  d: "\\p{Nd}",
  D: "\\P{Nd}",
  s: SPACE,
  S:
    "\\0-\\x08\\x0e-\\x1b!-\\x84\\x86-\\x9f\\xa1-\\u167f\\u1681-\\u1fff\\u200b-\\u2027\\u202a-\\u202e\\u2030-\\u205e" +
    "\\u2060-\\u2fff\\u3001-\\u{10ffff}",
  w: "\\p{L}\\p{N}_",
  // The last part is the connecting punctuation other than `_`.
  W:
    "\\p{C}\\p{M}\\p{S}\\p{Z}\\p{Pd}\\p{Pe}\\p{Pf}\\p{Pi}\\p{Po}\\p{Ps}" +
    "\\u203f\\u2040\\u2054\\ufe33\\ufe34\\ufe4d-\\ufe4f\\uff3f",
};

const ASCII: Readonly<Record<Category, string>> = {
  d: "\\d",
  D: "\\D",
  s: "\\t-\\r ",
  S: "\\0-\\x08\\x0e-\\x1f!-\\u{10ffff}",
  w: "\\w",
  W: "\\W",
};

export function categorySource(category: Category, { ascii }: Flags): string {
  return (ascii ? ASCII : UNICODE)[category];
}

function codeSource(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

function rangeSource([low, high]: CodeRange): string {
  return low === high ? codeSource(low) : `${codeSource(low)}-${codeSource(high)}`;
}

const ASCII_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
/** Python takes the dotted and the dotless i for one letter. */
const LETTER_I = "Ii\u0130\u0131";
let casedLetters: string | undefined;

function findCasedLetters(): string {
  const blocks: string[] = [];
  // No script above the second plane has case.
  for (let start = 0; start < 0x20000; start += 0x400) {
    const codes: number[] = [];
    for (let code = start; code < start + 0x400; code++) codes.push(code);
    blocks.push(String.fromCodePoint(...codes).replace(/\P{Changes_When_Casemapped}+/gu, ""));
  }
  return blocks.join("");
}

/** The other cases of what a class holds, spelled out, because JavaScript's `i` flag cannot cover part of a pattern. */
function caseVariants(inside: string, { ascii }: Flags): string {
  spend(200);
  const exact = new RegExp(`[${inside}]`, "u");
  if (ascii) return [...ASCII_LETTERS].filter((char) => exact.test(char.toLowerCase() + char.toUpperCase())).join("");
  casedLetters ??= findCasedLetters();
  const variants = casedLetters.match(new RegExp(`[${inside}]`, "giu")) ?? [];
  return variants.join("") + (exact.test(LETTER_I) ? LETTER_I : "");
}

export function setSource({ negated, members, flags }: CharSet): string {
  let [categories, ranges] = ["", ""];
  for (const member of members) {
    if (typeof member === "string") categories += categorySource(member, flags);
    else ranges += rangeSource(member);
  }
  if (flags.ignoreCase && ranges !== "") ranges += caseVariants(ranges, flags);
  return `[${negated ? "^" : ""}${categories}${ranges}]`;
}
