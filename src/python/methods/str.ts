import { fail } from "../../core/errors/errors.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { codePointLength, codePoints, sliceCodePoints } from "../../core/values/code-points.ts";
import { walked } from "../../core/values/collections.ts";
import { Dict, dictEntries } from "../../core/values/dict.ts";
import { itemsOf } from "../../core/values/iteration.ts";
import { failType, isMapping } from "../../core/values/kinds.ts";
import { isStr, type Str } from "../../core/values/markup.ts";
import type { Keywords } from "../../core/values/signature.ts";
import { joinText } from "../../core/values/texts.ts";
import { Tuple, tuple } from "../../core/values/tuple.ts";
import { intArgument, textArgument } from "../arguments.ts";
import { findElement } from "../attributes.ts";
import { encode } from "../encodings.ts";
import { braceFormat } from "../formatting/braces.ts";
import { align, characterOf } from "../formatting/fields.ts";
import { findLastText, findText } from "../search.ts";
import { capitalize, caseFold, isLower, isTitle, isUpper, swapCase, titleCase, upperCase } from "../strings/case.ts";
import {
  center,
  countText,
  expandTabs,
  replaceText,
  type Side,
  split,
  splitFromEnd,
  splitLines,
  strip,
  zeroFill,
} from "../strings/edit.ts";
import { unicodePattern } from "../strings/unicode.ts";
import { skipSpace } from "../whitespace.ts";
import { type Members, method, position } from "./members.ts";

// What each test does not accept. Searching for one such character needs no backtracking, however long the text.
const NOT_DIGIT = /* @__PURE__ */ unicodePattern(
  "[^\\p{Nd}\\xb2\\xb3\\xb9\\u1369-\\u1371\\u19da\\u2070\\u2074-\\u2079\\u2080-\\u2089\\u2460-\\u2468\\u2474-\\u247c\\u2488-\\u2490\\u24ea\\u24f5-\\u24fd\\u24ff\\u2776-\\u277e\\u2780-\\u2788\\u278a-\\u2792\\u{10a40}-\\u{10a43}\\u{10e60}-\\u{10e68}\\u{11052}-\\u{1105a}\\u{1f100}-\\u{1f10a}]",
);
const NOT_NUMERIC = /* @__PURE__ */ unicodePattern(
  "[^\\p{N}㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零\\uf96b\\uf973\\uf978\\uf9b2\\uf9d1\\uf9d3\\uf9fd\\u{20001}\\u{20064}\\u{200e2}\\u{20121}\\u{2092a}\\u{20983}\\u{2098c}\\u{2099c}\\u{20aea}\\u{20afd}\\u{20b19}\\u{22390}\\u{22998}\\u{23b1b}\\u{2626d}\\u{2f890}]",
);
const NOT_IDENTIFIER = /* @__PURE__ */ unicodePattern("^[^\\p{XID_Start}_]|\\P{XID_Continue}");

function lacks(unwanted: () => RegExp, ifEmpty = false): Builtin {
  return method([], (text: string) => (text === "" ? ifEmpty : !unwanted().test(text)));
}

function optionalText(value: unknown): string | null {
  return value === undefined || value === null ? null : textArgument(value);
}

function oneCharacter(value: unknown): string {
  const text = textArgument(value);
  return codePointLength(text) === 1 ? text : fail(`expected exactly one character, got '${text}'`);
}

function stripper(side: Side): Builtin {
  return method(["chars?"], (text: string, chars: unknown) => strip(text, optionalText(chars), side));
}

function splitter(cut: typeof split): Builtin {
  return method(["sep?", "maxsplit?"], (text: string, separator: unknown, limit: unknown = -1) =>
    cut(text, optionalText(separator), intArgument(limit)),
  );
}

function padder(pad: typeof center): Builtin {
  return method(["width", "fillchar?"], (text: string, width: unknown, fill: unknown = " ") =>
    pad(text, intArgument(width), oneCharacter(fill)),
  );
}

function partitioner(fromEnd: boolean): Builtin {
  return method(["sep"], (text: string, sep: unknown) => {
    const separator = textArgument(sep) || fail("the separator is empty");
    const found = fromEnd ? findLastText(text, separator) : findText(text, separator);
    if (found < 0) return tuple(fromEnd ? ["", "", text] : [text, "", ""]);
    return tuple([text.slice(0, found), separator, text.slice(found + separator.length)]);
  });
}

/**
 * A method that looks only between `start` and `end`. `search` gets that part, which is `null` where the bounds cross
 * and not even empty text is found, and how many code points come before it.
 */
function searcher(search: (part: string | null, wanted: unknown, skipped: number) => unknown): Builtin {
  return method(["sub", "start?", "end?"], (text: string, wanted: unknown, start: unknown, end: unknown) => {
    if (start === undefined && end === undefined) return search(text, wanted, 0);
    const length = codePointLength(text);
    const [from, to] = [position(start ?? 0, length), Math.min(position(end ?? length, length), length)];
    return search(from > to ? null : sliceCodePoints(text, from, to), wanted, from);
  });
}

function finder(fromEnd: boolean, mustFind: boolean): Builtin {
  return searcher((part, wanted, skipped) => {
    const sub = textArgument(wanted);
    const found = part === null ? -1 : fromEnd ? findLastText(part, sub) : findText(part, sub);
    if (part !== null && found >= 0) return skipped + codePointLength(part.slice(0, found));
    return mustFind ? fail(`'${sub}' is not in the string`) : -1;
  });
}

function affixTest(has: (part: string, affix: string) => boolean): Builtin {
  return searcher((part, wanted) => {
    const matches = (affix: unknown): boolean => {
      const text = textArgument(affix);
      return part !== null && has(part, text);
    };
    return wanted instanceof Tuple ? walked(wanted).some(matches) : matches(wanted);
  });
}

function codeOf(char: unknown): number {
  return oneCharacter(char).codePointAt(0) as number;
}

function makeTable(_owner: string, from: unknown, to: unknown, removed: unknown = ""): Dict {
  if (to === undefined) {
    if (!isMapping(from)) failType("a dict, or two strings", from);
    return new Dict(dictEntries(from).map(([key, value]) => [isStr(key) ? codeOf(key) : intArgument(key), value]));
  }
  const codes = (text: unknown): number[] => codePoints(textArgument(text)).map(codeOf);
  const [sources, targets] = [codes(from), codes(to)];
  if (sources.length !== targets.length) fail("the two strings of 'maketrans' differ in length");
  const table = new Dict(sources.map((source, index) => [source, targets[index]]));
  for (const code of codes(removed)) table.set(code, null);
  return table;
}

function translate(text: string, table: unknown): string {
  if (!isMapping(table) && !Array.isArray(table) && !isStr(table)) failType("a table from 'maketrans'", table);
  const lookUp = isStr(table) ? codePoints(table.toString()) : table;
  return joinText(codePoints(text), "", (char) => {
    const target = findElement(lookUp, codeOf(char));
    if (target === undefined) return char;
    return target === null ? "" : isStr(target) ? target.toString() : characterOf(intArgument(target));
  });
}

export function strMembers(): Members {
  return {
    upper: method([], upperCase),
    lower: method([], (text: string) => text.toLowerCase()),
    capitalize: method([], capitalize),
    title: method([], titleCase),
    swapcase: method([], swapCase),
    casefold: method([], caseFold),

    isalnum: lacks(unicodePattern("[^\\p{L}\\p{N}]")),
    isalpha: lacks(unicodePattern("\\P{L}")),
    isascii: lacks(unicodePattern("\\P{ASCII}"), true),
    isdecimal: lacks(unicodePattern("\\P{Nd}")),
    isdigit: lacks(NOT_DIGIT),
    isnumeric: lacks(NOT_NUMERIC),
    isidentifier: lacks(NOT_IDENTIFIER),
    isprintable: lacks(unicodePattern("\\p{C}|[^\\P{Z} ]"), true),
    isspace: method([], (text: string) => text !== "" && skipSpace(text, 0) === text.length),
    islower: method([], isLower),
    isupper: method([], isUpper),
    istitle: method([], isTitle),

    find: finder(false, false),
    rfind: finder(true, false),
    index: finder(false, true),
    rindex: finder(true, true),
    count: searcher((part, wanted) => {
      const sub = textArgument(wanted);
      return part === null ? 0 : countText(part, sub);
    }),
    startswith: affixTest((part, prefix) => part.startsWith(prefix)),
    endswith: affixTest((part, suffix) => part.endsWith(suffix)),

    strip: stripper("both"),
    lstrip: stripper("start"),
    rstrip: stripper("end"),
    removeprefix: method(["prefix"], (text: string, affix: unknown) => {
      const prefix = textArgument(affix);
      return text.startsWith(prefix) ? text.slice(prefix.length) : text;
    }),
    removesuffix: method(["suffix"], (text: string, affix: unknown) => {
      const suffix = textArgument(affix);
      return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
    }),
    replace: method(["old", "new", "count?"], (text: string, old: unknown, put: unknown, count: unknown = -1) =>
      replaceText(text, textArgument(old), textArgument(put), intArgument(count)),
    ),
    maketrans: method(["x", "y?", "z?"], makeTable),
    translate: method(["table"], translate),

    split: splitter(split),
    rsplit: splitter(splitFromEnd),
    splitlines: method(["keepends?"], (text: string, keepEnds: unknown = false) =>
      splitLines(text, intArgument(keepEnds) !== 0),
    ),
    partition: partitioner(false),
    rpartition: partitioner(true),
    join: method(["iterable"], (text: string, items: unknown) => joinText(itemsOf(items), text, textArgument)),

    center: padder(center),
    ljust: padder((text, width, fill) => align(text, width, fill, "<")),
    rjust: padder((text, width, fill) => align(text, width, fill, ">")),
    zfill: method(["width"], (text: string, width: unknown) => zeroFill(text, intArgument(width))),
    expandtabs: method(["tabsize?"], (text: string, size: unknown = 8) => expandTabs(text, intArgument(size))),

    format: method(["*", "**"], (text: Str, args: unknown[], named: Keywords) => braceFormat(text, args, named)),
    format_map: method(["mapping"], (text: Str, named: unknown) => braceFormat(text, [], named)),
    encode: method(["encoding?", "errors?"], (...args: Parameters<typeof encode>) => encode(...args)),
  };
}
