import { fail } from "../core/errors/errors.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { isIntegral } from "../core/values/numbers.ts";
import { reserveText, spend } from "../core/values/render.ts";
import { intArgument } from "./arguments.ts";
import { findText } from "./search.ts";
import { codeEscape, repr } from "./text.ts";

/** How many bytes are turned into text in one call. */
const PIECE = 4096;

/** Python's `bytes`. */
export class Bytes extends EngineObject {
  readonly data: Uint8Array;

  constructor(data: Uint8Array) {
    super();
    this.data = data;
  }

  get typeName(): string {
    return "bytes";
  }

  override size(): number {
    return this.data.length;
  }

  override element(index: number): number | undefined {
    return this.data.at(index);
  }

  override pick(start: number, step: number, count: number): Bytes {
    if (step === 1) return new Bytes(this.data.subarray(start, start + count));
    return generateBytes(count, (index) => this.data[start + index * step] as number);
  }

  override contains(item: unknown): boolean {
    const part = item instanceof Bytes ? latin1(item) : String.fromCharCode(byteArgument(item));
    return findText(latin1(this), part) >= 0;
  }

  override hashKey(): string {
    return `bytes ${latin1(this)}`;
  }

  override compareTo(other: unknown): number | undefined {
    if (!(other instanceof Bytes)) return undefined;
    const [a, b] = [latin1(this), latin1(other)];
    return Number(a > b) - Number(a < b);
  }

  override operate(symbol: string, other: unknown): Bytes | undefined {
    const { data } = this;
    if (symbol === "*" && isIntegral(other)) {
      const count = data.length === 0 ? 0 : data.length * Math.max(0, Number(other));
      return generateBytes(count, (index) => data[index % data.length] as number);
    }
    if (symbol !== "+" || !(other instanceof Bytes)) return undefined;
    return generateBytes(data.length + other.data.length, (at) => data[at] ?? (other.data[at - data.length] as number));
  }

  override repr(): string {
    return `b${repr(latin1(this)).replace(/[\x80-\xff]/g, codeEscape)}`;
  }

  [Symbol.iterator](): Iterator<number> {
    return this.data.values();
  }
}

/** As long as the longest text. */
const MAX_LENGTH = 2 ** 29;

export function generateBytes(length: number, byteAt: (index: number) => number): Bytes {
  reserveText(length);
  if (length > MAX_LENGTH) fail(`bytes cannot be longer than ${MAX_LENGTH}`);
  spend(length >> 2);
  const data = new Uint8Array(length);
  for (let index = 0; index < length; index++) data[index] = byteAt(index);
  return new Bytes(data);
}

/** A text with one character for each byte. */
export function latin1({ data }: Bytes): string {
  reserveText(data.length);
  let text = "";
  for (let start = 0; start < data.length; start += PIECE) {
    const piece = data.subarray(start, start + PIECE);
    spend(piece.length >> 3);
    text += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return text;
}

export function utf8Bytes(text: string): Bytes {
  reserveText(text.length);
  return new Bytes(new TextEncoder().encode(text));
}

let utf8Decoder: TextDecoder | undefined;

/** What is not UTF-8 comes out as U+FFFD. */
export function utf8Text({ data }: Bytes): string {
  reserveText(data.length);
  utf8Decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return utf8Decoder.decode(data);
}

export function byteArgument(value: unknown): number {
  const byte = intArgument(value);
  return byte >= 0 && byte <= 255 ? byte : fail("a byte must be from 0 to 255");
}
