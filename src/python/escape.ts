import { EngineObject } from "../core/values/engine-object.ts";
import { Markup } from "../core/values/markup.ts";
import { appendText, scanned } from "../core/values/texts.ts";
import { asUndefined, ChainableUndefined } from "../core/values/undefined.ts";
import { toText } from "./text.ts";

const SPECIAL = /["&'<>]/;

/** Starting a regular expression costs as much as looking at this many characters. */
const SHORT_TEXT = 6;

/** MarkupSafe's escaping. Most text is clean, so it searches once and returns that text untouched. */
export function escapeText(text: string): string {
  if (text.length <= SHORT_TEXT) return replaceSpecial(text);
  return SPECIAL.test(scanned(text)) ? replaceSpecial(text) : text;
}

function replaceSpecial(text: string): string {
  let escaped = "";
  let copied = 0;
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    const entity = code > 62 ? undefined : entityFor(code);
    if (entity === undefined) continue;
    escaped = appendText(escaped, text.slice(copied, offset) + entity);
    copied = offset + 1;
  }
  return copied === 0 ? text : escaped + text.slice(copied);
}

function entityFor(code: number): string | undefined {
  switch (code) {
    case 34:
      return "&#34;";
    case 38:
      return "&amp;";
    case 39:
      return "&#39;";
    case 60:
      return "&lt;";
    case 62:
      return "&gt;";
    default:
      return undefined;
  }
}

/** The HTML of a value that is safe as it is (Python's `__html__`), or `undefined`. */
export function safeHtml(value: unknown): string | undefined {
  if (value instanceof Markup) return value.toString();
  if (value instanceof EngineObject) return value.html?.();
  // Jinja counts the empty text of a chainable undefined as safe.
  const missing = value === undefined ? asUndefined(value) : value;
  return missing instanceof ChainableUndefined ? missing.toString() : undefined;
}

/** A value as autoescaping prints it. */
export function toHtml(value: unknown): string {
  if (typeof value === "string") return escapeText(value);
  return typeof value === "number" ? toText(value) : (safeHtml(value) ?? escapeText(toText(value)));
}

/** Escapes a value for HTML, unless it is `Markup` already, and marks the result as safe. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: Jinja's name for it
export function escape(value: unknown): Markup {
  return value instanceof Markup ? value : new Markup(toHtml(value));
}
