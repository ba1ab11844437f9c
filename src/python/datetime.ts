import { fail } from "../errors/errors.ts";
import { active } from "../values/render.ts";

/** A moment as a wall clock shows it. */
export interface WallTime {
  /** Holds the wall clock's fields as its UTC fields. */
  readonly clock: Date;
  /** Minutes east of UTC, or `undefined` for a time without a zone. */
  readonly offset: number | undefined;
  readonly microsecond: number;
}

/** A date from a data file, which says itself whether it has a time of day and an offset. */
export class WrittenDate extends Date {
  readonly #offset: number | undefined;
  readonly #hasTime: boolean;
  readonly #spareMicroseconds: number;

  constructor(time: number, hasTime: boolean, offset?: number, spareMicroseconds = 0) {
    super(time);
    this.#hasTime = hasTime;
    this.#offset = offset;
    this.#spareMicroseconds = spareMicroseconds;
  }

  offset(): number | undefined {
    return this.#offset;
  }

  hasTime(): boolean {
    return this.#hasTime;
  }

  /** Those past the last whole millisecond, which a `Date` cannot hold. */
  spareMicroseconds(): number {
    return this.#spareMicroseconds;
  }
}

const MINUTE = 60_000;
const offsetFormats = new Map<string, Intl.DateTimeFormat>();

function zoneOffset(date: Date, timeZone: string): number {
  const format =
    offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  offsetFormats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(date)) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** An application's `Date` is read in the environment's time zone, UTC by default. */
export function wallTime(date: Date): WallTime {
  if (Number.isNaN(date.getTime())) fail("the date is invalid");
  const { timeZone } = active.runtime;
  const offset = date instanceof WrittenDate ? date.offset() : timeZone === undefined ? 0 : zoneOffset(date, timeZone);
  const microsecond = date.getUTCMilliseconds() * 1000 + (date instanceof WrittenDate ? date.spareMicroseconds() : 0);
  return { clock: new Date(date.getTime() + (offset ?? 0) * MINUTE), offset, microsecond };
}

export function isDateOnly(date: Date): boolean {
  return date instanceof WrittenDate && !date.hasTime();
}

export function offsetText(offset: number | undefined, separator: string): string {
  if (offset === undefined) return "";
  const parts = [Math.trunc(Math.abs(offset) / 60), Math.abs(offset) % 60];
  return (offset < 0 ? "-" : "+") + parts.map((part) => String(part).padStart(2, "0")).join(separator);
}

/** Python's `isoformat`. */
export function isoText(date: Date, separator: string): string {
  const { clock, offset, microsecond } = wallTime(date);
  const [day = "", time = ""] = clock.toISOString().split(/[T.]/);
  if (isDateOnly(date)) return day;
  const fraction = microsecond === 0 ? "" : `.${String(microsecond).padStart(6, "0")}`;
  return day + separator + time + fraction + offsetText(offset, ":");
}

export function dateRepr(date: Date): string {
  const { clock, offset, microsecond } = wallTime(date);
  const day = [clock.getUTCFullYear(), clock.getUTCMonth() + 1, clock.getUTCDate()];
  if (isDateOnly(date)) return `datetime.date(${day.join(", ")})`;
  const time = [clock.getUTCHours(), clock.getUTCMinutes(), clock.getUTCSeconds(), microsecond];
  while (time.length > 2 && time.at(-1) === 0) time.pop();
  return `datetime.datetime(${[...day, ...time].join(", ")}${offset === undefined ? "" : `, tzinfo=${zoneRepr(offset)}`})`;
}

function zoneRepr(offset: number): string {
  if (offset === 0) return "datetime.timezone.utc";
  const span = offset > 0 ? `seconds=${offset * 60}` : `days=-1, seconds=${86_400 + offset * 60}`;
  return `datetime.timezone(datetime.timedelta(${span}))`;
}
