import { fail } from "../../core/errors/errors.ts";
import { Float, floatText, int, magnitude, type Numeric, toDouble } from "../../core/values/numbers.ts";
import { tuple } from "../../core/values/tuple.ts";
import { toFraction } from "../exact.ts";
import { integerDigits } from "../formatting/fields.ts";
import { positive } from "../operators.ts";
import { intFromBytes, intToBytes } from "./bytes.ts";
import { type Members, method, property } from "./members.ts";

function binaryDigits(value: Numeric): string {
  return integerDigits(magnitude(value), "b");
}

function ratio(value: Numeric): unknown {
  const double = toDouble(value);
  if (!Number.isFinite(double)) fail(`${floatText(double)} is not a ratio of integers`);
  return tuple(toFraction(double).map(int));
}

export function intMembers(): Members {
  return {
    real: property(positive),
    imag: property(() => 0),
    numerator: property(positive),
    denominator: property(() => 1),
    conjugate: method([], positive),
    // Python 3.11 has it on floats alone, but the application's `2.0` arrives as an int.
    is_integer: method([], () => true),
    as_integer_ratio: method([], (value: Numeric) => tuple([positive(value), 1])),
    bit_length: method([], (value: Numeric) => (Number(value) === 0 ? 0 : binaryDigits(value).length)),
    to_bytes: method(["length?", "byteorder?", "signed?"], intToBytes),
    from_bytes: method(["bytes", "byteorder?", "signed?"], intFromBytes),
    bit_count: method([], (value: Numeric) => binaryDigits(value).replaceAll("0", "").length),
  };
}

export function floatMembers(): Members {
  return {
    real: property(positive),
    imag: property(() => new Float(0)),
    conjugate: method([], positive),
    is_integer: method([], (value: Numeric) => Number.isInteger(toDouble(value))),
    as_integer_ratio: method([], ratio),
  };
}
