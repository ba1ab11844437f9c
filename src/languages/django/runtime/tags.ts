import { fail } from "../../../core/errors/errors.ts";
import { float } from "../../../core/values/numbers.ts";
import { active } from "../../../core/values/render.ts";
import { roundNumber } from "../../../python/formatting/decimal.ts";
import { prettyText } from "../../../python/pretty.ts";
import { repr } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { formatDate } from "../formats/dates.ts";
import { toFloat, toInt } from "../formats/numbers.ts";
import { inTimeZone } from "../formats/zones.ts";
import { type Context, find, namesIn, timeZoneOf } from "./context.ts";
import { called } from "./lookups.ts";
import { escapeHtml, htmlOf, pythonValue, str } from "./text.ts";

/** The small tags that compute a value. */

export function csrfInput(context: Context): string {
  const token = called(find(context, "csrf_token"), "csrf_token", context) ?? null;
  if (!isTruthy(token)) return "";
  if (str(token) === "NOTPROVIDED") fail("the request has no CSRF token");
  const field = active.options?.renderGlobals?.site.csrfField ?? "csrfmiddlewaretoken";
  return `<input type="hidden" name="${escapeHtml(field)}" value="${htmlOf(token)}">`;
}

export function debugText(context: Context): string {
  if (!context.session.settings.options.debug) return "";
  return escapeHtml(prettyText(pythonValue(new Map(namesIn(context).map((name) => [name, find(context, name)])))));
}

export function now(context: Context, format: string): string {
  return formatDate(inTimeZone(context.session.settings.now(), timeZoneOf(context)), format || "DATE_FORMAT", context);
}

export function currentTimeZone(context: Context): string {
  return timeZoneOf(context);
}

export function widthRatio(_context: Context, [value, maximum, width]: readonly unknown[]): string {
  const scale = toInt(width) ?? fail(`the width of 'widthratio' must be a number, and is ${repr(width)}`);
  const [part, whole] = [toFloat(value), toFloat(maximum)];
  if (part === undefined || whole === undefined) return "";
  if (whole === 0) return "0";
  const ratio = (part / whole) * Number(scale);
  return Number.isFinite(ratio) ? str(roundNumber(float(ratio), null)) : "";
}
