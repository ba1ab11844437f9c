import type { Builtin } from "../../../core/values/builtin.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { joinText, repeatText } from "../../../core/values/texts.ts";
import { intArgument } from "../../../python/arguments.ts";
import { replaceText, split, strip } from "../../../python/strings/edit.ts";
import { toText } from "../../../python/text.ts";
import {
  type Builtins,
  choose,
  onlyKeywords,
  reserveGenerated,
  stringArgument,
  subjectText,
  wholeNumber,
} from "./arguments.ts";

/** As Python's `shlex.quote`: one word for a POSIX shell. */
function quote(value: unknown): string {
  const text = value === null ? "" : subjectText(value);
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${replaceText(text, "'", `'"'"'`, -1)}'`;
}

const splitFilter: Builtin = {
  params: ["sep?", "maxsplit?"],
  run: (value, separator = null, limit = -1) =>
    split(stringArgument(value), separator === null ? null : stringArgument(separator), intArgument(limit)),
};

const COMMENT_STYLES: Readonly<Record<string, readonly [decoration: string, beginning?: string, end?: string]>> = {
  plain: ["# "],
  erlang: ["% "],
  c: ["// "],
  cblock: [" * ", "/*", " */"],
  xml: [" - ", "<!--", "-->"],
};

const COMMENT_KEYWORDS = [
  "newline",
  "decoration",
  "beginning",
  "end",
  "prefix",
  "postfix",
  "prefix_count",
  "postfix_count",
];

function repeated(text: string, count: unknown): string {
  const times = Math.max(0, Number(wholeNumber(count)));
  reserveGenerated(times);
  return repeatText(text, times);
}

const comment: Builtin = {
  params: ["style?", "**"],
  run(value, styleName = "plain", keywords: Keywords) {
    const style = choose("comment style", styleName, COMMENT_STYLES);
    const given = onlyKeywords("comment", keywords, COMMENT_KEYWORDS).map((part) =>
      part === undefined ? part : toText(part),
    );
    const [newline = "\n", decoration = style[0], beginning = style[1], end = style[2]] = given;
    const bare = strip(decoration, null, "end");
    const [prefix = bare, postfix = bare, prefixCount = 1, postfixCount = 1] = given.slice(4);
    const lines = split(stringArgument(value), newline, -1);
    const decorated = lines.map((line, index) => (line === "" && index < lines.length - 1 ? bare : decoration + line));
    return (
      (beginning ? beginning + newline : "") +
      (prefix ? repeated(prefix === newline ? newline : prefix + newline, prefixCount) : "") +
      joinText(decorated, newline, String) +
      repeated(newline + postfix, postfixCount) +
      (end ? newline + end : "")
    );
  },
};

export const TEXT_FILTERS: Builtins = { comment, quote: { run: quote }, split: splitFilter };
