import { isDate } from "../../../core/errors/realms.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { settled } from "../../../core/values/maybe-promise.ts";
import { inZone, spareMicroseconds, type WrittenDate, wallTime } from "../../../python/datetime.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { TimeOfDay } from "../../../python/time-of-day.ts";
import { isTruthy } from "../../../python/truth.ts";
import { formatDate, formatTime } from "../formats/dates.ts";
import { clockLike, durationText } from "../formats/durations.ts";
import { inTimeZone, localTime, PinnedDate } from "../formats/zones.ts";
import { type Context, isTimeZone, timeZoneOf } from "../runtime/context.ts";
import { aware, str } from "../runtime/text.ts";
import type { Filter, Heading } from "./filter.ts";

function formatting(
  heading: Heading,
  format: (date: Date, pattern: string, context: Context) => string,
  fallback: string,
): Filter {
  return {
    ...heading,
    params: ["format?"],
    run: (input, given = null, context) => {
      const value = fromTemporal(input);
      const pattern = isTruthy(given) ? str(given) : fallback;
      if (isDate(value)) return format(localTime(value, context), pattern, context);
      return settled(value) instanceof TimeOfDay ? formatTime(value as TimeOfDay, pattern, context) : "";
    },
  };
}

export const filter_date: Filter = /* @__PURE__ */ formatting(
  {
    type: "(date: Moment, format?: Text) => string",
    help: 'A date in a format such as `"Y-m-d"`, by default `DATE_FORMAT`',
  },
  formatDate,
  "DATE_FORMAT",
);

export const filter_time: Filter = /* @__PURE__ */ formatting(
  {
    type: "(date: Moment, format?: Text) => string",
    help: 'A time in a format such as `"H:i"`, by default `TIME_FORMAT`',
  },
  formatTime,
  "TIME_FORMAT",
);

function requireDate(given: unknown): WrittenDate {
  const value = fromTemporal(given);
  return isDate(value) ? aware(value) : failType("a date", value);
}

function duration(heading: Heading, isSince: boolean): Filter {
  return {
    ...heading,
    params: ["now?"],
    run: (value, given = null, context) => {
      if (!isTruthy(value)) return "";
      const then = requireDate(value);
      const now = isTruthy(given) ? requireDate(given) : context.session.settings.now();
      if (isTruthy(given) && (aware(now).zone() === undefined) !== (then.zone() === undefined)) return "";
      const clocks = [wallTime(then).clock, clockLike(then, now, context)] as const;
      return isSince ? durationText(clocks[0], clocks[1], context) : durationText(clocks[1], clocks[0], context);
    },
  };
}

export const filter_timesince: Filter = /* @__PURE__ */ duration(
  {
    type: "(date: Moment, now?: Moment) => string",
    help: "The time from the value until now or `other`, as in `4 days, 6 hours`",
  },
  true,
);

export const filter_timeuntil: Filter = /* @__PURE__ */ duration(
  {
    type: "(date: Moment, now?: Moment) => string",
    help: "The time from now or `other` until the value",
  },
  false,
);

/** A time without a zone is taken to be in the environment's. */
function pinned(given: unknown, zone: unknown, context: Context): unknown {
  const value = fromTemporal(given);
  if (!(isDate(value) && aware(value).hasTime() && isStr(zone) && isTimeZone(zone.toString()))) return "";
  const home = context.session.settings.options.timeZone ?? "UTC";
  const instant = aware(value).zone() === undefined ? inZone(value, spareMicroseconds(value), home, value) : value;
  return inTimeZone(instant, zone.toString(), PinnedDate);
}

export const filter_timezone: Filter = {
  library: "tz",
  type: "(date: Moment, zone: unknown) => CalledDatetime",
  help: "A date and time in this time zone",
  params: ["zone"],
  run: pinned,
};

export const filter_utc: Filter = {
  library: "tz",
  type: "(date: Moment) => CalledDatetime",
  help: "A date and time in UTC",
  run: (value, _, context) => pinned(value, "UTC", context),
};

export const filter_localtime: Filter = {
  library: "tz",
  type: "(date: Moment) => CalledDatetime",
  help: "A date and time in the current time zone",
  run: (value, _, context) => pinned(value, timeZoneOf(context), context),
};
