import { fail } from "../../core/errors/errors.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { listed, walked } from "../../core/values/collections.ts";
import { itemsOf } from "../../core/values/iteration.ts";
import { failType } from "../../core/values/kinds.ts";
import { type Int, int, type Numeric } from "../../core/values/numbers.ts";
import { dissected, joinText } from "../../core/values/texts.ts";
import { Tuple } from "../../core/values/tuple.ts";
import { intArgument, textArgument } from "../arguments.ts";
import { Bytes, byteArgument, generateBytes, latin1 } from "../bytes.ts";
import { decode } from "../encodings.ts";
import { bitLength, parseBigInt } from "../exact.ts";
import { isTruthy } from "../truth.ts";
import { type Members, method } from "./members.ts";

export { Bytes } from "../bytes.ts";
export { encode } from "../encodings.ts";

/** Groups are counted from the right, or from the left if `size` is negative. */
function hex({ data }: Bytes, sep: unknown = "", size: unknown = 1): string {
  const [separator, group] = [textArgument(sep), intArgument(size)];
  return joinText(listed(data.length, data.keys()), "", (index) => {
    const startsGroup = index > 0 && (group < 0 ? index : data.length - index) % group === 0;
    return (startsGroup ? separator : "") + (data[index] as number).toString(16).padStart(2, "0");
  });
}

function fromHex(text: string): Bytes {
  const groups = dissected(text).split(/\s+/);
  if (groups.some((group) => group.length % 2 === 1 || /[^\da-f]/i.test(group))) fail("expected pairs of hex digits");
  const digits = groups.join("");
  return generateBytes(digits.length / 2, (index) => Number.parseInt(digits.slice(index * 2, index * 2 + 2), 16));
}

function affixTest(test: (text: string, affix: string) => boolean): Builtin {
  return method(["affix"], (bytes: Bytes, affixes: unknown) => {
    const text = latin1(bytes);
    const fits = (affix: unknown): boolean =>
      test(text, affix instanceof Bytes ? latin1(affix) : failType("bytes", affix));
    return affixes instanceof Tuple ? affixes.some(fits) : fits(affixes);
  });
}

function isLittleEndian(byteorder: unknown): boolean {
  const order = textArgument(byteorder);
  return order === "little" || (order !== "big" && fail("the byte order must be 'little' or 'big'"));
}

/** Python's `int.to_bytes`. */
export function intToBytes(
  value: Numeric,
  length: unknown = 1,
  order: unknown = "big",
  signed: unknown = false,
): Bytes {
  const [whole, count, isLittle] = [BigInt(value as Int), intArgument(length), isLittleEndian(order)];
  if (count < 0) fail("the length cannot be negative");
  if (whole < 0n && !isTruthy(signed)) fail("a negative integer needs 'signed=true'");
  const bits = bitLength(whole < 0n ? ~whole : whole) + Number(isTruthy(signed) && whole !== 0n);
  if (bits > count * 8) fail(`the integer does not fit in ${count} bytes`);
  const needed = Math.ceil(bits / 8);
  const digits = BigInt.asUintN(needed * 8, whole).toString(16);
  const { data } = fromHex(digits.padStart(Math.max(1, needed) * 2, "0"));
  return generateBytes(count, (index) => data.at(isLittle ? -1 - index : index - count) ?? (whole < 0n ? 0xff : 0));
}

/** Python's `int.from_bytes`. */
export function intFromBytes(_owner: unknown, source: unknown, order: unknown = "big", signed: unknown = false): Int {
  const items = source instanceof Bytes ? source.data : itemsOf(source);
  const data = Uint8Array.from(walked<ArrayLike<unknown>>(items), byteArgument);
  const whole = parseBigInt(`0x0${hex(new Bytes(isLittleEndian(order) ? data.reverse() : data))}`, 4);
  return int(isTruthy(signed) ? BigInt.asIntN(data.length * 8, whole) : whole);
}

export function bytesMembers(): Members {
  return {
    decode: method(["encoding?", "errors?"], (...args: Parameters<typeof decode>) => decode(...args)),
    hex: method(["sep?", "bytes_per_sep?"], hex),
    fromhex: method(["string"], (_owner, text: unknown) => fromHex(textArgument(text))),
    startswith: affixTest((text, affix) => text.startsWith(affix)),
    endswith: affixTest((text, affix) => text.endsWith(affix)),
  };
}
