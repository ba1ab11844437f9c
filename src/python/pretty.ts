import { isDate, isSet } from "../core/errors/realms.ts";
import { codePointLength, compareText } from "../core/values/code-points.ts";
import { listed, sortWith, walked } from "../core/values/collections.ts";
import { dictEntries } from "../core/values/dict.ts";
import { isMapping, type Mapping, typeName } from "../core/values/kinds.ts";
import { isStr } from "../core/values/markup.ts";
import { isNumeric } from "../core/values/numbers.ts";
import { dissected, joinText } from "../core/values/texts.ts";
import { NamedTuple, Tuple } from "../core/values/tuple.ts";
import { compare } from "./comparison.ts";
import { indentation } from "./indentation.ts";
import { splitLines } from "./strings/edit.ts";
import { repr } from "./text.ts";
import { SPACE } from "./whitespace.ts";

const PAGE_WIDTH = 80;
const WORD_STARTS = /* @__PURE__ */ new RegExp(`(?<=[${SPACE}])(?![${SPACE}])`);

/** A collection as it is printed: its brackets, and each item after its label, which is a dict's key. */
interface Outline {
  readonly open: string;
  readonly close: string;
  readonly items: readonly (readonly [label: string, item: unknown])[];
}

/** Python's `pprint.pformat`: `repr` with sorted keys, broken into lines where it is too wide. */
export function prettyText(value: unknown): string {
  if (typeof value !== "string" || fits(repr(value), PAGE_WIDTH)) return layOut(value, 0, 0, []);
  const pieces = stringPieces(value, PAGE_WIDTH - 1, 1);
  return pieces.length > 1 ? `(${pieces.join("\n ")})` : repr(value);
}

function fits(text: string, room: number): boolean {
  return text.length <= room * 2 && codePointLength(text) <= room;
}

/** Keys that Python cannot compare go by the name of their type. */
function compareKeys(a: unknown, b: unknown): number {
  const kind = (key: unknown): string => (isNumeric(key) ? "int" : isStr(key) ? "str" : typeName(key));
  if (a instanceof Tuple && b instanceof Tuple) {
    const index = walked(a).findIndex((part, at) => at < b.length && compareKeys(part, b[at]) !== 0);
    return index < 0 ? a.length - b.length : compareKeys(a[index], b[index]);
  }
  return compareText(kind(a), kind(b)) || (isNumeric(a) || isStr(a) || isDate(a) ? compare(a, b) : 0);
}

function dictOutline(dict: Mapping): Outline {
  const entries = sortWith(dictEntries(dict), ([a], [b]) => compareKeys(a, b));
  return { open: "{", close: "}", items: entries.map(([key, item]) => [`${repr(key)}: `, item]) };
}

function listOutline(open: string, items: readonly unknown[], close: string): Outline {
  return { open, close, items: walked(items).map((item) => ["", item]) };
}

function outlineOf(value: unknown): Outline | undefined {
  if (isMapping(value)) return dictOutline(value);
  if (isSet(value) && value.size > 0) return listOutline("{", sortWith(listed(value.size, value), compareKeys), "}");
  if (!Array.isArray(value) || value instanceof NamedTuple) return undefined;
  return value instanceof Tuple
    ? listOutline("(", value, value.length === 1 ? ",)" : ")")
    : listOutline("[", value, "]");
}

/** `around` holds the collections that are being printed around this value. */
function oneLine(value: unknown, around: unknown[]): string {
  const outline = around.includes(value) ? undefined : outlineOf(value);
  if (!outline) return repr(value, around);
  around.push(value);
  const body = joinText(outline.items, ", ", ([label, item]) => label + oneLine(item, around));
  around.pop();
  return outline.open + body + outline.close;
}

/** The value starts at `column`, and `trailing` characters will follow on its last line. */
function layOut(value: unknown, column: number, trailing: number, around: unknown[]): string {
  const line = oneLine(value, around);
  if (fits(line, PAGE_WIDTH - column - trailing) || around.includes(value) || value === "") return line;
  if (typeof value === "string") {
    return joinText(stringPieces(value, PAGE_WIDTH - column, trailing), `\n${indentation(column)}`, String);
  }
  const outline = outlineOf(value);
  if (!outline) return line;
  const { open, close, items } = outline;
  around.push(value);
  const body = joinText(items, `,\n${indentation(column + 1)}`, (entry) => {
    const [label, item] = entry;
    const following = entry === items.at(-1) ? trailing + close.length : 1;
    return label + layOut(item, column + 1 + codePointLength(label), following, around);
  });
  around.pop();
  return open + body + close;
}

/** A long string as adjacent literals, which end at each newline and otherwise after a space. */
function stringPieces(text: string, room: number, trailing: number): string[] {
  const pieces: string[] = [];
  splitLines(dissected(text, 0.5), true).forEach((line, row, lines) => {
    const lastRoom = row === lines.length - 1 ? room - trailing : room;
    const words = fits(repr(line), lastRoom) ? [line] : line.split(WORD_STARTS);
    let piece = "";
    words.forEach((word, index) => {
      if (piece !== "" && !fits(repr(piece + word), index === words.length - 1 ? lastRoom : room)) {
        pieces.push(repr(piece));
        piece = "";
      }
      piece += word;
    });
    pieces.push(repr(piece));
  });
  return pieces;
}
