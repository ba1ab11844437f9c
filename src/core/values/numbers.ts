import { fail } from "../errors/errors.ts";
import { Opaque } from "./engine-object.ts";

/** A float with a whole value, which as a bare `number` would be an int. */
export class Float extends Opaque {
  readonly value: number;

  constructor(value: number) {
    super();
    this.value = value;
  }

  override valueOf(): number {
    return this.value;
  }

  override toString(): string {
    return floatText(this.value);
  }

  toJSON(): number {
    return this.value;
  }
}

export type Int = number | bigint;
/** As in Python, a bool counts as an int. */
export type Numeric = Int | boolean | Float;

/** Makes a value that templates treat as a float even when it is whole: `float(2)` prints `2.0`. */
export function float(value: number): number | Float {
  return Number.isInteger(value) ? new Float(value) : value;
}

/** An int in its usual form: a `number` wherever that is exact. */
export function int(value: bigint): Int {
  const approximate = Number(value);
  return Number.isSafeInteger(approximate) ? approximate : value;
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || typeof value === "boolean" || typeof value === "bigint" || value instanceof Float;
}

/** From 1e21 up JSON writes a number with an exponent, which makes it a float to Python. Ints so large are `bigint`s. */
export function isIntNumber(value: unknown): boolean {
  return Number.isInteger(value) && Math.abs(value as number) < 1e21;
}

/** An int or a bool. */
export function isIntegral(value: unknown): boolean {
  return isIntNumber(value) || typeof value === "boolean" || typeof value === "bigint";
}

/** The exact value, in a form that JavaScript's `<` and `==` compare correctly. */
export function magnitude(value: Numeric): number | bigint {
  return typeof value === "bigint" ? value : Number(value);
}

export function toDouble(value: Numeric): number {
  if (value instanceof Float) return value.value;
  const double = Number(value);
  if (typeof value === "bigint" && !Number.isFinite(double)) fail("the integer is too large to be a float");
  // An int has no negative zero, but JavaScript's `0 * -1` has.
  return double + 0;
}

function intText(value: Int): string {
  return String(typeof value === "number" && !Number.isSafeInteger(value) ? BigInt(value) : value);
}

/** Python's `repr` of a float: the same digits as JavaScript's, in another notation. */
export function floatText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e16) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (size === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (Number.isNaN(value)) return "nan";
  if (size === Infinity) return value > 0 ? "inf" : "-inf";
  return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
}

export function numberText(value: number): string {
  return isIntNumber(value) ? intText(value) : floatText(value);
}
