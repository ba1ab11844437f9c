import { fail } from "../../errors/errors.ts";
import { EngineObject } from "../../values/engine-object.ts";
import { replaceChars } from "../../values/long-text.ts";
import { reserveText, scan, spend } from "../../values/render.ts";
import { textArgument } from "../arguments.ts";
import { codeEscape, joinText, repr } from "../text.ts";
import { type Members, method } from "./members.ts";

/** What `encode` gives: enough of Python's bytes to measure, print and decode again. */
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

  override repr(): string {
    return `b${repr(latin1(this)).replace(/[\x80-\xff]/g, codeEscape)}`;
  }

  [Symbol.iterator](): Iterator<number> {
    return this.data.values();
  }
}

function spell({ data }: Bytes, textOf: (byte: number) => string): string {
  spend(data.length);
  return joinText([...data], "", textOf);
}

function latin1(bytes: Bytes): string {
  return spell(bytes, (byte) => String.fromCharCode(byte));
}

/** Finds what each encoding cannot hold. */
const OUTSIDE_UTF8 = /\p{Surrogate}/gu;
const OUTSIDE_ASCII = /\P{ASCII}/gu;
const OUTSIDE_LATIN1 = /[^\0-\xff]/gu;

function outside(encoding: unknown): RegExp {
  const name = textArgument(encoding);
  if (/^utf[-_]?8$/i.test(name)) return OUTSIDE_UTF8;
  if (/^(us-)?ascii$/i.test(name)) return OUTSIDE_ASCII;
  if (/^(latin[-_]?1|iso-?8859-1)$/i.test(name)) return OUTSIDE_LATIN1;
  fail(`the encoding '${name}' is not supported; use utf-8, ascii or latin-1`);
}

/** What stands in for a character that the encoding lacks, by Python's `errors` argument. */
function substitute(char: string, errors: unknown, replacement: string): string {
  switch (textArgument(errors)) {
    case "ignore":
      return "";
    case "replace":
      return replacement;
    case "backslashreplace":
      return codeEscape(char);
    case "xmlcharrefreplace":
      return `&#${char.codePointAt(0)};`;
    default:
      return fail(`the encoding has no place for '${codeEscape(char)}'`);
  }
}

function restrict(text: string, unfit: RegExp, errors: unknown, replacement: string): string {
  scan(text);
  return replaceChars(text, unfit, (char) => substitute(char, errors, replacement));
}

export function encode(text: string, encoding: unknown = "utf-8", errors: unknown = "strict"): Bytes {
  const unfit = outside(encoding);
  const fit = restrict(text, unfit, errors, "?");
  reserveText(fit.length);
  if (unfit !== OUTSIDE_LATIN1) return new Bytes(new TextEncoder().encode(fit));
  spend(fit.length);
  return new Bytes(Uint8Array.from(fit, (char) => char.charCodeAt(0)));
}

function decode(bytes: Bytes, encoding: unknown = "utf-8", errors: unknown = "strict"): string {
  const unfit = outside(encoding);
  if (unfit !== OUTSIDE_UTF8) return restrict(latin1(bytes), unfit, errors, "\ufffd");
  const mode = textArgument(errors);
  const isLenient = mode === "ignore" || mode === "replace";
  reserveText(bytes.data.length);
  try {
    const text = new TextDecoder("utf-8", { fatal: !isLenient, ignoreBOM: true }).decode(bytes.data);
    return mode === "ignore" && !isUtf8(text, bytes) ? text.replaceAll("\ufffd", "") : text;
  } catch {
    return fail("the bytes are not UTF-8");
  }
}

/** A replacement character takes more room than the Latin-1 byte that it stands for. */
function isUtf8(decoded: string, { data }: Bytes): boolean {
  return new TextEncoder().encode(decoded).length === data.length;
}

export function bytesMembers(): Members {
  return {
    decode: method(["encoding?", "errors?"], decode),
    hex: method([], (bytes: Bytes) => spell(bytes, (byte) => byte.toString(16).padStart(2, "0"))),
  };
}
