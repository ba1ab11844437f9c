import { fail } from "../../core/errors/errors.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { float } from "../../core/values/numbers.ts";
import { active } from "../../core/values/render.ts";
import { NamedTuple } from "../../core/values/tuple.ts";
import { intArgument, textArgument } from "../arguments.ts";
import {
  checkYear,
  inZone,
  isoText,
  offsetName,
  offsetText,
  spareMicroseconds,
  WrittenDate,
  wallTime,
  zoneOf,
  zoneOffset,
} from "../datetime.ts";
import { isoWeek, strftime, weekday } from "../formatting/strftime.ts";
import { TIME_PARAMS, TimeOfDay } from "../time-of-day.ts";
import { offsetDelta, Timezone, zoneArgument } from "../timezone.ts";
import { type Members, method, property } from "./members.ts";

function field(read: (clock: Date) => number): Builtin {
  return property((date: Date) => read(wallTime(date).clock));
}

function reader(read: (clock: Date) => unknown): Builtin {
  return method([], (date: Date) => read(wallTime(date).clock));
}

function isoformat(date: Date, sep: unknown = "T", timespec: unknown = "auto"): string {
  const separator = textArgument(sep);
  if (timespec === "auto") return isoText(date, separator);
  const time = wallTime(date);
  return strftime(time, "%4Y-%m-%d") + separator + TimeOfDay.of(time).text(timespec) + offsetText(time.offset, ":");
}

const DATE_PARAMS = ["year?", "month?", "day?"];

/** The midnight of a day that is the date's but for the fields given. */
function replaceDay(date: Date, given: readonly unknown[]): Date {
  const { clock } = wallTime(date);
  const [year = 0, month = 0, day = 0] = [clock.getUTCFullYear(), clock.getUTCMonth() + 1, clock.getUTCDate()].map(
    (old, index) => (given[index] === undefined ? old : intArgument(given[index])),
  );
  const midnight = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
  const exists = midnight.getUTCMonth() + 1 === month && midnight.getUTCDate() === day;
  return exists ? checkYear(midnight) : fail(`the calendar has no day ${day} in month ${month} of ${year}`);
}

function replace(date: Date, ...given: unknown[]): Date {
  const tzinfo = given[DATE_PARAMS.length + TIME_PARAMS.length];
  const zone = tzinfo === undefined ? zoneOf(date) : tzinfo === null ? undefined : zoneArgument(tzinfo);
  const time = TimeOfDay.of(wallTime(date)).replace(given.slice(DATE_PARAMS.length));
  const { clock, microsecond } = time.on(replaceDay(date, given));
  return inZone(clock, microsecond % 1000, zone, date);
}

/** The environment's zone stands for Python's local one. */
function astimezone(date: Date, tz: unknown = null): Date {
  const local = active.runtime.timeZone ?? 0;
  const zone = tz === null ? local : zoneArgument(tz);
  const { clock, offset } = wallTime(date);
  const moment = offset === undefined ? inZone(clock, 0, local, date) : date;
  const isNamed = typeof zone === "string";
  const newOffset = isNamed ? zoneOffset(moment, zone) : zone;
  return new WrittenDate(moment.getTime(), true, newOffset, spareMicroseconds(date), isNamed ? zone : undefined);
}

/** A method that gives `None` for a date without a zone. */
function fromOffset(make: (offset: number) => unknown): Builtin {
  return method([], (date: Date) => {
    const { offset } = wallTime(date);
    return offset === undefined ? null : make(offset);
  });
}

function timetuple(date: Date): NamedTuple {
  const time = wallTime(date);
  const [year, month, day, hour, minute, second, yearDay] = strftime(time, "%Y %m %d %H %M %S %j")
    .split(" ")
    .map(Number);
  const names = ["year", "mon", "mday", "hour", "min", "sec", "wday", "yday", "isdst"].map((name) => `tm_${name}`);
  return new NamedTuple(names, [year, month, day, hour, minute, second, weekday(time.clock), yearDay, -1]);
}

/** Python's number for the first day of 1970. */
const EPOCH_ORDINAL = 719_163;

/** The members of a date without a time of day. */
export function dateMembers(): Members {
  return {
    year: field((clock) => clock.getUTCFullYear()),
    month: field((clock) => clock.getUTCMonth() + 1),
    day: field((clock) => clock.getUTCDate()),
    weekday: reader(weekday),
    isoweekday: reader((clock) => weekday(clock) + 1),
    isocalendar: reader(
      (clock) => new NamedTuple(["year", "week", "weekday"], [...isoWeek(clock), weekday(clock) + 1]),
    ),
    isoformat: method([], isoformat),
    toordinal: reader((clock) => Math.floor(clock.getTime() / 86_400_000) + EPOCH_ORDINAL),
    timetuple: method([], timetuple),
    replace: method(DATE_PARAMS, (date: Date, ...given: unknown[]) => new WrittenDate(+replaceDay(date, given), false)),
    ctime: method([], (date: Date) => strftime(wallTime(date), "%c")),
    strftime: method(["format"], (date: Date, format: unknown) => strftime(wallTime(date), textArgument(format))),
  };
}

export function datetimeMembers(): Members {
  return {
    ...dateMembers(),
    hour: field((clock) => clock.getUTCHours()),
    minute: field((clock) => clock.getUTCMinutes()),
    second: field((clock) => clock.getUTCSeconds()),
    microsecond: property((date: Date) => wallTime(date).microsecond),
    isoformat: method(["sep?", "timespec?"], isoformat),
    timestamp: method([], (date: Date) => float((date.getTime() * 1000 + spareMicroseconds(date)) / 1e6)),
    time: method([], (date: Date) => TimeOfDay.of(wallTime(date))),
    tzinfo: property((date: Date) => {
      const zone = zoneOf(date);
      return zone === undefined ? null : new Timezone(zone);
    }),
    utcoffset: fromOffset(offsetDelta),
    tzname: fromOffset(offsetName),
    astimezone: method(["tz?"], astimezone),
    replace: method([...DATE_PARAMS, ...TIME_PARAMS, "tzinfo?"], replace),
    date: reader((clock) => new WrittenDate(clock.setUTCHours(0, 0, 0, 0), false)),
  };
}
