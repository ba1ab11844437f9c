import { charactersOf } from "../runtime/members.ts";
import { escapeText } from "../runtime/output.ts";
import { copySafeness, isSafe, SafeString } from "../runtime/safe-string.ts";

/** The filters for text. A value of another type fails where it lacks the method, as it does in Nunjucks. */

type Text = string | SafeString;

function orEmpty(value: unknown): string {
  return (value === undefined || value === null || value === false ? "" : value) as string;
}

function spaces(count: number): string {
  return count > 0 ? " ".repeat(Math.ceil(count)) : "";
}

export function safe(value: unknown): unknown {
  return isSafe(value) ? value : new SafeString((value ?? "").toString());
}

export function forceescape(value: unknown): SafeString {
  return new SafeString(escapeText((value ?? "").toString()));
}

// biome-ignore lint/suspicious/noShadowRestrictedNames: the name of the filter
export function escape(value: unknown): unknown {
  return isSafe(value) ? value : forceescape(value);
}

export function string(value: object): Text {
  return copySafeness(value, value);
}

export function lower(value: unknown): string {
  return orEmpty(value).toLowerCase();
}

export function upper(value: unknown): string {
  return orEmpty(value).toUpperCase();
}

export function capitalize(value: unknown): Text {
  const text = lower(value);
  return copySafeness(value, text.charAt(0).toUpperCase() + text.slice(1));
}

export function title(value: unknown): Text {
  return copySafeness(value, orEmpty(value).split(" ").map(capitalize).join(" "));
}

export function trim(value: string): Text {
  return copySafeness(value, value.trim());
}

export function center(value: unknown, width?: number): Text {
  const text = orEmpty(value);
  const room = (width || 80) - text.length;
  return room <= 0 ? text : copySafeness(text, spaces(room / 2 - (room % 2)) + text + spaces(room / 2));
}

export function indent(value: unknown, width?: number, indentsFirst?: boolean): Text {
  const text = orEmpty(value);
  if (text === "") return "";
  const margin = spaces(width || 4);
  return copySafeness(text, (indentsFirst ? margin : "") + text.replaceAll("\n", `\n${margin}`));
}

export function nl2br(value: string | null | undefined): Text {
  return value === undefined || value === null ? "" : copySafeness(value, value.replace(/\r?\n/g, "<br />\n"));
}

export function replace(value: unknown, old: unknown, replacement: string, limit = -1): unknown {
  if (old instanceof RegExp) return (value as string).replace(old, replacement);
  if (typeof old !== "string" && typeof old !== "number") return value;
  const subject = typeof value === "number" ? String(value) : value;
  if (typeof subject !== "string" && !isSafe(subject)) return value;
  const [text, wanted] = [subject.toString(), String(old)];
  if (wanted === "") return copySafeness(subject, replacement + charactersOf(text).join(replacement) + replacement);
  let found = text.indexOf(wanted);
  if (limit === 0 || found < 0) return subject;
  let [result, from] = ["", 0];
  for (let count = 0; found >= 0 && (limit === -1 || count < limit); count++) {
    result += text.slice(from, found) + replacement;
    from = found + wanted.length;
    found = text.indexOf(wanted, from);
  }
  return copySafeness(subject, result + text.slice(from));
}

export function striptags(value: unknown, keepsLines?: boolean): Text {
  const text = orEmpty(value)
    .replace(/<\/?[a-z][a-z0-9]*\b[^>]*>|<!--[\s\S]*?-->/gi, "")
    .trim();
  if (!keepsLines) return copySafeness(value, text.replace(/\s+/g, " "));
  const lines = text.replace(/ +/g, " ").replace(/^ | $/gm, "").replaceAll("\r\n", "\n");
  return copySafeness(value, lines.replace(/\n{3,}/g, "\n\n"));
}

export function truncate(value: unknown, length?: number, cutsWords?: boolean, ending?: string | null): Text {
  const [text, limit] = [orEmpty(value), length || 255];
  if (text.length <= limit) return text;
  const space = cutsWords ? -1 : text.lastIndexOf(" ", limit);
  return copySafeness(value, text.substring(0, space < 0 ? limit : space) + (ending ?? "..."));
}

export function wordcount(value: unknown): number | null {
  const text = orEmpty(value);
  return (text ? text.match(/\w+/g)?.length : null) ?? null;
}

export function urlencode(value: unknown): string {
  if (typeof value === "string") return encodeURIComponent(value);
  const pairs = (Array.isArray(value) ? value : Object.entries(value ?? {})) as [string, string][];
  return pairs.map((pair) => `${encodeURIComponent(pair[0])}=${encodeURIComponent(pair[1])}`).join("&");
}

const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d-]+(\.[a-z\d-]+)+$/i;

export function urlize(text: string, length?: number, nofollow?: boolean): string {
  const limit = Number.isNaN(length) ? undefined : length;
  const relation = nofollow === true ? ' rel="nofollow"' : "";
  return text.replace(/\S+/g, (word) => {
    const address = word.replace(/^(\(|<|&lt;)/, "").replace(/([.,)]|&gt;)$/, "");
    const link = (scheme: string): string =>
      `<a href="${scheme}${address}"${relation}>${address.substring(0, limit)}</a>`;
    if (/^https?:\/\//.test(address)) return link("");
    if (address.startsWith("www.")) return link("http://");
    if (EMAIL.test(address)) return `<a href="mailto:${address}">${address}</a>`;
    return /\.(org|net|com)([:/]|$)/.test(address) ? link("http://") : word;
  });
}

export function dump(value: unknown, indentation?: string | number): string {
  return JSON.stringify(value, null, indentation);
}
