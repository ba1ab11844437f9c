import { fail } from "../../../core/errors/errors.ts";
import { isSafe, SafeString } from "./safe-string.ts";

const SPECIAL = /["&'<>\\]/;

/** Up to this length, looking at each character is quicker than starting a regular expression. */
const SHORT_TEXT = 6;

function entityOf(code: number): string | undefined {
  switch (code) {
    case 34:
      return "&quot;";
    case 38:
      return "&amp;";
    case 39:
      return "&#39;";
    case 60:
      return "&lt;";
    case 62:
      return "&gt;";
    case 92:
      return "&#92;";

    default:
      return undefined;
  }
}

export function escapeText(text: string): string {
  return text.length <= SHORT_TEXT || SPECIAL.test(text) ? withEntities(text) : text;
}

function withEntities(text: string): string {
  let escaped = "";
  let from = 0;
  for (let index = 0; index < text.length; index++) {
    const entity = entityOf(text.charCodeAt(index));
    if (entity === undefined) continue;
    escaped += text.slice(from, index) + entity;
    from = index + 1;
  }
  return from === 0 ? text : escaped + text.slice(from);
}

export function printEscaped(value: unknown): string {
  if (typeof value === "string") return escapeText(value);
  if (typeof value === "number") return `${value}`;
  if (value instanceof SafeString) return `${value.val}`;
  if (value === undefined || value === null) return "";
  return isSafe(value) ? value.toString() : escapeText(value.toString());
}

/** As `+` makes text, which asks for `valueOf` first. */
export function printPlain(value: unknown): string {
  // biome-ignore lint/style/useTemplate: a template literal would ask for `toString` first
  return "" + (value ?? "");
}

export function requireDefined(value: unknown): unknown {
  return value ?? fail("attempted to output null or undefined value");
}
