import { fail } from "../../../core/errors/errors.ts";
import { codePointLength, codePoints } from "../../../core/values/code-points.ts";
import { dictHas } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { likeStr } from "../../../core/values/markup.ts";
import { Tuple } from "../../../core/values/tuple.ts";
import { textArgument } from "../../../python/arguments.ts";
import { percentFormat } from "../../../python/formatting/percent.ts";
import { prettyText } from "../../../python/pretty.ts";
import { titleCase, upperCase } from "../../../python/strings/case.ts";
import { expandTabs, split, splitLines, strip } from "../../../python/strings/edit.ts";
import { repr } from "../../../python/text.ts";
import { SPACE } from "../../../python/whitespace.ts";
import { wrapParagraph } from "../../../python/wrap.ts";
import { toInt } from "../formats/numbers.ts";
import { iriToUri, quote } from "../formats/urls.ts";
import { pythonValue, str } from "../runtime/text.ts";
import type { Filter } from "./filter.ts";
import { checkSize, orElse, safeFilter, safeTextFilter, textFilter } from "./filter.ts";

export function requireInt(value: unknown): number {
  return Number(toInt(value) ?? fail(`expected a whole number, got ${repr(pythonValue(value))}`));
}

function padding(text: string, width: unknown): string {
  return " ".repeat(Math.max(0, checkSize(requireInt(width)) - codePointLength(text)));
}

export const filter_addslashes: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "With a backslash before each quote and backslash",
  run: (text) => text.replace(/[\\"']/g, "\\$&"),
});

export const filter_capfirst: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "With its first character in upper case",
  run: (text) => text.replace(/^./su, upperCase),
});

export const filter_lower: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "In lower case",
  run: (text) => text.toLowerCase(),
});

export const filter_upper: Filter = /* @__PURE__ */ textFilter({
  type: "(text: Text) => string",
  help: "In upper case",
  run: upperCase,
});

export const filter_make_list: Filter = /* @__PURE__ */ textFilter({
  type: "(text: Text) => string[]",
  help: "A list of the characters of the value's text",
  run: codePoints,
});

export const filter_wordcount: Filter = /* @__PURE__ */ textFilter({
  type: "(text: Text) => number",
  help: "The number of words",
  run: (text) => split(text, null, -1).length,
});

export const filter_ljust: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text, width: Amount) => string",
  help: "Padded with spaces on the right",
  params: ["width"],
  run: (text, width) => text + padding(text, width),
});

export const filter_rjust: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text, width: Amount) => string",
  help: "Padded with spaces on the left",
  params: ["width"],
  run: (text, width) => padding(text, width) + text,
});

export const filter_center: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text, width: Amount) => string",
  help: "Padded with spaces on both sides",
  params: ["width"],
  run: (text, width) => {
    const spaces = padding(text, width);
    return spaces.slice(0, spaces.length >> 1) + text + spaces.slice(spaces.length >> 1);
  },
});

export const filter_iriencode: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "Percent-encoded, except for the characters that have a meaning in a URL",
  run: iriToUri,
});

export const filter_urlencode: Filter = /* @__PURE__ */ textFilter({
  type: "(text: Text, kept?: Text) => string",
  help: "Percent-encoded, except for the `kept` characters, by default `/`",
  params: ["kept?"],
  run: (text, safe) => quote(text, textArgument(safe ?? "/")),
});

export const filter_pprint: Filter = /* @__PURE__ */ safeFilter({
  type: "(value: unknown) => string",
  help: "Python's notation for the value",
  run: (value) => prettyText(pythonValue(value)),
});

/** A letter after an apostrophe or a digit starts no word. */
export const filter_title: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "With a capital at the start of each word",
  run: (text) =>
    titleCase(text)
      .replace(/[a-z]'[A-Z]/g, (pair) => pair.toLowerCase())
      .replace(/\p{Nd}[A-Z]/gu, (pair) => pair.toLowerCase()),
});

const NOT_IN_SLUG = /* @__PURE__ */ new RegExp(`[^\\w${SPACE}-]`, "g");

export const filter_slugify: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text) => string",
  help: "Lower-case ASCII words with hyphens between, for a URL",
  run: (text) => {
    const ascii = text
      .normalize("NFKD")
      .replace(/\P{ASCII}/gu, "")
      .toLowerCase()
      .replace(NOT_IN_SLUG, "");
    return strip(ascii.replace(/\W+/g, "-"), "-_", "both");
  },
});

/** Without its semicolon, an entity would no longer be safe. */
export const filter_cut: Filter = {
  type: "(text: Text, unwanted: Text) => string",
  help: "Without any occurrence of `text`",
  params: ["text"],
  run: (value, argument) => {
    const unwanted = textArgument(argument);
    const text = str(value).replaceAll(unwanted, "");
    return unwanted === ";" ? text : likeStr(value, text);
  },
};

export const filter_phone2numeric: Filter = /* @__PURE__ */ safeFilter({
  type: "(text: Text) => string",
  help: "With each letter as its digit on a phone's keypad",
  run: (value) =>
    textArgument(value)
      .toLowerCase()
      .replace(/[a-z]/g, (letter) => "22233344455566677778889999".charAt(letter.charCodeAt(0) - 97)),
});

export const filter_stringformat: Filter = /* @__PURE__ */ safeFilter({
  type: "(value: unknown, spec: Text) => string",
  help: 'Formatted by Python\'s `%`, with a spec such as `"05d"`',
  params: ["spec"],
  run: (value, format) => {
    const [, width = 0, precision = 0] = /^[-+ #]*(\d*)\.?(\d*)/.exec(str(format)) ?? [];
    checkSize(Math.max(Number(width), Number(precision)));
    const key = /^\((.*?)\)/.exec(str(format))?.[1];
    if (key !== undefined && isMapping(value) && !dictHas(value, key)) fail(`the dict has no key '${key}'`);
    return orElse("", () => percentFormat(`%${str(format)}`, value instanceof Tuple ? str(value) : pythonValue(value)));
  },
});

/** Keeps the line breaks that are there, and lines that hold only spaces. */
export const filter_wordwrap: Filter = /* @__PURE__ */ safeTextFilter({
  type: "(text: Text, width: Amount) => string",
  help: "Each line wrapped at `width`",
  params: ["width"],
  run: (text, argument) => {
    const options = { width: requireInt(argument), breakLongWords: false, breakOnHyphens: false };
    const lines = splitLines(text, false).flatMap((line) => {
      if (options.width <= 0) fail("the width of 'wordwrap' must be more than 0");
      const wrapped = wrapParagraph(expandTabs(line, 8), options);
      return wrapped.length > 0 ? wrapped : [line];
    });
    return lines.join("\n") + (text.endsWith("\n") ? "\n" : "");
  },
});
