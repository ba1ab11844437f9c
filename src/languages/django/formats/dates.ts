import { fail } from "../../../core/errors/errors.ts";
import {
  isoText,
  offsetAt,
  offsetText,
  type WallTime,
  WrittenDate,
  wallTime,
  type Zone,
} from "../../../python/datetime.ts";
import { isoWeek, strftime } from "../../../python/formatting/strftime.ts";
import { titleCase } from "../../../python/strings/case.ts";
import { TimeOfDay } from "../../../python/time-of-day.ts";
import { type Context, timeZoneOf } from "../runtime/context.ts";
import { coreMessages } from "../runtime/gettext.ts";
import { aware } from "../runtime/text.ts";
import { ENGLISH_FORMATS, type Formats } from "./locale.ts";
import { formatsOf } from "./numbers.ts";
import { isSummerTime, offsetIn, zoneAbbreviation } from "./zones.ts";

/** The format letters of the filters `date` and `time`. */

interface Moment extends WallTime {
  readonly date: WrittenDate;
  readonly context: Context;
}

type Letter = (moment: Moment) => string | number;

const PRESS_MONTHS = "Jan. Feb. March April May June July Aug. Sept. Oct. Nov. Dec.".split(" ");

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");
const hour12 = ({ clock }: Moment): number => clock.getUTCHours() % 12 || 12;
const named =
  (directive: string, scope?: string): ((moment: Moment) => string) =>
  (moment) =>
    coreMessages.gettext(moment.context, strftime(moment, directive), scope);
const shortMonth = (moment: Moment): string =>
  coreMessages.gettext(moment.context, strftime(moment, "%b").toLowerCase());
const halfDay = ({ clock, context }: Moment): string =>
  coreMessages.gettext(context, clock.getUTCHours() < 12 ? "a.m." : "p.m.");

function shortTime(moment: Moment): string {
  const minute = moment.clock.getUTCMinutes();
  return minute === 0 ? `${hour12(moment)}` : `${hour12(moment)}:${pad(minute)}`;
}

/** A time without a zone is taken to be in the current one. */
function placed({ date, clock, offset, context }: Moment): { zone: Zone; offset: number; instant: Date } {
  const zone = date.zone() ?? timeZoneOf(context);
  const minutes = offset ?? offsetAt(clock, zone);
  return { zone, offset: minutes, instant: new Date(clock.getTime() - minutes * 60_000) };
}

/** Django gives no zone for a time that the clocks show twice. */
function ofZone(show: (place: ReturnType<typeof placed>) => string | number): Letter {
  return (moment) => {
    if (!moment.date.hasTime()) return "";
    const place = placed(moment);
    return typeof place.zone === "string" && isAmbiguous(moment.clock, place.zone) ? "" : show(place);
  };
}

function isAmbiguous(clock: Date, zone: string): boolean {
  if (zone === "UTC") return false;
  const offsetNear = (minutes: number): number => offsetIn(new Date(clock.getTime() + minutes * 60_000), zone);
  const [before, after] = [offsetNear(-1440), offsetNear(1440)];
  return before !== after && (offsetNear(-before) === before) === (offsetNear(-after) === after);
}

const zoneName = /* @__PURE__ */ ofZone(({ instant, zone }) => zoneAbbreviation(instant, zone));

const TIME_LETTERS: Readonly<Record<string, Letter>> = {
  a: halfDay,
  A: named("%p"),
  e: (moment) => (moment.offset === undefined ? "" : zoneName(moment)),
  f: shortTime,
  g: hour12,
  G: ({ clock }) => clock.getUTCHours(),
  h: (moment) => pad(hour12(moment)),
  H: ({ clock }) => pad(clock.getUTCHours()),
  i: ({ clock }) => pad(clock.getUTCMinutes()),
  O: ofZone(({ offset }) => offsetText(offset, "")),
  P(moment) {
    const time = shortTime(moment);
    if (time !== "12") return `${time} ${halfDay(moment)}`;
    return coreMessages.gettext(moment.context, moment.clock.getUTCHours() === 0 ? "midnight" : "noon");
  },
  s: ({ clock }) => pad(clock.getUTCSeconds()),
  T: zoneName,
  u: ({ microsecond }) => pad(microsecond, 6),
  Z: ofZone(({ offset }) => Math.round(offset * 60)),
};

function daysInMonth(clock: Date, month = clock.getUTCMonth()): number {
  return new Date(new Date(clock).setUTCMonth(month + 1, 0)).getUTCDate();
}

const DATE_LETTERS: Readonly<Record<string, Letter>> = {
  b: shortMonth,
  c: ({ date }) => isoText(date, "T"),
  d: ({ clock }) => pad(clock.getUTCDate()),
  D: named("%a"),
  E: named("%B", "alt. month"),
  F: named("%B"),
  I: ofZone(({ instant, zone }) => Number(typeof zone === "string" && isSummerTime(instant, zone))),
  j: ({ clock }) => clock.getUTCDate(),
  l: named("%A"),
  L: ({ clock }) => (daysInMonth(clock, 1) === 29 ? "True" : "False"),
  m: ({ clock }) => pad(clock.getUTCMonth() + 1),
  M: (moment) => titleCase(shortMonth(moment)),
  n: ({ clock }) => clock.getUTCMonth() + 1,
  N: ({ clock, context }) =>
    coreMessages.gettext(context, PRESS_MONTHS[clock.getUTCMonth()] as string, "abbrev. month"),
  o: ({ clock }) => isoWeek(clock)[0],
  r: (moment) => strftime(moment, "%a, %d %b %4Y %T ") + offsetText(placed(moment).offset, ""),
  S: ({ clock }) => ordinalSuffix(clock.getUTCDate()),
  t: ({ clock }) => daysInMonth(clock),
  U: (moment) => Math.trunc(placed(moment).instant.getTime() / 1000),
  w: ({ clock }) => clock.getUTCDay(),
  W: ({ clock }) => isoWeek(clock)[1],
  y: ({ clock }) => pad(clock.getUTCFullYear() % 100),
  Y: ({ clock }) => pad(clock.getUTCFullYear(), 4),
  z: (moment) => Number(strftime(moment, "%j")),
};

export function ordinalSuffix(count: number): string {
  return (Math.floor((count % 100) / 10) !== 1 && ["th", "st", "nd", "rd"][count % 10]) || "th";
}

/** `format` may be the name of one of the language's, such as `SHORT_DATE_FORMAT`. */
function patternOf(format: string, context: Context, isLocal = true): string {
  if (!Object.hasOwn(ENGLISH_FORMATS, format)) return format;
  return String((isLocal ? formatsOf(context) : ENGLISH_FORMATS)[format as keyof Formats]);
}

/** A letter after a backslash is text, even where that backslash follows another. */
function expand(pattern: string, show: (letter: string) => string | number | undefined): string {
  let [text, literal] = ["", ""];
  const unescaped = (): string => (literal.includes("\\") ? literal.replace(/\\([^\n])/g, "$1") : literal);
  for (const char of pattern) {
    const field = literal.endsWith("\\") ? undefined : show(char);
    if (field === undefined) literal += char;
    else [text, literal] = [text + unescaped() + field, ""];
  }
  return text + unescaped();
}

function momentOf(given: Date, context: Context): Moment {
  const date = aware(given);
  const { clock, offset, microsecond } = wallTime(date);
  return { clock, offset, microsecond, date, context };
}

export function formatDate(date: Date, format: string, context: Context, isLocal = true): string {
  const moment = momentOf(date, context);
  return expand(patternOf(format, context, isLocal), (letter) => {
    const ofTime = TIME_LETTERS[letter];
    if (ofTime && !moment.date.hasTime()) fail(`a date without a time has nothing to show for '${letter}'`);
    return (ofTime ?? DATE_LETTERS[letter])?.(moment);
  });
}

/** Stands for the date of a bare time, which has no zone to show. */
const NO_DATE = /* @__PURE__ */ new WrittenDate(0, false);

/** Gives nothing for a format that asks for more than the time of day. */
export function formatTime(time: Date | TimeOfDay, format: string, context: Context, isLocal = true): string {
  const isBare = time instanceof TimeOfDay;
  const moment = isBare ? { ...time.on(), date: NO_DATE, context } : momentOf(time, context);
  let fits = isBare || moment.date.hasTime();
  const text = expand(patternOf(format, context, isLocal), (letter) => {
    if (letter in DATE_LETTERS) fits = false;
    return TIME_LETTERS[letter]?.(moment);
  });
  return fits ? text : "";
}
