import { uppercased } from "../../core/values/native-strings.ts";
import { charactersOf, dissected, rewriteChars } from "../../core/values/texts.ts";
import { unicodePattern } from "./unicode.ts";

// Python's rules on letter case. `lower` is JavaScript's own.

const MISCASED = /* @__PURE__ */ unicodePattern("\\p{Cased}[\\p{Uppercase}\\p{Lt}]|(?<!\\p{Cased})\\p{Lowercase}");
const HAS_TITLE_CASE = /* @__PURE__ */ unicodePattern("\\p{Changes_When_Titlecased}");
const CASED = /* @__PURE__ */ unicodePattern("\\p{Cased}");
const UPPER = /* @__PURE__ */ unicodePattern("\\p{Uppercase}");
const LOWER = /* @__PURE__ */ unicodePattern("\\p{Lowercase}");
const UPPER_OR_TITLE = /* @__PURE__ */ unicodePattern("[\\p{Uppercase}\\p{Lt}]");
const LOWER_OR_TITLE = /* @__PURE__ */ unicodePattern("[\\p{Lowercase}\\p{Lt}]");
const CHEROKEE = /* @__PURE__ */ unicodePattern("\\p{Script=Cherokee}");

/** Title case, for which JavaScript has no method. It differs from upper case in ligatures and a few scripts. */
function titleOf(char: string): string {
  const upper = char.toUpperCase();
  if (char < "\xdf" || char === "\u0149") return upper;
  if (!HAS_TITLE_CASE().test(char)) return char;
  // The digraphs come in threes: DŽ, Dž, dž.
  if (/[\u01c4-\u01cc\u01f1-\u01f3]/.test(char)) return String.fromCharCode(upper.charCodeAt(0) + 1);
  const [first = "", ...rest] = upper;
  if (rest.at(-1) !== "\u0399") return first + rest.join("").toLowerCase();
  // A Greek iota stays below its letter.
  const subscripted = `${upper.slice(0, -1)}\u0345`;
  return rest.length === 1 ? subscripted.normalize() : subscripted;
}

/** Rewrites each character. `lower` is its lower case in this place, which for a sigma depends on its neighbours. */
function recase(text: string, rewrite: (char: string, lower: string) => string): string {
  const lowered = text.toLowerCase();
  let result = "";
  let offset = 0;
  for (const char of charactersOf(text)) {
    const start = offset;
    offset += char.toLowerCase().length;
    result += rewrite(char, lowered.slice(start, offset));
  }
  return result;
}

/** One letter may become three. */
export function upperCase(text: string): string {
  return rewriteChars(text, uppercased);
}

export function capitalize(text: string): string {
  const [first = ""] = text;
  return titleOf(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

/** The method `title`, for which a word is a run of cased letters. The filter of that name has another rule. */
export function titleCase(text: string): string {
  let inWord = false;
  return recase(text, (char, lower) => {
    const recased = inWord ? lower : titleOf(char);
    inWord = CASED().test(char);
    return recased;
  });
}

export function swapCase(text: string): string {
  return recase(text, (char, lower) => {
    if (UPPER().test(char)) return lower;
    return LOWER().test(char) ? char.toUpperCase() : char;
  });
}

/** A round trip through upper case, except that a dotless i stays and Cherokee folds to its capitals. */
export function caseFold(text: string): string {
  return dissected(text)
    .toLowerCase()
    .replace(/[^\0-\x7f\u0131]/gu, (char) => {
      const upper = char.toUpperCase();
      return CHEROKEE().test(char) ? upper : upper.toLowerCase();
    });
}

export function isLower(text: string): boolean {
  return LOWER().test(text) && !UPPER_OR_TITLE().test(text);
}

export function isUpper(text: string): boolean {
  return UPPER().test(text) && !LOWER_OR_TITLE().test(text);
}

/** There is a word, and each word has a capital at its start and nowhere else. */
export function isTitle(text: string): boolean {
  return CASED().test(text) && !MISCASED().test(text);
}
