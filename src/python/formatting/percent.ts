import { fail } from "../../core/errors/errors.ts";
import { codePointLength, sliceCodePoints } from "../../core/values/code-points.ts";
import { dictGet, dictHas } from "../../core/values/dict.ts";
import { failType, isMapping } from "../../core/values/kinds.ts";
import { isStr, Markup, type Str } from "../../core/values/markup.ts";
import { floatText, isIntegral, magnitude, type Numeric, toDouble } from "../../core/values/numbers.ts";
import { Range } from "../../core/values/range.ts";
import { appendText, dissected } from "../../core/values/texts.ts";
import { Tuple } from "../../core/values/tuple.ts";
import { asUndefined, isUndefined } from "../../core/values/undefined.ts";
import { intArgument, numberArgument } from "../arguments.ts";
import { escapeText, toHtml } from "../escape.ts";
import { parseBigInt } from "../exact.ts";
import { floatDigits, isNegative } from "./decimal.ts";
import { align, characterOf, convert, integerDigits, radixOf } from "./fields.ts";
import { type PercentField, parsePercentFormat, STAR } from "./percent-syntax.ts";

/** A field once its stars have been filled. */
type Directive = Pick<PercentField, "flags" | "width" | "precision" | "type">;

/** What a format's fields take, in turn. */
class Operands {
  readonly #operand: unknown;
  #items: readonly unknown[];
  #used = 0;

  constructor(operand: unknown, items: readonly unknown[]) {
    this.#operand = operand;
    this.#items = items;
  }

  /** From a field with a key on, there is only the value under that key. */
  select(key: string): void {
    this.#items = [valueAt(this.#operand, key)];
    this.#used = 0;
  }

  next(): unknown {
    if (this.#used >= this.#items.length) fail("the format has more fields than there are arguments");
    return this.#items[this.#used++];
  }

  finish(): void {
    if (this.#used < this.#items.length && !isSubscriptable(this.#operand)) {
      fail("the format has fewer fields than there are arguments");
    }
  }
}

/** Python's `template % operand`. A safe template escapes its arguments and gives safe text. */
export function percentFormat(template: Str, operand: unknown): Str {
  return fill(template, new Operands(operand, operand instanceof Tuple ? operand : [operand]));
}

const SOME_TUPLE = /* @__PURE__ */ new Tuple();

/** `template % tuple(items)`, without the cost of making the tuple. */
export function percentFormatItems(template: Str, items: readonly unknown[]): Str {
  return fill(template, new Operands(SOME_TUPLE, items));
}

function fill(template: Str, operands: Operands): Str {
  const escapes = typeof template !== "string";
  const { fields, tail } = parsePercentFormat(escapes ? template.toString() : template);
  let text = "";
  for (const field of fields) {
    if (field.key !== undefined) operands.select(field.key ?? fail("a '%(' in the format is never closed"));
    const directive = field.width === STAR || field.precision === STAR ? fillStars(field, operands, escapes) : field;
    if (field.type === "") fail("the format ends in the middle of a field");
    const value = operands.next();
    const filled = (escapes ? undefined : plainField(value, directive)) ?? formatField(value, directive, escapes);
    text = appendText(text, field.lead + filled);
  }
  operands.finish();
  return escapes ? new Markup(text + tail) : text + tail;
}

function fillStars({ flags, width, precision, type }: Directive, operands: Operands, escapes: boolean): Directive {
  if (escapes) refuseInMarkup("*");
  const signed = width === STAR ? intArgument(operands.next()) : width;
  return {
    flags: signed < 0 ? `${flags}-` : flags,
    width: Math.abs(signed),
    precision: precision === STAR ? Math.max(0, intArgument(operands.next())) : precision,
    type,
  };
}

/** Most fields are a `%s` for a string or a `%d` for a small int, which need nothing but padding. */
function plainField(value: unknown, directive: Directive): string | undefined {
  const { type } = directive;
  if (directive.precision !== undefined) return undefined;
  if (typeof value === "string") return type === "s" ? padField("", value, directive, false) : undefined;
  if (typeof value !== "number" || value >>> 0 !== value || (type !== "d" && type !== "s")) return undefined;
  return padField(type === "d" ? signOf(false, directive.flags) : "", `${value}`, directive, type === "d");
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
  if (!numeral.test(dissected(text))) failType("a number", text);
  return isFloat ? Number(text) : parseBigInt(text, 4);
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
  if (flags === "") return "";
  return flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function padField(prefix: string, body: string, { flags, width }: Directive, isNumber: boolean): string {
  if (width === 0) return prefix + body;
  if (flags === "") return align(prefix + body, width, " ", ">");
  if (flags.includes("-")) return align(prefix + body, width, " ", "<");
  if (isNumber && flags.includes("0")) return prefix + align(body, width - prefix.length, "0", ">");
  return align(prefix + body, width, " ", ">");
}
