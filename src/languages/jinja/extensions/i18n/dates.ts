import { fail } from "../../../../core/errors/errors.ts";
import { isDate } from "../../../../core/errors/realms.ts";
import { failType } from "../../../../core/values/kinds.ts";
import { isNumeric } from "../../../../core/values/numbers.ts";
import { active } from "../../../../core/values/render.ts";
import { dissected, replaceMatches } from "../../../../core/values/texts.ts";
import { requireDefined } from "../../../../core/values/undefined.ts";
import {
  checkYear,
  isDateOnly,
  offsetText,
  WrittenDate,
  wallTime,
  type Zone,
  zoneOf,
  zoneOffset,
} from "../../../../python/datetime.ts";
import { fromTemporal } from "../../../../python/plain-dates.ts";
import { TimeOfDay } from "../../../../python/time-of-day.ts";
import { formatter, partOf, unquoted } from "./intl.ts";

/** Dates and times as Babel writes them: in one of a locale's four styles, or by a pattern such as `d MMM y`. */

export type Shown = "date" | "time" | "datetime";
type Style = NonNullable<Intl.DateTimeFormatOptions["dateStyle"]>;

interface Moment {
  readonly date: Date;
  /** Holds the wall clock's fields as its UTC fields. */
  readonly clock: Date;
  readonly offset: number;
  readonly zone: Zone;
}

/** As in Flask-Babel, `none` is now, a number counts seconds, and a time without a zone is in UTC. */
function momentOf(given: unknown, shown: Shown, rebases: boolean): Moment {
  requireDefined(given);
  let date = fromTemporal(given ?? new Date());
  const isBareTime = date instanceof TimeOfDay && shown === "time";
  if (isBareTime) date = new WrittenDate((date as TimeOfDay).on(new Date()).clock.getTime(), true);
  if (isNumeric(date) && shown !== "date") date = new Date(Number(date) * 1000);
  if (!isDate(date) || (shown === "time" && isDateOnly(date))) failType(`a ${shown}`, date);
  checkYear(wallTime(date).clock);
  const moves = rebases && !isBareTime && !isDateOnly(date);
  const zone = (moves ? active.runtime.timeZone : date instanceof WrittenDate ? zoneOf(date) : 0) ?? 0;
  const offset = typeof zone === "string" ? zoneOffset(date, zone) : zone;
  return { date, clock: new Date(date.getTime() + offset * 60_000), offset, zone };
}

function partsOf({ clock }: Moment, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormatPart[] {
  return formatter(Intl.DateTimeFormat, { timeZone: "UTC", ...options }).formatToParts(clock);
}

/** Where a locale has no name for a zone, Babel shows the offset. */
function zoneName({ date, zone, offset }: Moment, timeZoneName: "short" | "long"): string {
  const timeZone = zone || "UTC";
  if (typeof timeZone !== "string") return offsetText(offset, "");
  const name = partOf(formatter(Intl.DateTimeFormat, { timeZone, timeZoneName }).formatToParts(date), "timeZoneName");
  return timeZoneName === "short" && /\d/.test(name) ? offsetText(offset, "") : name;
}

function textOf(moment: Moment, options: Intl.DateTimeFormatOptions): string {
  const width = options.timeStyle === "full" ? "long" : "short";
  const parts = partsOf(moment, options);
  return parts.map(({ type, value }) => (type === "timeZoneName" ? zoneName(moment, width) : value)).join("");
}

function styled(moment: Moment, shown: Shown, style: Style): string {
  if (shown === "time") return textOf(moment, { timeStyle: style });
  const date = textOf(moment, { dateStyle: style });
  if (shown === "date") return date;
  // `Intl` joins a long date to its time with a word such as "at". Babel joins them as it does a medium one.
  const dateStyle = style === "short" ? style : "medium";
  return textOf(moment, { dateStyle, timeStyle: style }).replace(textOf(moment, { dateStyle }), date);
}

const WIDTHS = ["short", "short", "short", "long", "narrow"] as const;

/** A field of a pattern, or nothing for one that is not supported. */
function field(moment: Moment, letter: string, count: number): string | undefined {
  const { clock, offset } = moment;
  const [hour, width] = [clock.getUTCHours(), WIDTHS[count - 1]];
  const number = {
    y: clock.getUTCFullYear() % (count === 2 ? 100 : 10_000),
    ...(count < 3 && { M: clock.getUTCMonth() + 1, L: clock.getUTCMonth() + 1 }),
    d: clock.getUTCDate(),
    H: hour,
    h: hour % 12 || 12,
    K: hour % 12,
    k: hour || 24,
    m: clock.getUTCMinutes(),
    s: clock.getUTCSeconds(),
  }[letter];
  if (number !== undefined) return count > 4 ? undefined : String(number).padStart(count, "0");
  if (!width) return undefined;
  // Many languages inflect a name that stands beside a day.
  const named = (type: string, options: Intl.DateTimeFormatOptions): string =>
    partOf(partsOf(moment, { day: "numeric", month: "long", ...options }), type);
  if (letter === "M" || letter === "L") {
    const name = letter === "M" ? named("month", { month: width }) : "";
    return /^\d*$/.test(name) ? textOf(moment, { month: width }) : name;
  }
  if (letter === "E") return named("weekday", { weekday: width });
  if (letter === "a" && count < 4) return named("dayPeriod", { hour: "numeric", hour12: true });
  if (letter === "z" && count < 5) return zoneName(moment, count < 4 ? "short" : "long");
  if (letter === "Z" && count < 4) return offsetText(offset, "");
  return letter === "S" && count === 3 ? clock.toJSON().slice(-4, -1) : undefined;
}

export function dateText(value: unknown, shown: Shown, format: string, rebases: boolean): string {
  const moment = momentOf(value, shown, rebases);
  if (/^(short|medium|long|full)$/.test(format)) return styled(moment, shown, format as Style);
  // The letters that CLDR has no use for are text.
  const pieces = /'(?:[^']|'')*'?|([abcdeghkmqsuvwxyzABDEFGHKLMOQSVWXYZ])\1*/g;
  return replaceMatches(dissected(format, 10), pieces, (piece, letter) => {
    if (!letter) return unquoted(piece);
    const advice = format.includes("%") ? ": write it as CLDR does, such as 'd MMM y', or call strftime" : "";
    const text = advice ? undefined : field(moment, letter, piece.length);
    return text ?? fail(`'${piece}' in the date pattern '${format}' is not supported${advice}`);
  });
}
