import { isDate } from "../../../core/errors/realms.ts";
import { DictView, dictEntries } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { Markup } from "../../../core/values/markup.ts";
import { likeSequence } from "../../../core/values/tuple.ts";
import { WrittenDate } from "../../../python/datetime.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { toText } from "../../../python/text.ts";

/** A string that is written in a template. It is safe, but the application's functions get it as a plain string. */
export class Literal extends Markup {}

export function linkLiteral(_link: unknown, text: string): Literal {
  return new Literal(text);
}

/** The application's `Date` is in UTC until something converts it, as one from Django's database is. */
export function aware(date: Date): WrittenDate {
  return date instanceof WrittenDate ? date : new WrittenDate(date.getTime(), true, 0);
}

/** A value as Python's rules must see it: Django's safe text is an ordinary `str` to them. */
export function pythonValue(given: unknown, open: readonly unknown[] = []): unknown {
  const value = fromTemporal(given);
  if (value instanceof Markup) return value.toString();
  if (isDate(value)) return aware(value);
  if (typeof value !== "object" || open.includes(value)) return value === undefined ? null : value;
  const convert = (part: unknown): unknown => pythonValue(part, [...open, value]);
  if (Array.isArray(value)) return likeSequence(value, value.map(convert));
  if (value instanceof DictView) return new DictView(convert(value.dict) as Map<unknown, unknown>, value.part);
  return isMapping(value) ? new Map(dictEntries(value).map(([key, item]) => [convert(key), convert(item)])) : value;
}

/** Python's `str`. */
export function str(value: unknown): string {
  return typeof value === "string" ? value : toText(pythonValue(value));
}

/** Marks the text of a value as safe, so that autoescaping leaves it alone. */
export function markSafe(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(str(value));
}

const SPECIAL = /["&'<>]/;
const ENTITIES: Readonly<Record<number, string>> = { 34: "&quot;", 38: "&amp;", 39: "&#x27;", 60: "&lt;", 62: "&gt;" };
/** Starting a regular expression costs as much as looking at this many characters. */
const SHORT_TEXT = 6;

/** Django spells the quotes otherwise than Jinja does. */
export function escapeHtml(text: string): string {
  return text.length <= SHORT_TEXT || SPECIAL.test(text) ? withEntities(text) : text;
}

function withEntities(text: string): string {
  let [escaped, copied] = ["", 0];
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code > 62 || (code !== 34 && code !== 38 && code !== 39 && code !== 60 && code !== 62)) continue;
    escaped += text.slice(copied, offset) + ENTITIES[code];
    copied = offset + 1;
  }
  return copied === 0 ? text : escaped + text.slice(copied);
}

/** The value as HTML. Safe text is that already. */
export function htmlOf(value: unknown): string {
  return value instanceof Markup ? value.toString() : escapeHtml(str(value));
}

/** Escapes a value for HTML unless it is `Markup` already, and marks the result as safe. */
export function conditionalEscape(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(htmlOf(value));
}
