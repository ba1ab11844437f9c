import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { append } from "../../../core/values/collections.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { appendText, joinText, replaceChars } from "../../../core/values/texts.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, choose, onlyKeywords, stringArgument, subjectText, wholeNumber } from "../filters/arguments.ts";
import { compilePattern, type Pattern, type Placement } from "./pattern.ts";
import { parseReplacement } from "./replacement.ts";

function patternArgument(source: unknown, ignoreCase: unknown = false, multiline: unknown = false): Pattern {
  return compilePattern(stringArgument(source), isTruthy(ignoreCase), isTruthy(multiline));
}

const regexReplace: Builtin = {
  params: ["pattern?", "replacement?", "ignorecase?", "multiline?", "count?", "mandatory_count?"],
  run(value, source = "", replacement = "", ignoreCase = false, multiline = false, count = 0, mandatoryCount = 0) {
    const text = subjectText(value);
    const pattern = patternArgument(source, ignoreCase, multiline);
    const pieces = parseReplacement(stringArgument(replacement), pattern);
    const limit = Number(wholeNumber(count)) || Infinity;
    let [result, copied, replaced] = ["", 0, 0];
    for (const match of pattern.findAll(text)) {
      if (replaced >= limit) break;
      const added = joinText(pieces, "", (piece) =>
        typeof piece === "string" ? piece : (pattern.group(match, piece) ?? ""),
      );
      result = appendText(result, text.slice(copied, match.index) + added);
      copied = match.index + match[0].length;
      replaced++;
    }
    const expected = Number(wholeNumber(mandatoryCount));
    if (expected !== 0 && expected !== replaced)
      fail(`the pattern had to match ${expected} times, and matched ${replaced}`);
    return result + text.slice(copied);
  },
};

const regexSearch: Builtin = {
  params: ["regex", "*", "**"],
  run(value, source, references: unknown[], keywords: Keywords) {
    const pattern = patternArgument(source, ...onlyKeywords("regex_search", keywords, ["ignorecase", "multiline"]));
    const groups = references.map((reference) => {
      const [group] = parseReplacement(stringArgument(reference), pattern);
      return typeof group === "number"
        ? group
        : fail(`${repr(reference)} names no group; write '\\\\1' or '\\\\g<name>'`);
    });
    const match = pattern.find(subjectText(value));
    if (!match) return null;
    return groups.length === 0 ? match[0] : groups.map((group) => pattern.group(match, group) ?? null);
  },
};

const regexFindall: Builtin = {
  params: ["regex", "multiline?", "ignorecase?"],
  run(value, source, multiline, ignoreCase) {
    const pattern = patternArgument(source, ignoreCase, multiline);
    const { groupCount } = pattern;
    const found: unknown[] = [];
    for (const match of pattern.findAll(subjectText(value))) {
      const groups = Array.from({ length: groupCount }, (_, index) => pattern.group(match, index + 1) ?? "");
      append(found, groupCount > 1 ? tuple(groups) : (groups[0] ?? match[0]));
    }
    return found;
  },
};

const SPECIAL: Readonly<Record<string, RegExp>> = {
  python: /[()[\]{}?*+\-|^$\\.&~# \t-\r]/g,
  posix_basic: /[\].[^$*\\]/g,
};

const regexEscape: Builtin = {
  params: ["re_type?"],
  run(value, dialect = "python") {
    const text = subjectText(value);
    return replaceChars(text, choose("kind of pattern", dialect, SPECIAL), (char) => `\\${char}`);
  },
};

export const REGEX_FILTERS: Builtins = {
  regex_escape: regexEscape,
  regex_findall: regexFindall,
  regex_replace: regexReplace,
  regex_search: regexSearch,
};

const PLACEMENTS: Readonly<Record<string, Placement>> = { search: "search", match: "match", fullmatch: "fullmatch" };

function patternTest(usual: Placement, ...moreParams: string[]): Builtin {
  return {
    params: ["pattern?", "ignorecase?", "multiline?", ...moreParams],
    run(value, source = "", ignoreCase = false, multiline = false, placement = usual) {
      const pattern = patternArgument(source, ignoreCase, multiline);
      return pattern.find(subjectText(value), choose("match type", placement, PLACEMENTS)) !== null;
    },
  };
}

export const REGEX_TESTS: Builtins = {
  match: patternTest("match"),
  regex: patternTest("search", "match_type?"),
  search: patternTest("search"),
};
