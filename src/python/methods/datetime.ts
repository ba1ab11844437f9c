import { fail } from "../../errors/errors.ts";
import type { Builtin } from "../../values/callable.ts";
import { float } from "../../values/numbers.ts";
import { NamedTuple } from "../../values/tuple.ts";
import { textArgument } from "../arguments.ts";
import { isoText, offsetText, WrittenDate, wallTime } from "../datetime.ts";
import { isoWeek, strftime, weekday } from "../formatting/strftime.ts";
import { type Members, method, property } from "./members.ts";

/** How much of `HH:MM:SS.ffffff` each `timespec` keeps. */
const TIMESPEC_LENGTHS: Readonly<Record<string, number>> = {
  hours: 2,
  minutes: 5,
  seconds: 8,
  milliseconds: 12,
  microseconds: 15,
};

function field(read: (clock: Date) => number): Builtin {
  return property((date: Date) => read(wallTime(date).clock));
}

function reader(read: (clock: Date) => unknown): Builtin {
  return method([], (date: Date) => read(wallTime(date).clock));
}

function isoformat(date: Date, sep: unknown = "T", timespec: unknown = "auto"): string {
  const [separator, unit] = [textArgument(sep), textArgument(timespec)];
  if (unit === "auto") return isoText(date, separator);
  if (!Object.hasOwn(TIMESPEC_LENGTHS, unit)) fail(`unknown timespec '${unit}'`);
  const time = wallTime(date);
  const timeOfDay = strftime(time, "%T.%f").slice(0, TIMESPEC_LENGTHS[unit]);
  return strftime(time, "%4Y-%m-%d") + separator + timeOfDay + offsetText(time.offset, ":");
}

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
    timestamp: method([], (date: Date) => float(date.getTime() / 1000)),
    date: reader((clock) => new WrittenDate(clock.setUTCHours(0, 0, 0, 0), false)),
  };
}
