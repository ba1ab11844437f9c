import { fail } from "../core/errors/errors.ts";
import { NativeFunction } from "../core/values/callable.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { intArgument, textArgument } from "./arguments.ts";
import type { WallTime } from "./datetime.ts";
import { strftime } from "./formatting/strftime.ts";

/** How much of `HH:MM:SS.ffffff` each `timespec` keeps. */
const TIMESPEC_LENGTHS: Readonly<Record<string, number>> = {
  hours: 2,
  minutes: 5,
  seconds: 8,
  milliseconds: 12,
  microseconds: 15,
};

const FIELDS = ["hour", "minute", "second", "microsecond"];
const HIGHEST = [23, 59, 59, 999_999];

export const TIME_PARAMS = ["hour?", "minute?", "second?", "microsecond?"];

/** Python's `time`, without a zone. */
export class TimeOfDay extends EngineObject {
  /** The value of each of `FIELDS`. */
  readonly #fields: readonly number[];

  constructor(fields: readonly number[]) {
    super();
    this.#fields = fields;
  }

  static of({ clock, microsecond }: WallTime): TimeOfDay {
    return new TimeOfDay([clock.getUTCHours(), clock.getUTCMinutes(), clock.getUTCSeconds(), microsecond]);
  }

  get typeName(): string {
    return "time";
  }

  /** This time on the day that a clock shows. Python formats a bare time as one on the first day of 1900. */
  on(day = new Date("1900-01-01")): WallTime {
    const [hour = 0, minute, second, microsecond = 0] = this.#fields;
    const clock = new Date(day);
    clock.setUTCHours(hour, minute, second, Math.floor(microsecond / 1000));
    return { clock, offset: undefined, microsecond };
  }

  /** Takes a value or `undefined` for each of `TIME_PARAMS`. */
  replace(given: readonly unknown[]): TimeOfDay {
    return new TimeOfDay(
      this.#fields.map((old, index) => {
        const value = given[index] === undefined ? old : intArgument(given[index]);
        const highest = HIGHEST[index] as number;
        return value >= 0 && value <= highest ? value : fail(`the ${FIELDS[index]} must be from 0 to ${highest}`);
      }),
    );
  }

  override getAttribute(name: string): unknown {
    switch (name) {
      case "tzinfo":
        return null;
      case "isoformat":
        return new NativeFunction(name, ["timespec?"], (timespec: unknown) => this.text(timespec));
      case "strftime":
        return new NativeFunction(name, ["format"], (format: unknown) => this.format(textArgument(format)));
      case "replace":
        return new NativeFunction(name, TIME_PARAMS, (...given: unknown[]) => this.replace(given));
      default:
        return this.#fields[FIELDS.indexOf(name)];
    }
  }

  override format(spec: string): string {
    return strftime(this.on(), spec);
  }

  override hashKey(): string {
    return `time ${this.#fields}`;
  }

  override compareTo(other: unknown): number | undefined {
    if (!(other instanceof TimeOfDay)) return undefined;
    return this.#fields.reduce((order, value, index) => order || value - (other.#fields[index] as number), 0);
  }

  override text(timespec: unknown = "auto"): string {
    const given = textArgument(timespec);
    const unit = given === "auto" ? (this.#fields[3] === 0 ? "seconds" : "microseconds") : given;
    if (!Object.hasOwn(TIMESPEC_LENGTHS, unit)) fail(`unknown timespec '${unit}'`);
    return this.format("%T.%f").slice(0, TIMESPEC_LENGTHS[unit]);
  }

  override toString(): string {
    return this.text();
  }

  override repr(): string {
    const shown = Math.max(2, this.#fields.findLastIndex((value) => value !== 0) + 1);
    return `datetime.time(${this.#fields.slice(0, shown).join(", ")})`;
  }
}
