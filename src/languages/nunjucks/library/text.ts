import { isRegExp } from "../../../core/errors/realms.ts";
import { codeUnitsOf } from "../runtime/members.ts";
import { escapeAsPatched } from "../runtime/patches.ts";
import { copySafeness, isSafe, SafeString } from "../runtime/safe-string.ts";
import type { PlainRecord } from "./record.ts";

/** The filters for text. A value of another type fails where it lacks the method, as it does in Nunjucks. */

type Text = string | SafeString;

function orEmpty(value: unknown): string {
  return (value === undefined || value === null || value === false ? "" : value) as string;
}

function spaces(count: number): string {
  return count > 0 ? " ".repeat(Math.ceil(count)) : "";
}

export const filter_safe = {
  type: "(value: unknown) => string",
  help: "Marked as safe, so that autoescaping leaves it alone",
  run(value: unknown): unknown {
    return isSafe(value) ? value : new SafeString((value ?? "").toString());
  },
} satisfies PlainRecord;

export const filter_forceescape = {
  type: "(value: unknown) => string",
  help: "Escaped, even if the string is marked as safe",
  run(value: unknown): SafeString {
    return new SafeString(escapeAsPatched((value ?? "").toString()));
  },
} satisfies PlainRecord;

export const filter_escape = {
  type: "(value: unknown) => string",
  help: "A safe string with HTML's special characters as entities. One that is safe already is unchanged",
  run(value: unknown): unknown {
    return isSafe(value) ? value : filter_forceescape.run(value);
  },
} satisfies PlainRecord;

export const filter_e = filter_escape;

export const filter_string = {
  type: "(value: unknown) => string",
  help: "The value as a string. A safe one stays safe",
  run(value: object): Text {
    return copySafeness(value, value);
  },
} satisfies PlainRecord;

export const filter_lower = {
  type: "(text: Text) => string",
  help: "In lower case",
  run(value: unknown): string {
    return orEmpty(value).toLowerCase();
  },
} satisfies PlainRecord;

export const filter_upper = {
  type: "(text: Text) => string",
  help: "In upper case",
  run(value: unknown): string {
    return orEmpty(value).toUpperCase();
  },
} satisfies PlainRecord;

export const filter_capitalize = {
  type: "(text: Text) => string",
  help: "First character in upper case, the rest in lower case",
  run(value: unknown): Text {
    const text = filter_lower.run(value);
    return copySafeness(value, text.charAt(0).toUpperCase() + text.slice(1));
  },
} satisfies PlainRecord;

export const filter_title = {
  type: "(text: Text) => string",
  help: "A capital at the start and after each space, the rest in lower case",
  run(value: unknown): Text {
    return copySafeness(value, orEmpty(value).split(" ").map(filter_capitalize.run).join(" "));
  },
} satisfies PlainRecord;

export const filter_trim = {
  type: "(text: Text) => string",
  help: "Without whitespace at the ends",
  run(value: string): Text {
    return copySafeness(value, value.trim());
  },
} satisfies PlainRecord;

export const filter_center = {
  usage: "width=80",
  type: "(text: Text, width?: number) => string",
  help: "Padded with spaces on both sides",
  run(value: unknown, width?: number): Text {
    const text = orEmpty(value);
    const room = (width || 80) - text.length;
    return room <= 0 ? text : copySafeness(text, spaces(room / 2 - (room % 2)) + text + spaces(room / 2));
  },
} satisfies PlainRecord;

export const filter_indent = {
  usage: "width=4, first=false",
  type: "(text: Text, width?: number, first?: unknown) => string",
  help: "Lines indented by `width` spaces. The first line only on request",
  run(value: unknown, width?: number, indentsFirst?: boolean): Text {
    const text = orEmpty(value);
    if (text === "") return "";
    const margin = spaces(width || 4);
    return copySafeness(text, (indentsFirst ? margin : "") + text.replaceAll("\n", `\n${margin}`));
  },
} satisfies PlainRecord;

export const filter_nl2br = {
  type: "(text: Text) => string",
  help: "With `<br />` before each line break",
  run(value: string | null | undefined): Text {
    return value === undefined || value === null ? "" : copySafeness(value, value.replace(/\r?\n/g, "<br />\n"));
  },
} satisfies PlainRecord;

export const filter_replace = {
  usage: "old, new, count",
  type: "(text: Text, old: Text | Pattern, replacement: Text, count?: number) => string",
  help: "Every `old` replaced, or the first `count`. `old` may be a regular expression",
  run(value: unknown, old: unknown, replacement: string, limit = -1): unknown {
    if (isRegExp(old)) return (value as string).replace(old, replacement);
    if (typeof old !== "string" && typeof old !== "number") return value;
    const subject = typeof value === "number" ? String(value) : value;
    if (typeof subject !== "string" && !isSafe(subject)) return value;
    const [text, wanted] = [subject.toString(), String(old)];
    if (wanted === "") return copySafeness(subject, replacement + codeUnitsOf(text).join(replacement) + replacement);
    let found = text.indexOf(wanted);
    if (limit === 0 || found < 0) return subject;
    let [result, from] = ["", 0];
    for (let count = 0; found >= 0 && (limit === -1 || count < limit); count++) {
      result += text.slice(from, found) + replacement;
      from = found + wanted.length;
      found = text.indexOf(wanted, from);
    }
    return copySafeness(subject, result + text.slice(from));
  },
} satisfies PlainRecord;

export const filter_striptags = {
  usage: "keepLines=false",
  type: "(text: Text, keepLines?: unknown) => string",
  help: "Without tags and comments, and with single spaces",
  run(value: unknown, keepsLines?: boolean): Text {
    const text = orEmpty(value)
      .replace(/<\/?[a-z][a-z0-9]*\b[^>]*>|<!--[\s\S]*?-->/gi, "")
      .trim();
    if (!keepsLines) return copySafeness(value, text.replace(/\s+/g, " "));
    const lines = text.replace(/ +/g, " ").replace(/^ | $/gm, "").replaceAll("\r\n", "\n");
    return copySafeness(value, lines.replace(/\n{3,}/g, "\n\n"));
  },
} satisfies PlainRecord;

export const filter_truncate = {
  usage: 'length=255, cutWords=false, end="..."',
  type: "(text: Text, length?: number, cutWords?: unknown, end?: Text) => string",
  help: "Cut to `length`, at a space unless `cutWords`, with `end` added",
  run(value: unknown, length?: number, cutsWords?: boolean, ending?: string | null): Text {
    const [text, limit] = [orEmpty(value), length || 255];
    if (text.length <= limit) return text;
    const space = cutsWords ? -1 : text.lastIndexOf(" ", limit);
    return copySafeness(value, text.substring(0, space < 0 ? limit : space) + (ending ?? "..."));
  },
} satisfies PlainRecord;

export const filter_wordcount = {
  type: "(text: Text) => number",
  help: "The number of words",
  run(value: unknown): number | null {
    const text = orEmpty(value);
    return (text ? text.match(/\w+/g)?.length : null) ?? null;
  },
} satisfies PlainRecord;

export const filter_urlencode = {
  type: "(value: unknown) => string",
  help: "A string percent-encoded. An object or a list of pairs as a query string",
  run(value: unknown): string {
    if (typeof value === "string") return encodeURIComponent(value);
    const pairs = (Array.isArray(value) ? value : Object.entries(value ?? {})) as [string, string][];
    return pairs.map((pair) => `${encodeURIComponent(pair[0])}=${encodeURIComponent(pair[1])}`).join("&");
  },
} satisfies PlainRecord;

const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d-]+(\.[a-z\d-]+)+$/i;

export const filter_urlize = {
  usage: "length, nofollow=false",
  type: "(text: Text, length?: number | boolean | null, nofollow?: unknown) => string",
  help: "With web and mail addresses as links",
  run(text: string, length?: number, nofollow?: boolean): string {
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
  },
} satisfies PlainRecord;

export const filter_dump = {
  usage: "indentation",
  type: "(value: unknown, indentation?: number | string) => string",
  help: "The value as `JSON.stringify` writes it",
  run(value: unknown, indentation?: string | number): string {
    return JSON.stringify(value, null, indentation);
  },
} satisfies PlainRecord;
