import { fail } from "../../core/errors/errors.ts";
import { isDate } from "../../core/errors/realms.ts";
import { sliceCodePoints } from "../../core/values/code-points.ts";
import { EngineObject } from "../../core/values/engine-object.ts";
import { typeName } from "../../core/values/kinds.ts";
import { isStr } from "../../core/values/markup.ts";
import { isIntegral, isNumeric, magnitude, type Numeric, toDouble } from "../../core/values/numbers.ts";
import { dissected } from "../../core/values/texts.ts";
import { requireDefined } from "../../core/values/undefined.ts";
import { wallTime } from "../datetime.ts";
import { toText } from "../text.ts";
import { floatDigits, isNegative } from "./decimal.ts";
import { align, characterOf, integerDigits, radixOf } from "./fields.ts";
import { strftime } from "./strftime.ts";

// The format specification: what follows the colon in `{:>10,.2f}`.

/** Every part is optional, so the first try matches and nothing is tried twice. */
const SPEC = /^(?:(.)?([<>=^]))?([-+ ]?)(z?)(#?)(0?)(\d*)([,_]?)(?:\.(\d+))?(.*)/su;

interface Spec {
  readonly source: string;
  readonly fill: string;
  readonly side: string;
  readonly sign: string;
  readonly dropsNegativeZero: boolean;
  readonly alternate: boolean;
  readonly width: number;
  readonly grouping: string;
  readonly precision: number | undefined;
  readonly type: string;
}

function parseSpec(source: string, isNumber: boolean): Spec {
  const [, fill, side, sign = "", z, hash, zero, width, grouping = "", precision, type = ""] = SPEC.exec(source) ?? [];
  return {
    source,
    fill: fill ?? (zero || " "),
    side: side ?? (isNumber ? (zero ? "=" : ">") : "<"),
    sign,
    dropsNegativeZero: z === "z",
    alternate: hash === "#",
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

function refuse(source: string, value: unknown): never {
  requireDefined(value);
  fail(`the format '${source}' does not suit a value of type '${typeName(value)}'`);
}

/** Python's `format(value, source)`. */
export function formatValue(value: unknown, source: string): string {
  if (source === "") return toText(value);
  if (isDate(value)) return strftime(wallTime(value), source);
  if (value instanceof EngineObject && value.format) return value.format(source);
  if (isStr(value)) return formatText(value.toString(), parseSpec(source, false));
  if (!isNumeric(value)) refuse(source, value);
  const spec = parseSpec(source, true);
  if (spec.grouping && spec.type === "n") refuse(source, value);
  return isIntegral(value) && /^[bcdnoxX]?$/.test(spec.type) ? formatInteger(value, spec) : formatFloat(value, spec);
}

function formatText(text: string, spec: Spec): string {
  const isForNumbers = spec.sign || spec.dropsNegativeZero || spec.alternate || spec.grouping || spec.side === "=";
  if (isForNumbers || (spec.type !== "" && spec.type !== "s")) refuse(spec.source, text);
  const shown = spec.precision === undefined ? text : sliceCodePoints(text, 0, spec.precision);
  return align(shown, spec.width, spec.fill, spec.side);
}

function formatInteger(value: Numeric, spec: Spec): string {
  const { type, grouping, alternate } = spec;
  const whole = magnitude(value);
  const isDecimal = radixOf(type) === 10;
  const isUnfit = type === "c" ? spec.sign || alternate || grouping : grouping === "," && !isDecimal;
  if (isUnfit || spec.precision !== undefined || spec.dropsNegativeZero) refuse(spec.source, value);
  if (type === "c") return layOut("", "", characterOf(whole), spec);
  const prefix = signOf(whole < 0, spec) + (alternate && !isDecimal ? `0${type}` : "");
  return layOut(prefix, integerDigits(whole, type), "", spec);
}

function formatFloat(value: Numeric, spec: Spec): string {
  const { type, precision, alternate } = spec;
  if (!/^[eEfFgGn%]?$/.test(type)) refuse(spec.source, value);
  const double = toDouble(value);
  const text =
    type === "%"
      ? `${floatDigits(Math.abs(double) * 100, "f", precision, alternate)}%`
      : floatDigits(Math.abs(double), type === "n" ? "g" : type, precision, alternate);
  const negative = isNegative(double) && !(spec.dropsNegativeZero && !/[1-9i]/i.test(text));
  const wholeLength = text.search(/\D|$/);
  return layOut(signOf(negative, spec), text.slice(0, wholeLength), text.slice(wholeLength), spec);
}

function signOf(negative: boolean, { sign }: Spec): string {
  return negative ? "-" : sign === "-" ? "" : sign;
}

/** `digits` are those before the point, which are the ones to group. */
function layOut(prefix: string, digits: string, rest: string, spec: Spec): string {
  const { width, fill, side } = spec;
  const zeroWidth = fill === "0" && side === "=" ? width - prefix.length - rest.length : 0;
  const body = (spec.grouping && digits ? group(digits, zeroWidth, spec) : digits) + rest;
  if (side === "=") return prefix + align(body, width - prefix.length, fill, ">");
  return align(prefix + body, width, fill, side);
}

/** Zeros that pad to `width` are grouped too, and a separator never comes first. */
function group(digits: string, width: number, { type, grouping }: Spec): string {
  const size = radixOf(type) === 10 ? 3 : 4;
  const padded = dissected(align(digits, width - Math.floor((width - 1) / (size + 1)), "0", ">"));
  let offset = padded.length % size || size;
  let grouped = padded.slice(0, offset);
  for (; offset < padded.length; offset += size) grouped += grouping + padded.slice(offset, offset + size);
  return grouped;
}
