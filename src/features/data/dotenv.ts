import type { Mapping } from "../../core/values/kinds.ts";
import { type DataText, failAt } from "./errors.ts";
import { mappingOf } from "./mappings.ts";

const SKIPPED = /\s+|#[^\n]*/y;
const NAME = /(?:export[ \t]+)?([^\s=#'"]+)[ \t]*=/y;
const OPENING_QUOTE = /[ \t]*(["'])/y;
const REST_OF_LINE = /[^\n]*/y;
const ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The `NAME=value` lines of a `.env` file. Every value is text, in which `$` means nothing. */
export function parseDotenv(text: string, filename?: string): Mapping {
  const source = { text, filename };
  const entries: [string, string][] = [];
  let offset = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    offset += match?.[0].length ?? 0;
    return match;
  };

  while (offset < text.length) {
    if (take(SKIPPED)) continue;
    const name = take(NAME)?.[1] ?? failAt(source, offset, "expected NAME=value");
    const quote = take(OPENING_QUOTE)?.[1];
    const start = offset;
    if (quote) offset = closingQuote(source, start - 1) + 1;
    const end = offset;
    const [rest = ""] = take(REST_OF_LINE)?.[0].split(quote ? "#" : /\s#/, 1) ?? [];
    if (quote && rest.trim() !== "") failAt(source, end, "only a comment may follow the closing quote");
    entries.push([name, quote ? unescaped(text.slice(start, end - 1), quote) : rest.trim()]);
  }
  return mappingOf(entries);
}

function closingQuote(source: DataText, opening: number): number {
  const { text } = source;
  for (let offset = opening + 1; offset < text.length; offset += text[offset] === "\\" ? 2 : 1) {
    if (text[offset] === text[opening]) return offset;
  }
  failAt(source, opening, "the quote is not closed");
}

function unescaped(text: string, quote: string): string {
  return text.replace(quote === '"' ? /\\([\\'"abfnrtv])/g : /\\([\\'])/g, (_, char: string) => ESCAPES[char] ?? char);
}
