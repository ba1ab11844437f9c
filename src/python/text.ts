import { isDate, isError, isSet } from "../core/errors/realms.ts";
import { listed } from "../core/values/collections.ts";
import { dictEntries } from "../core/values/dict.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { isMapping, typeName } from "../core/values/kinds.ts";
import { Markup } from "../core/values/markup.ts";
import { settled } from "../core/values/maybe-promise.ts";
import { Float, numberText } from "../core/values/numbers.ts";
import { joinText, replaceChars } from "../core/values/texts.ts";
import { Tuple } from "../core/values/tuple.ts";
import { asUndefined, isUndefined, StrictChainableUndefined } from "../core/values/undefined.ts";
import { dateRepr, isoText } from "./datetime.ts";
import { digitsOf } from "./exact.ts";
import { unicodePattern } from "./strings/unicode.ts";

/** Python's `str`. */
export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  return typeof value === "number" && (value | 0) === value ? `${value}` : otherText(value);
}

function otherText(value: unknown): string {
  if (typeof value === "number") return numberText(value);
  if (value instanceof Markup) return value.toString();
  if (isUndefined(value)) return asUndefined(value).toString();
  if (isDate(value)) return isoText(value, " ");
  if (value instanceof EngineObject && value.text) return value.text();
  if (isError(value)) return value.message;
  return repr(value);
}

/** Python's `repr`. `open` holds the collections that are being printed around this value. */
export function repr(value: unknown, open: unknown[] = []): string {
  switch (typeof value) {
    case "string":
      return quote(value);
    case "number":
      return numberText(value);
    case "boolean":
      return value ? "True" : "False";
    case "bigint":
      return digitsOf(value);
    case "function":
      return "<function>";
    case "symbol":
      return "<symbol>";
  }
  if (value === null) return "None";
  if (isUndefined(value)) return value instanceof StrictChainableUndefined ? value.fail() : "Undefined";
  if (value instanceof Float) return value.toString();
  if (value instanceof Markup) return `Markup(${quote(value.toString())})`;
  if (isDate(value)) return dateRepr(value);
  if (open.includes(value)) return Array.isArray(value) ? "[...]" : "{...}";
  open.push(value);
  const text = compoundRepr(settled(value) as object, (part) => repr(part, open));
  open.pop();
  return text;
}

function compoundRepr(value: object, show: (part: unknown) => string): string {
  if (value instanceof EngineObject) return value.repr(show);
  if (value instanceof Tuple) return `(${joinText(value, ", ", show)}${value.length === 1 ? "," : ""})`;
  if (Array.isArray(value)) return `[${joinText(value, ", ", show)}]`;
  if (isSet(value)) return value.size > 0 ? `{${joinText(listed(value.size, value), ", ", show)}}` : "set()";
  if (isMapping(value))
    return `{${joinText(dictEntries(value), ", ", ([key, item]) => `${show(key)}: ${show(item)}`)}}`;
  // A class that says how it prints, such as URL or a decimal type.
  const text = typeof value.toString === "function" ? String(value) : "[object ";
  return text.startsWith("[object ") ? `<${typeName(value)} object>` : text;
}

const NEEDS_BACKSLASH = /* @__PURE__ */ unicodePattern("[\\\\'\\p{C}]|[^\\P{Z} ]", "g");
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = (char: string): string => {
    if (char === "'") return mark === "'" ? "\\'" : char;
    return SHORT_ESCAPES[char] ?? codeEscape(char);
  };
  return mark + replaceChars(text, NEEDS_BACKSLASH(), escaped) + mark;
}

/** One code point as Python writes it in a literal: `\xe9`, `\u20ac` or `\U0001f600`. */
export function codeEscape(char: string): string {
  const hex = (char.codePointAt(0) as number).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
}
