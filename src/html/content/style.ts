import { fail } from "../../core/errors/errors.ts";
import { decode, replaceChars } from "./entities.ts";

/** Where in CSS some text has ended. */
export interface Style {
  readonly kind: "style";
  /** `start` is where a rule or a declaration may begin, and `url` an address without quotes. */
  readonly mode: "start" | "code" | "'" | '"' | "/*" | "url";
  /** What the next character may go on with: the start of `url(`, or one of `/ \ *`. */
  readonly tail: string;
}

export const STYLE: Style = { kind: "style", mode: "start", tail: "" };

export function advanceStyle({ mode, tail }: Style, text: string): Style {
  for (const char of text) {
    const last = tail + char.toLowerCase();
    const isCode = mode === "start" || mode === "code";
    tail = (isCode && ("url".startsWith(last) || char === "/")) || (mode === "/*" && char === "*") ? char : "";
    if (tail && "url".startsWith(last)) tail = last;
    if (mode === "/*") mode = last === "*/" ? "code" : mode;
    else if (last.startsWith("\\")) continue;
    else if (char === "\\") tail = char;
    else if (mode === "'" || mode === '"') mode = char === mode || char === "\n" ? "code" : mode;
    else if (char === "'" || char === '"') mode = char;
    else if (mode === "url") mode = char === ")" ? "code" : mode;
    else if (last === "url(") mode = "url";
    else if (last === "/*") mode = last;
    else if (/\S/.test(char)) mode = /[;{}]/.test(char) ? "start" : "code";
  }
  return { kind: "style", mode, tail };
}

export function cssEscape(char: string): string {
  return `\\${char.charCodeAt(0).toString(16)} `;
}

const SPECIAL = {
  "'": /['\\\n\r\f]/g,
  '"': /["\\\n\r\f]/g,
  "/*": /\*(?=\/|$)|^\//g,
  url: /["'()\\\0- \x7f]/g,
};

/** Whether text closes each string and bracket that it opens, and holds nothing that ends a value or runs code. */
function isWhole(text: string, allowsSeveral: boolean): boolean {
  if (/\\|expression\s*\(|script:/i.test(text)) return false;
  const bare = text.replace(/(?<![\w-])url\([^\s"'()[\]{}*]*\)|"[^"\n\r\f()]*"|'[^'\n\r\f()]*'/gi, "0");
  if (/["'@[\]{}]|\/\*|^\*|\/$/.test(bare) || (!allowsSeveral && bare.includes(";"))) return false;
  let depth = 0;
  for (const [bracket] of bare.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** Keeps data within its value, string or comment. Where an attribute's declaration starts, it may be several. */
export function escapeStyle({ mode, tail }: Style, html: string, decodes: boolean): string {
  if (tail === "\\") fail("a value cannot follow a backslash in a style");
  if (mode !== "start" && mode !== "code") return replaceChars(html, SPECIAL[mode], decodes, cssEscape);
  const text = decodes ? decode(html) : html;
  if (isWhole(text, mode === "start" && decodes)) return html;
  if (mode === "start" && text.includes("{") && text.trimEnd().endsWith("}")) {
    fail("data cannot be the rules of a style sheet; mark it as safe if you trust it");
  }
  return text.replace(/["&'()*/:;<>@[\\\]{}]/g, cssEscape);
}
