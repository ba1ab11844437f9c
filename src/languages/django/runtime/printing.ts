import { isDate } from "../../../core/errors/realms.ts";
import { withMarksOf, withoutMarks } from "../../../core/runtime/cut.ts";
import { Markup } from "../../../core/values/markup.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { SPACE, stripSpace } from "../../../python/whitespace.ts";
import { localize } from "../formats/localize.ts";
import { localTime } from "../formats/zones.ts";
import type { Context } from "./context.ts";
import { escapeHtml, htmlOf, str } from "./text.ts";

/** The text of `{{ value }}`: localised, and escaped where autoescaping is on. */
export function print(value: unknown, context: Context): string {
  if (typeof value === "string") return context.session.autoescape ? escapeHtml(value) : value;
  const isSmallInt = typeof value === "number" && (value | 0) === value;
  return isSmallInt && !context.session.settings.groupsDigits ? `${value}` : printOther(value, context);
}

function printOther(given: unknown, context: Context): string {
  if (given instanceof Markup) return given.toString();
  const value = fromTemporal(given);
  const shown = isDate(value) ? localTime(value, context) : value;
  return printPlain(localize(shown, context, context.session.localize), context);
}

/** Like `print` but not localised, as the result of a tag is. */
export function printPlain(value: unknown, context: Context): string {
  return context.session.autoescape ? htmlOf(value) : str(value);
}

/** What `print` gives, as a value that will not be escaped a second time. */
export function printed(value: unknown, context: Context): string | Markup {
  const text = print(value, context);
  return context.session.autoescape || value instanceof Markup ? new Markup(text) : text;
}

const SPACE_BETWEEN_TAGS = /* @__PURE__ */ new RegExp(`>[${SPACE}]+<`, "g");

export function spaceless(html: string): string {
  return withMarksOf(html, stripSpace(withoutMarks(html)).replace(SPACE_BETWEEN_TAGS, "><"));
}
