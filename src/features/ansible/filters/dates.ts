import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { matchesIn } from "../../../core/values/texts.ts";
import { WrittenDate, wallTime } from "../../../python/datetime.ts";
import { strftime } from "../../../python/formatting/strftime.ts";
import { parseFloatText } from "../../../python/number-parsing.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { type Builtins, stringArgument, subjectText } from "./arguments.ts";

/** Python's `time.strftime`, which unlike that of a date lacks `%f`, and calls UTC by another name where it is asked for. */
export function timeText(date: Date, format: string, isUtc = false): string {
  const own: Readonly<Record<string, string>> = { "%f": "%%f", "%Z": isUtc ? "GMT" : "%Z" };
  const wall = wallTime(isUtc ? new WrittenDate(date.getTime(), true, 0) : date);
  return strftime(
    wall,
    format.replace(/%./gs, (directive) => own[directive] ?? directive),
  );
}

const strftimeFilter: Builtin = {
  params: ["second?", "utc?"],
  run(format, second = null, utc = false) {
    const seconds = second === null ? Date.now() / 1000 : parseFloatText(subjectText(second));
    const time = Math.floor(seconds ?? fail(`${repr(second)} is not a number of seconds`)) * 1000;
    return timeText(new Date(time), stringArgument(format), isTruthy(utc));
  },
};

const MONTH = /jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec/y;

/** What each directive of `strptime` reads, in the C locale. */
const FIELDS: Readonly<Record<string, RegExp>> = {
  Y: /\d{4}/y,
  y: /\d\d/y,
  m: /1[0-2]|0?[1-9]/y,
  d: /3[01]|[12]\d|[0 ]?[1-9]/y,
  j: /36[0-6]|3[0-5]\d|[12]\d\d|0?[1-9]\d|0{0,2}[1-9]/y,
  H: /2[0-3]|[01]?\d/y,
  I: /1[0-2]|0?[1-9]/y,
  M: /[0-5]?\d/y,
  S: /[0-5]?\d/y,
  f: /\d{1,6}/y,
  p: /[ap]m/y,
  z: /z|[+-](?:[01]\d|2[0-3]):?[0-5]\d/y,
  Z: /utc|gmt/y,
  a: /mon|tue|wed|thu|fri|sat|sun/y,
  A: /(?:mon|tues|wednes|thurs|fri|satur|sun)day/y,
  b: MONTH,
  B: /january|february|march|april|may|june|july|august|september|october|november|december/y,
  "%": /%/y,
};

type Fields = Partial<Record<string, string>>;

/** The text of each directive, in lower case, if the whole text fits the format. */
function readFields(source: string, format: string): Fields | undefined {
  const text = source.toLowerCase();
  const fields: Fields = {};
  let offset = 0;
  for (const [part, letter, space] of matchesIn(format, /%(.?)|(\s+)|[^%\s]+/gs, 4)) {
    let found: string | undefined;
    if (letter === undefined && !space) found = text.startsWith(part.toLowerCase(), offset) ? part : undefined;
    else {
      const field = space ? /\s+/y : (FIELDS[letter as string] ?? fail(`the directive '${part}' cannot be read`));
      field.lastIndex = offset;
      found = field.exec(text)?.[0];
    }
    if (found === undefined) return undefined;
    if (letter) fields[letter] = found;
    offset += found.length;
  }
  return offset === text.length ? fields : undefined;
}

function offsetMinutes(zone: string): number {
  if (zone === "z") return 0;
  return (zone.startsWith("-") ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(-2)));
}

/** Gives `undefined` for a day that its month lacks. */
function dateOf({
  Y,
  y,
  m = "1",
  b,
  B = b,
  d = "1",
  j,
  H = "0",
  I,
  p,
  M = "0",
  S = "0",
  f = "",
  z,
}: Fields): Date | undefined {
  const year = y === undefined ? Number(Y ?? 1900) : Number(y) + (Number(y) < 69 ? 2000 : 1900);
  const month = B === undefined ? Number(m) - 1 : MONTH.source.split("|").indexOf(B.slice(0, 3));
  const clock = new Date(0);
  clock.setUTCFullYear(year, j ? 0 : month, Number(j ?? d));
  if (!j && clock.getUTCMonth() !== month) return undefined;
  const hour = I === undefined ? Number(H) : (Number(I) % 12) + (p === "pm" ? 12 : 0);
  const offset = z === undefined ? undefined : offsetMinutes(z);
  const microsecond = Number(f.padEnd(6, "0"));
  clock.setUTCHours(hour, Number(M) - (offset ?? 0), Number(S), Math.floor(microsecond / 1000));
  return new WrittenDate(clock.getTime(), true, offset, microsecond % 1000);
}

const toDatetime: Builtin = {
  params: ["format?"],
  run(value, format = "%Y-%m-%d %H:%M:%S") {
    const fields = readFields(stringArgument(value), stringArgument(format));
    return (fields && dateOf(fields)) ?? fail(`${repr(value)} is not a date of the form ${repr(format)}`);
  },
};

export const DATE_FILTERS: Builtins = { strftime: strftimeFilter, to_datetime: toDatetime };
