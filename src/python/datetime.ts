import { fail } from "../core/errors/errors.ts";
import { active } from "../core/values/render.ts";

/** A moment as a wall clock shows it. */
export interface WallTime {
  /** Holds the wall clock's fields as its UTC fields. */
  readonly clock: Date;
  /** Minutes east of UTC, or `undefined` for a time without a zone. */
  readonly offset: number | undefined;
  readonly microsecond: number;
}

/** Minutes east of UTC, or a name such as `Europe/Oslo`. */
export type Zone = number | string;

/** A date from a data file or a template, which says itself whether it has a time of day and an offset. */
export class WrittenDate extends Date {
  readonly #offset: number | undefined;
  readonly #hasTime: boolean;
  readonly #spareMicroseconds: number;
  readonly #zoneName: string | undefined;

  constructor(time: number, hasTime: boolean, offset?: number, spareMicroseconds = 0, zoneName?: string) {
    super(time);
    this.#hasTime = hasTime;
    this.#offset = offset;
    this.#spareMicroseconds = spareMicroseconds;
    this.#zoneName = zoneName;
  }

  zone(): Zone | undefined {
    return this.#zoneName ?? this.#offset;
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
const DAY = 86_400_000;
/** A template can spell the name of a zone in many ways. */
const MAX_ZONES = 1000;
const offsetFormats = new Map<string, Intl.DateTimeFormat>();

export function zoneOffset(date: Date, timeZone: string): number {
  const format =
    offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  if (offsetFormats.size < MAX_ZONES) offsetFormats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(date)) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** An application's `Date` is read in the environment's time zone, UTC by default. */
export function wallTime(date: Date): WallTime {
  if (Number.isNaN(date.getTime())) fail("the date is invalid");
  const { timeZone } = active.runtime;
  const offset = date instanceof WrittenDate ? date.offset() : timeZone === undefined ? 0 : zoneOffset(date, timeZone);
  const microsecond = date.getUTCMilliseconds() * 1000 + spareMicroseconds(date);
  return { clock: new Date(date.getTime() + (offset ?? 0) * MINUTE), offset, microsecond };
}

export function spareMicroseconds(date: Date): number {
  return date instanceof WrittenDate ? date.spareMicroseconds() : 0;
}

export function zoneOf(date: Date): Zone | undefined {
  return date instanceof WrittenDate ? date.zone() : (active.runtime.timeZone ?? 0);
}

/** The offset of a zone when its clocks show this. Where they skip or repeat the time, it is that before the change. */
export function offsetAt(clock: Date, zone: Zone): number {
  if (typeof zone === "number") return zone;
  const near = (distance: number): number => zoneOffset(new Date(clock.getTime() + distance), zone);
  const [before, after] = [near(-DAY), near(DAY)];
  return before === after || near(-before * MINUTE) === before || near(-after * MINUTE) !== after ? before : after;
}

/** The moment at which the clocks of a zone show this. It is a plain `Date` if `model` is one and that loses nothing. */
export function inZone(clock: Date, spare: number, zone: Zone | undefined, model: Date): Date {
  const offset = zone === undefined ? undefined : offsetAt(clock, zone);
  const plain = new Date(clock.getTime() - (offset ?? 0) * MINUTE);
  const fits = !(model instanceof WrittenDate) && spare === 0 && zone === zoneOf(plain);
  if (fits && wallTime(plain).offset === offset) return plain;
  return new WrittenDate(plain.getTime(), true, offset, spare, typeof zone === "string" ? zone : undefined);
}

/** Dates of different kinds are never equal, and have no difference. */
export function dateKind(date: Date): string {
  return isDateOnly(date) ? "date" : `datetime ${zoneOf(date) === undefined ? "without" : "with"} a zone`;
}

export function compareDates(a: Date, b: Date): number {
  return a.getTime() - b.getTime() || spareMicroseconds(a) - spareMicroseconds(b);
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

export function zoneRepr(offset: Zone): string {
  if (typeof offset === "string") return `zoneinfo.ZoneInfo(key='${offset}')`;
  if (offset === 0) return "datetime.timezone.utc";
  const span = offset > 0 ? `seconds=${offset * 60}` : `days=-1, seconds=${86_400 + offset * 60}`;
  return `datetime.timezone(datetime.timedelta(${span}))`;
}

export function checkYear(clock: Date): Date {
  const year = clock.getUTCFullYear();
  return year >= 1 && year <= 9999 ? clock : fail("the year of a date must be from 1 to 9999");
}

export function offsetName(offset: number): string {
  return `UTC${offset === 0 ? "" : offsetText(offset, ":")}`;
}
