import { fail } from "../../../../core/errors/errors.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { Dict } from "../../../../core/values/dict.ts";
import { lengthOf } from "../../../../core/values/iteration.ts";
import { likeStr, Markup, type Str } from "../../../../core/values/markup.ts";
import { cut, lowercased, unitAt, unitCount } from "../../../../core/values/native-strings.ts";
import { active } from "../../../../core/values/render.ts";
import type { Keywords } from "../../../../core/values/signature.ts";
import { appendText, joinText, matchesIn, SHORT_TEXT } from "../../../../core/values/texts.ts";
import { requireDefined } from "../../../../core/values/undefined.ts";
import { intArgument, numberArgument, textArgument } from "../../../../python/arguments.ts";
import { escapeText, safeHtml, toHtml } from "../../../../python/escape.ts";
import { percentFormat, percentFormatItems } from "../../../../python/formatting/percent.ts";
import { indentation } from "../../../../python/indentation.ts";
import { add } from "../../../../python/operators.ts";
import { slice } from "../../../../python/slices.ts";
import { capitalize, upperCase } from "../../../../python/strings/case.ts";
import { center, replaceText, splitLines, strip } from "../../../../python/strings/edit.ts";
import { unicodePattern, WORD } from "../../../../python/strings/unicode.ts";
import { toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { isSpaceAt, stripSpace } from "../../../../python/whitespace.ts";
import { wrapParagraph } from "../../../../python/wrap.ts";
import { currentPolicies } from "../../policies.ts";
import type { SyntaxOptions } from "../../syntax/options.ts";

/** Python's `str`, except that safe text stays safe. */
function toStr(value: unknown): Str {
  return value instanceof Markup ? value : toText(value);
}

/** For the filters that take nothing but text. */
function definedText(value: unknown): string {
  requireDefined(value);
  return textArgument(value);
}

export const filter_string: Builtin = {
  type: "(value: unknown) => string",
  help: "The value as it prints. Safe text stays safe",
  run: toStr,
};

export const filter_upper: Builtin = {
  type: "(text: Text) => string",
  help: "In upper case",
  run: (value) => (typeof value === "string" ? upperCase(value) : likeStr(value, upperCase(toText(value)))),
};

export const filter_lower: Builtin = {
  type: "(text: Text) => string",
  help: "In lower case",
  run: (value) => (typeof value === "string" ? lowercased(value) : likeStr(value, toText(value).toLowerCase())),
};

export const filter_capitalize: Builtin = {
  type: "(text: Text) => string",
  help: "First character in upper case, the rest in lower case",
  run: (value) => likeStr(value, capitalize(toText(value))),
};

function partsWords(text: string, offset: number): boolean {
  const code = unitAt(text, offset);
  if (code >= 97 && code <= 122) return false;
  return isSpaceAt(text, offset) || code === 45 || code === 40 || code === 123 || code === 91 || code === 60; // -({[<
}

/** In ASCII, one bit tells the cases apart, and most letters stay as they are. */
function asciiTitle(text: string): string | undefined {
  let titled = "";
  let copied = 0;
  for (let offset = 0, isInitial = true; offset < unitCount(text); isInitial = partsWords(text, offset++)) {
    const code = unitAt(text, offset);
    if (code > 127) return undefined;
    if (isInitial ? code < 97 || code > 122 : code < 65 || code > 90) continue;
    titled = appendText(titled, cut(text, copied, offset) + String.fromCharCode(code ^ 32));
    copied = offset + 1;
  }
  return titled + cut(text, copied);
}

export const filter_title: Builtin = {
  type: "(text: Text) => string",
  help: "A capital at the start and after each space, hyphen or opening bracket",
  run(value) {
    const text = toText(value);
    const quick = unitCount(text) <= SHORT_TEXT ? asciiTitle(text) : undefined;
    if (quick !== undefined) return quick;
    let titled = "";
    for (let start = 0, end = 0; start < text.length; start = end) {
      while (end < text.length && partsWords(text, end)) end++;
      const initial = end;
      const rest = initial + ((text.codePointAt(initial) ?? 0) > 0xffff ? 2 : 1);
      while (end < text.length && !partsWords(text, end)) end++;
      titled +=
        text.slice(start, initial) + text.slice(initial, rest).toUpperCase() + text.slice(rest, end).toLowerCase();
    }
    return titled;
  },
};

export const filter_trim: Builtin = {
  usage: "chars=none",
  type: "(text: Text, chars?: string | null) => string",
  help: "Without whitespace, or any of `chars`, at the ends",
  params: ["chars?"],
  run(value, chars = null) {
    if (typeof value === "string" && chars === null) return stripSpace(value);
    return likeStr(value, strip(toText(value), chars === null ? null : textArgument(chars), "both"));
  },
};

export const filter_center: Builtin = {
  usage: "width=80",
  type: "(text: Text, width?: Numeric) => string",
  help: "Padded with spaces on both sides",
  params: ["width?"],
  run: (value, width = 80) => likeStr(value, center(toText(value), intArgument(width), " ")),
};

export const filter_replace: Builtin = {
  usage: "old, new, count=none",
  type: "(text: Text, old: Text, replacement: Text, count?: Numeric | null) => string",
  help: "Every `old` replaced, or the first `count`",
  params: ["old", "new", "count?"],
  run(value, old, replacement, count = null) {
    const limit = count === null ? -1 : intArgument(count);
    const isSafe =
      this.autoescape &&
      (value instanceof Markup || safeHtml(old) !== undefined || safeHtml(replacement) !== undefined);
    if (isSafe) return new Markup(replaceText(toHtml(value), toText(old), toHtml(replacement), limit));
    return replaceText(toText(value), toText(old), toText(replacement), limit);
  },
};

export const filter_format: Builtin = {
  usage: "*args, **kwargs",
  type: "(text: Text, ...args: unknown[]) => string",
  help: "`value % args`, or `value % kwargs`",
  params: ["*", "**"],
  run(value, args: unknown[], keywords: Keywords) {
    if (args.length > 0 && keywords.size > 0) fail("'format' takes positional or keyword arguments, but not both");
    return keywords.size > 0 ? percentFormat(toStr(value), new Dict(keywords)) : percentFormatItems(toStr(value), args);
  },
};

const WORDS = /* @__PURE__ */ unicodePattern(`[${WORD}]+`, "g");

export const filter_wordcount: Builtin = {
  type: "(text: Text) => number",
  help: "The number of runs of letters, digits and underscores",
  run(value) {
    let count = 0;
    for (const _word of matchesIn(toText(value), WORDS())) count++;
    return count;
  },
};

export const filter_indent: Builtin = {
  usage: "width=4, first=false, blank=false",
  type: "(text: Text, width?: Numeric | string, first?: unknown, blank?: unknown) => string",
  help: "Lines indented by `width` spaces, or by `width` itself if it is a string. The first line and empty lines only on request",
  params: ["width?", "first?", "blank?"],
  run(value, width = 4, first = false, blank = false) {
    const margin = indentation(width);
    // The added newline keeps a last empty line, which splitting would drop.
    const [head = "", ...rest] = splitLines(`${definedText(value)}\n`, false);
    const indentsBlank = isTruthy(blank);
    // A safe margin escapes the unsafe text that it is put before.
    const escapes = width instanceof Markup && !(value instanceof Markup);
    const tail = joinText(rest, "", (line) =>
      line === "" && !indentsBlank ? "\n" : `\n${margin}${escapes ? escapeText(line) : line}`,
    );
    const body = escapes && indentsBlank ? new Markup(escapeText(head) + tail) : likeStr(value, head + tail);
    return isTruthy(first) ? add(likeStr(escapes ? width : value, margin), body) : body;
  },
};

export const filter_truncate: Builtin = {
  usage: 'length=255, killwords=false, end="...", leeway=none',
  type: "(text: Text, length?: Numeric, killwords?: unknown, end?: string, leeway?: Numeric | null) => string",
  help: "Cut to `length`, counting `end`, at a space unless `killwords`. Text at most `leeway` too long is kept whole",
  params: ["length?", "killwords?", "end?", "leeway?"],
  run(value, length = 255, killwords = false, end = "...", leeway = null) {
    const limit = Number(numberArgument(length));
    const tolerance = Number(numberArgument(leeway ?? currentPolicies()["truncate.leeway"]));
    const endLength = lengthOf(end);
    if (limit < endLength) fail(`'truncate' needs a length of at least ${endLength}, that of its ending`);
    if (tolerance < 0) fail("the leeway of 'truncate' cannot be negative");
    if (lengthOf(value) <= limit + tolerance) return value;
    const kept = slice(value, null, add(length, -endLength), null);
    if (isTruthy(killwords)) return add(kept, end);
    const text = textArgument(kept);
    const lastSpace = text.lastIndexOf(" ");
    return add(lastSpace < 0 ? kept : likeStr(kept, text.slice(0, lastSpace)), end);
  },
};

export const filter_wordwrap: Builtin = {
  usage: "width=79, break_long_words=true, wrapstring=none, break_on_hyphens=true",
  type: "(text: Text, width?: Numeric, break_long_words?: unknown, wrapstring?: string | null, break_on_hyphens?: unknown) => string",
  help: "Each line wrapped. Lines end with `wrapstring`, or the `newlineSequence` option",
  params: ["width?", "break_long_words?", "wrapstring?", "break_on_hyphens?"],
  run(value, width = 79, breakLongWords = true, wrapstring = null, breakOnHyphens = true) {
    const newline = definedText(
      wrapstring ?? (active.runtime.options as Partial<SyntaxOptions>).newlineSequence ?? "\n",
    );
    const textOf = wrapstring instanceof Markup ? escapeText : toText;
    const wrapped = joinText(splitLines(definedText(value), false), newline, (paragraph) => {
      const columns = Math.floor(Number(numberArgument(width)));
      if (!(columns > 0)) fail("the width of 'wordwrap' must be at least 1");
      const options = {
        width: columns,
        breakLongWords: isTruthy(breakLongWords),
        breakOnHyphens: isTruthy(breakOnHyphens),
      };
      return joinText(wrapParagraph(paragraph, options), newline, textOf);
    });
    return likeStr(wrapstring, wrapped);
  },
};
