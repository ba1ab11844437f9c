import { fail } from "../../../errors/errors.ts";
import { textArgument } from "../../../python/arguments.ts";
import { percentFormat } from "../../../python/formatting/percent.ts";
import { prettyText } from "../../../python/pretty.ts";
import { titleCase, upperCase } from "../../../python/strings/case.ts";
import { expandTabs, split, splitLines, strip } from "../../../python/strings/edit.ts";
import { repr } from "../../../python/text.ts";
import { SPACE } from "../../../python/whitespace.ts";
import { wrapParagraph } from "../../../python/wrap.ts";
import { codePointLength, codePoints } from "../../../values/code-points.ts";
import { dictHas } from "../../../values/dict.ts";
import { isMapping } from "../../../values/kinds.ts";
import { likeStr } from "../../../values/markup.ts";
import { Tuple } from "../../../values/tuple.ts";
import { toInt } from "../formats/numbers.ts";
import { iriToUri, quote } from "../formats/urls.ts";
import { pythonValue, str } from "../runtime/text.ts";
import { checkSize, filter, orElse, safeFilter, safeTextFilter, textFilter } from "./filter.ts";

export function requireInt(value: unknown): number {
  return Number(toInt(value) ?? fail(`expected a whole number, got ${repr(pythonValue(value))}`));
}

function padding(text: string, width: unknown): string {
  return " ".repeat(Math.max(0, checkSize(requireInt(width)) - codePointLength(text)));
}

export const addslashes = /* @__PURE__ */ safeTextFilter([], (text) => text.replace(/[\\"']/g, "\\$&"));
export const capfirst = /* @__PURE__ */ safeTextFilter([], (text) => text.replace(/^./su, upperCase));
export const lower = /* @__PURE__ */ safeTextFilter([], (text) => text.toLowerCase());
export const upper = /* @__PURE__ */ textFilter([], upperCase);
export const make_list = /* @__PURE__ */ textFilter([], codePoints);
export const wordcount = /* @__PURE__ */ textFilter([], (text) => split(text, null, -1).length);
export const ljust = /* @__PURE__ */ safeTextFilter(["width"], (text, width) => text + padding(text, width));
export const rjust = /* @__PURE__ */ safeTextFilter(["width"], (text, width) => padding(text, width) + text);
export const center = /* @__PURE__ */ safeTextFilter(["width"], (text, width) => {
  const spaces = padding(text, width);
  return spaces.slice(0, spaces.length >> 1) + text + spaces.slice(spaces.length >> 1);
});
export const iriencode = /* @__PURE__ */ safeTextFilter([], iriToUri);
export const urlencode = /* @__PURE__ */ textFilter(["safe?"], (text, safe) => quote(text, textArgument(safe ?? "/")));
export const pprint = /* @__PURE__ */ safeFilter([], (value) => prettyText(pythonValue(value)));

/** A letter after an apostrophe or a digit starts no word. */
export const title = /* @__PURE__ */ safeTextFilter([], (text) =>
  titleCase(text)
    .replace(/[a-z]'[A-Z]/g, (pair) => pair.toLowerCase())
    .replace(/\p{Nd}[A-Z]/gu, (pair) => pair.toLowerCase()),
);

const NOT_IN_SLUG = /* @__PURE__ */ new RegExp(`[^\\w${SPACE}-]`, "g");

export const slugify = /* @__PURE__ */ safeTextFilter([], (text) => {
  const ascii = text
    .normalize("NFKD")
    .replace(/\P{ASCII}/gu, "")
    .toLowerCase()
    .replace(NOT_IN_SLUG, "");
  return strip(ascii.replace(/\W+/g, "-"), "-_", "both");
});

/** Without its semicolon, an entity would no longer be safe. */
export const cut = /* @__PURE__ */ filter(["text"], (value, argument) => {
  const unwanted = textArgument(argument);
  const text = str(value).replaceAll(unwanted, "");
  return unwanted === ";" ? text : likeStr(value, text);
});

export const phone2numeric = /* @__PURE__ */ safeFilter([], (value) =>
  textArgument(value)
    .toLowerCase()
    .replace(/[a-z]/g, (letter) => "22233344455566677778889999".charAt(letter.charCodeAt(0) - 97)),
);

export const stringformat = /* @__PURE__ */ safeFilter(["format"], (value, format) => {
  const [, width = 0, precision = 0] = /^[-+ #]*(\d*)\.?(\d*)/.exec(str(format)) ?? [];
  checkSize(Math.max(Number(width), Number(precision)));
  const key = /^\((.*?)\)/.exec(str(format))?.[1];
  if (key !== undefined && isMapping(value) && !dictHas(value, key)) fail(`the dict has no key '${key}'`);
  return orElse("", () => percentFormat(`%${str(format)}`, value instanceof Tuple ? str(value) : pythonValue(value)));
});

/** Keeps the line breaks that are there, and lines that hold only spaces. */
export const wordwrap = /* @__PURE__ */ safeTextFilter(["width"], (text, argument) => {
  const options = { width: requireInt(argument), breakLongWords: false, breakOnHyphens: false };
  const lines = splitLines(text, false).flatMap((line) => {
    if (options.width <= 0) fail("the width of 'wordwrap' must be more than 0");
    const wrapped = wrapParagraph(expandTabs(line, 8), options);
    return wrapped.length > 0 ? wrapped : [line];
  });
  return lines.join("\n") + (text.endsWith("\n") ? "\n" : "");
});
