import { WrittenDate } from "./datetime.ts";
import { TimeOfDay } from "./time-of-day.ts";

/** Dates and times without a zone, as an application hands them in. */

/**
 * A day with no time and no zone, such as a birthday. Templates see Python's `date`.
 *
 * @example
 * template.render({ born: plainDate(1815, 12, 10), due: plainDate("2026-03-05") });
 */
export function plainDate(...given: [iso: string] | [year: number, month: number, day: number]): Date {
  const iso = given.map((field, index) => String(field).padStart(index === 0 ? 4 : 2, "0")).join("-");
  const date = new WrittenDate(Date.parse(`${iso}T00:00Z`), false);
  if (date.toJSON()?.slice(0, 10) === iso) return date;
  throw new TypeError(`plainDate takes a day of the calendar, as (2026, 3, 5) or "2026-03-05", and not ${iso}`);
}

const TEMPORAL_TYPE = /^Temporal\.(PlainDate|PlainTime|PlainDateTime|Instant|ZonedDateTime)$/;

/** The fields of a Temporal value's text, which is ISO's whatever its calendar. */
const TEMPORAL_TEXT = /^([+-]?\d+-\d\d-\d\d)?T?(\d\d:\d\d:\d\d)?\.?(\d*)(Z|[+-]\d\d:\d\d)?/;

/** Python's `date`, `time` or `datetime` for a value of Temporal, native or from a polyfill. Other values pass. */
export function fromTemporal(value: unknown): unknown {
  const tag = typeof value === "object" && (value as { [Symbol.toStringTag]?: unknown } | null)?.[Symbol.toStringTag];
  if (typeof tag !== "string" || !TEMPORAL_TYPE.test(tag)) return value;
  const [, day, time, fraction = "", offset] = TEMPORAL_TEXT.exec(String(value)) ?? [];
  const microsecond = Number(fraction.padEnd(6, "0").slice(0, 6));
  if (!day) return new TimeOfDay([...String(time).split(":").map(Number), microsecond]);
  const moment = Date.parse(`${day}T${time ?? "00:00"}${offset ?? "Z"}`) + Math.floor(microsecond / 1000);
  return new WrittenDate(moment, time !== undefined, offset ? 0 : undefined, microsecond % 1000);
}
