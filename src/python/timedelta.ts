import { fail } from "../core/errors/errors.ts";
import { isDate } from "../core/errors/realms.ts";
import { NativeFunction, NO_PARAMS } from "../core/values/callable.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { isPlainObject } from "../core/values/kinds.ts";
import { float, int, isIntegral, isNumeric, magnitude, type Numeric } from "../core/values/numbers.ts";
import { bindArguments, signatureOf } from "../core/values/signature.ts";
import { numberArgument } from "./arguments.ts";
import { FLOOR_DIVIDE, MODULO } from "./arithmetic.ts";
import { checkYear, dateKind, inZone, isDateOnly, type WallTime, WrittenDate, wallTime, zoneOf } from "./datetime.ts";
import { divideHalfEven, fromFraction, toFraction } from "./exact.ts";

const SECOND = 1_000_000n;
const DAY = 86_400_000_000n;
const MAX_DAYS = 999_999_999;

type Fraction = readonly [numerator: bigint, denominator: bigint];

/** Python's `timedelta`: a length of time, exact to the microsecond. */
export class Timedelta extends EngineObject {
  /** The whole length, in microseconds. */
  readonly total: bigint;
  /** Only `days` can be negative. */
  readonly days: number;
  readonly seconds: number;
  readonly microseconds: number;

  constructor(total: bigint) {
    super();
    this.total = total;
    this.days = Number(FLOOR_DIVIDE.onBigInts(total, DAY));
    if (Math.abs(this.days) > MAX_DAYS) fail(`a timedelta cannot be longer than ${MAX_DAYS} days`);
    const rest = MODULO.onBigInts(total, DAY);
    this.seconds = Number(rest / SECOND);
    this.microseconds = Number(rest % SECOND);
  }

  get typeName(): string {
    return "timedelta";
  }

  /** Milliseconds, as JavaScript counts time. */
  override valueOf(): number {
    return Number(this.total) / 1000;
  }

  override getAttribute(name: string): unknown {
    if (name === "days" || name === "seconds" || name === "microseconds") return this[name];
    if (name !== "total_seconds") return undefined;
    return new NativeFunction(name, NO_PARAMS, () => float(fromFraction(this.total, SECOND)));
  }

  override isTruthy(): boolean {
    return this.total !== 0n;
  }

  override hashKey(): string {
    return `timedelta ${this.total}`;
  }

  override compareTo(other: unknown): number | undefined {
    return other instanceof Timedelta ? Number(this.total - other.total) : undefined;
  }

  override operate(symbol: string, other: unknown, isOnRight: boolean): unknown {
    const { total } = this;
    if (other instanceof Timedelta) return combine(symbol, total, other.total);
    if (isDate(other) && symbol === "+") return shift(other, this, 1);
    if (isDate(other) && symbol === "-" && isOnRight) return shift(other, this, -1);
    if (symbol === "*" && isNumeric(other)) return scaled(total, fractionOf(other));
    if (isOnRight || !isNumeric(other)) return undefined;
    const [numerator, denominator] = fractionOf(other);
    if (symbol === "/") return scaled(total, [denominator, numerator]);
    return symbol === "//" && isIntegral(other) ? new Timedelta(FLOOR_DIVIDE.onBigInts(total, numerator)) : undefined;
  }

  override unary(symbol: "+" | "-" | "abs"): Timedelta {
    return symbol === "-" || (symbol === "abs" && this.total < 0n) ? new Timedelta(-this.total) : this;
  }

  override text(): string {
    const { days, seconds, microseconds } = this;
    const pad = (value: number, width: number): string => String(value).padStart(width, "0");
    const clock = `${Math.floor(seconds / 3600)}:${pad(Math.floor(seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}`;
    const start = days === 0 ? "" : `${days} day${Math.abs(days) === 1 ? "" : "s"}, `;
    return start + clock + (microseconds === 0 ? "" : `.${pad(microseconds, 6)}`);
  }

  override toString(): string {
    return this.text();
  }

  override repr(): string {
    const fields = (["days", "seconds", "microseconds"] as const).filter((name) => this[name] !== 0);
    return `datetime.timedelta(${fields.map((name) => `${name}=${this[name]}`).join(", ") || 0})`;
  }
}

function combine(symbol: string, a: bigint, b: bigint): unknown {
  switch (symbol) {
    case "+":
      return new Timedelta(a + b);
    case "-":
      return new Timedelta(a - b);
    case "%":
      return new Timedelta(MODULO.onBigInts(a, b));
    case "//":
      return int(FLOOR_DIVIDE.onBigInts(a, b));
    case "/":
      return b === 0n ? fail("division by zero") : float(fromFraction(a, b));
    default:
      return undefined;
  }
}

function fractionOf(value: Numeric): Fraction {
  const exact = magnitude(value);
  if (typeof exact === "number") return Number.isFinite(exact) ? toFraction(exact) : fail("a timedelta must be finite");
  return [exact, 1n];
}

function scaled(microseconds: bigint, [numerator, denominator]: Fraction): Timedelta {
  if (denominator === 0n) fail("division by zero");
  const product = microseconds * numerator;
  const size = divideHalfEven(product < 0n ? -product : product, denominator < 0n ? -denominator : denominator);
  return new Timedelta(product < 0n === denominator < 0n ? size : -size);
}

/** As in Python, arithmetic within one named zone goes by its wall clock: a day later is the same time of day. */
function shift(date: Date, delta: Timedelta, sign: 1 | -1): Date {
  const { clock, microsecond } = wallTime(date);
  clock.setUTCDate(clock.getUTCDate() + sign * delta.days);
  if (isDateOnly(date)) return new WrittenDate(checkYear(clock).getTime(), false);
  const microseconds = (microsecond % 1000) + sign * (delta.seconds * 1e6 + delta.microseconds);
  const milliseconds = Math.floor(microseconds / 1000);
  clock.setTime(clock.getTime() + milliseconds);
  return inZone(checkYear(clock), microseconds - milliseconds * 1000, zoneOf(date), date);
}

export function dateDifference(a: Date, b: Date): Timedelta {
  if (dateKind(a) !== dateKind(b)) fail(`a ${dateKind(b)} cannot be subtracted from a ${dateKind(a)}`);
  const [left, right] = [wallTime(a), wallTime(b)];
  const minutes = zoneOf(a) === zoneOf(b) ? 0 : (left.offset ?? 0) - (right.offset ?? 0);
  return new Timedelta(microsecondsOf(left) - microsecondsOf(right) - BigInt(minutes) * 60_000_000n);
}

function microsecondsOf({ clock, microsecond }: WallTime): bigint {
  return BigInt(clock.getTime()) * 1000n + BigInt(microsecond % 1000);
}

/** The parameters of Python's `timedelta`, and the microseconds in each. */
export const TIMEDELTA_PARAMS = ["days?", "seconds?", "microseconds?", "milliseconds?", "minutes?", "hours?", "weeks?"];
const UNITS = [DAY, SECOND, 1n, 1000n, 60_000_000n, 3_600_000_000n, 604_800_000_000n];

/** Takes an amount for each of `TIMEDELTA_PARAMS`, and rounds only their sum. */
export function timedeltaOf(...amounts: unknown[]): Timedelta {
  const sum = UNITS.reduce<Fraction>(
    ([top, bottom], unit, index) => {
      const [numerator, denominator] = fractionOf(amounts[index] === undefined ? 0 : numberArgument(amounts[index]));
      return [top * denominator + numerator * unit * bottom, bottom * denominator];
    },
    [0n, 1n],
  );
  return scaled(1n, sum);
}

export type TimedeltaAmounts = Partial<
  Record<"weeks" | "days" | "hours" | "minutes" | "seconds" | "milliseconds" | "microseconds", number>
>;

/**
 * Python's `timedelta`, to make data with or to add as a global.
 *
 * @example
 * renderString("{{ sent + wait }}", { sent: new Date(), wait: timedelta({ hours: 2 }) });
 * env.addGlobal("timedelta", timedelta); // {{ sent + timedelta(days=30) }}
 */
export function timedelta(...args: (number | TimedeltaAmounts)[]): Timedelta {
  const named = isPlainObject(args.at(-1)) ? (args.pop() as TimedeltaAmounts) : {};
  const given = [...args, ...Object.values(named)];
  if (given.includes(undefined as never)) fail("an argument of 'timedelta' is undefined");
  return timedeltaOf(...bindArguments("timedelta", signatureOf(TIMEDELTA_PARAMS), given, Object.keys(named)));
}
