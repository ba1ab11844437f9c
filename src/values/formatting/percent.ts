import { fail } from "../../errors/errors.ts";
import { intArgument, numberArgument } from "../arguments.ts";
import { codePointLength, sliceCodePoints } from "../code-points.ts";
import { dictGet, dictHas } from "../dict.ts";
import { escapeText, toHtml } from "../escape.ts";
import { failType, isMapping } from "../kinds.ts";
import { isStr, likeStr, Markup, type Str } from "../markup.ts";
import { floatText, isIntegral, magnitude, type Numeric, toDouble } from "../numbers.ts";
import { Range } from "../range.ts";
import { active, scan } from "../render.ts";
import { Tuple } from "../tuple.ts";
import { asUndefined, isUndefined } from "../undefined.ts";
import { floatDigits, isNegative } from "./decimal.ts";
import { align, characterOf, convert, integerDigits, radixOf } from "./fields.ts";

/** One `%` and what follows it. */
interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly type: string;
}

const LETTER_D = 0x64;
const LETTER_S = 0x73;

/** Reads a format from left to right, taking arguments as it goes. */
class PercentFormatter {
  readonly #format: string;
  readonly #operand: unknown;
  readonly #escapes: boolean;
  #offset = 0;
  #args: readonly unknown[];
  #used = 0;

  constructor(template: Str, operand: unknown) {
    this.#format = template.toString();
    this.#operand = operand;
    this.#escapes = template instanceof Markup;
    this.#args = operand instanceof Tuple ? operand : [operand];
  }

  run(): string {
    const format = this.#format;
    scan(format);
    let text = "";
    for (let mark = format.indexOf("%"); mark >= 0; mark = format.indexOf("%", this.#offset)) {
      text += format.slice(this.#offset, mark);
      this.#offset = mark + 1;
      const field = this.#accept("%") || (this.#bareField() ?? this.#field());
      text += field;
      active.meter?.checkText(text.length, field.length);
    }
    if (this.#used < this.#args.length && !isSubscriptable(this.#operand)) {
      fail("the format has fewer fields than there are arguments");
    }
    return text + format.slice(this.#offset);
  }

  /** Takes the next character if it is one of `chars`. */
  #accept(chars: string): string {
    const code = this.#format.charCodeAt(this.#offset);
    for (let index = 0; index < chars.length; index++) {
      if (chars.charCodeAt(index) === code) return this.#format.charAt(this.#offset++);
    }
    return "";
  }

  /** Most fields are a `%s` for a string or a `%d` for a small int, which need none of the rules below. */
  #bareField(): string | undefined {
    const type = this.#format.charCodeAt(this.#offset);
    const value = this.#args[this.#used];
    const isSmallInt = typeof value === "number" && (value | 0) === value;
    const fits = type === LETTER_S ? typeof value === "string" || isSmallInt : type === LETTER_D && isSmallInt;
    if (!fits || this.#escapes) return undefined;
    this.#offset++;
    this.#used++;
    return `${value}`;
  }

  #field(): string {
    if (this.#accept("(")) {
      this.#args = [valueAt(this.#operand, this.#key())];
      this.#used = 0;
    }
    let flags = "";
    for (let flag = this.#accept("-+ #0"); flag; flag = this.#accept("-+ #0")) {
      if (!flags.includes(flag)) flags += flag;
    }
    const width = this.#count();
    const precision = this.#accept(".") ? Math.max(0, this.#count()) : undefined;
    this.#accept("hlL");
    const type = this.#format.charAt(this.#offset++) || fail("the format ends in the middle of a field");
    const directive = { flags: width < 0 ? `${flags}-` : flags, width: Math.abs(width), precision, type };
    return formatField(this.#argument(), directive, this.#escapes);
  }

  /** A key may hold brackets of its own. */
  #key(): string {
    const start = this.#offset;
    for (let depth = 1; depth > 0; ) {
      const char = this.#format.charAt(this.#offset++) || fail("a '%(' in the format is never closed");
      if (char === "(") depth++;
      else if (char === ")") depth--;
    }
    return this.#format.slice(start, this.#offset - 1);
  }

  #count(): number {
    if (this.#accept("*")) return this.#escapes ? refuseInMarkup("*") : intArgument(this.#argument());
    let count = 0;
    for (; ; this.#offset++) {
      const digit = this.#format.charCodeAt(this.#offset) - 0x30;
      if (!(digit >= 0 && digit <= 9)) return count;
      count = count * 10 + digit;
    }
  }

  #argument(): unknown {
    if (this.#used >= this.#args.length) fail("the format has more fields than there are arguments");
    return this.#args[this.#used++];
  }
}

/** Python's `template % operand`. A safe template escapes its arguments and gives safe text. */
export function percentFormat(template: Str, operand: unknown): Str {
  return likeStr(template, new PercentFormatter(template, operand).run());
}

/** Python takes any such operand for a dict, whose keys need not all be used. */
function isSubscriptable(operand: unknown): boolean {
  if (Array.isArray(operand)) return !(operand instanceof Tuple);
  return isMapping(operand) || isUndefined(operand) || operand instanceof Range;
}

function valueAt(operand: unknown, key: string): unknown {
  if (isUndefined(operand)) return asUndefined(operand).getAttribute(key);
  if (!isMapping(operand)) failType(`a dict for '%(${key})'`, operand);
  return dictHas(operand, key) ? dictGet(operand, key) : fail(`the format needs the key '${key}'`);
}

function refuseInMarkup(part: string): never {
  fail(`a format that is Markup cannot have '${part}' in a field`);
}

function formatField(value: unknown, directive: Directive, escapes: boolean): string {
  const { type, precision } = directive;
  if (type === "s" || type === "r" || type === "a") {
    const text = !escapes ? convert(value, type) : type === "s" ? toHtml(value) : escapeText(convert(value, type));
    return padField("", precision === undefined ? text : sliceCodePoints(text, 0, precision), directive, false);
  }
  if (escapes && "coxX".includes(type)) refuseInMarkup(type);
  if (type === "c") {
    const char = isStr(value) ? value.toString() : characterOf(intArgument(value));
    if (codePointLength(char) !== 1) fail("'%c' needs exactly one character");
    return padField("", char, directive, false);
  }
  const isFloat = "feEgGF".includes(type);
  if (!isFloat && !"diuoxX".includes(type)) fail(`'%${type}' is not a format; write '%%' for a percent sign`);
  const number = escapes && isStr(value) ? parseNumber(value.toString(), isFloat) : numberArgument(value);
  return isFloat ? formatFloat(toDouble(number), directive) : formatInteger(number, directive);
}

/** Only a safe format takes a numeral for its number. */
function parseNumber(text: string, isFloat: boolean): Numeric {
  const numeral = isFloat ? /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i : /^\s*[-+]?\d+\s*$/;
  active.meter?.reserveBits(text.length * 4);
  if (!numeral.test(text)) failType("a number", text);
  return isFloat ? Number(text) : BigInt(text);
}

function formatFloat(value: number, directive: Directive): string {
  const { type, precision, flags } = directive;
  const digits = floatDigits(Math.abs(value), type, precision, flags.includes("#"));
  return padField(signOf(isNegative(value), flags), digits, directive, true);
}

function formatInteger(value: Numeric, directive: Directive): string {
  const { type, precision = 0, flags } = directive;
  const isDecimal = radixOf(type) === 10;
  if (!isDecimal && !isIntegral(value)) failType(`an integer for '%${type}'`, value);
  const exact = magnitude(value);
  if (typeof exact === "number" && !Number.isFinite(exact)) fail(`${floatText(exact)} cannot be an integer`);
  const whole = typeof exact === "number" ? Math.trunc(exact) : exact;
  const prefix = signOf(whole < 0, flags) + (!isDecimal && flags.includes("#") ? `0${type}` : "");
  return padField(prefix, align(integerDigits(whole, type), precision, "0", ">"), directive, true);
}

function signOf(negative: boolean, flags: string): string {
  if (negative) return "-";
  return flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function padField(prefix: string, body: string, { flags, width }: Directive, isNumber: boolean): string {
  if (width === 0) return prefix + body;
  if (flags.includes("-")) return align(prefix + body, width, " ", "<");
  if (isNumber && flags.includes("0")) return prefix + align(body, width - prefix.length, "0", ">");
  return align(prefix + body, width, " ", ">");
}
