import { parse, TomlDate, TomlError } from "smol-toml";
import { DataError } from "../../core/errors/data-error.ts";
import { float, int } from "../../core/values/numbers.ts";
import { parseTimestamp } from "./dates.ts";
import { type DataText, failAt } from "./errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "./limits.ts";
import { mappingOf } from "./mappings.ts";

/** Python's `tomllib.loads`, except that a time of day without a date is its text. */
export function parseToml(text: string, filename?: string): unknown {
  const source = { text, filename };
  // Faults are found in the text as written, so that their columns are right.
  const table = parseTable(source);
  const marked = markFragileParts(text);
  return convert(marked === text ? table : parseTable({ text: marked, filename }), source, 0);
}

function parseTable(source: DataText): unknown {
  try {
    return parse(source.text, { integersAsBigInt: true, maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const lineStart = source.text.split("\n", error.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const cause = error.message.replace(/^Invalid TOML document: |\n.*/gs, "");
    failAt(source, lineStart + error.column - 1, cause.includes("nested") ? TOO_DEEP : cause);
  }
}

/**
 * Goes before a key of digits, which the library's objects would move to the front, and before a time with a fraction,
 * which its dates would cut to the millisecond. No decoded text holds it.
 */
const MARK = "\ud800";
const MARKED = /^\ud800\d/;
const COMMENT_OR_STRING = /#.*|"""(?:\\[\s\S]|[^\\])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'/;
const FINE_TIME = /(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d\.\d+(?:Z|[-+]\d\d:\d\d)?/;
const TOKEN = new RegExp(`${COMMENT_OR_STRING.source}|(${FINE_TIME.source})|[\\w-]+|[[\\]{}=,\\n]`, "gi");

/** Needs a valid document. */
function markFragileParts(text: string): string {
  const open: string[] = [];
  let isInKey = true;
  return text.replace(TOKEN, (token, time) => {
    if (time) return `'${MARK}${token.toUpperCase()}'`;
    if (token === "=") isInKey = false;
    else if (token === "{" || (token === "[" && !isInKey)) {
      open.push(token);
      isInKey = token === "{";
    } else if (token === "}" || token === "]") isInKey = open.pop() === undefined;
    else if (token === ",") isInKey = open.at(-1) === "{";
    else if (token === "\n") isInKey ||= open.length === 0;
    else if (isInKey) return token.replace(/^["']?(\d+)["']?$/, `'${MARK}$1'`);
    return token;
  });
}

function convert(value: unknown, source: DataText, depth: number): unknown {
  if (typeof value === "bigint") return int(value);
  if (typeof value === "number") return float(value);
  if (typeof value === "string" && MARKED.test(value)) return convertDate(value.slice(1));
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof TomlDate) return convertDate(value.toISOString());
  // The library bounds brackets, but not dotted keys.
  if (depth >= MAX_DEPTH) throw new DataError(`${source.filename ?? "TOML"}: ${TOO_DEEP}`);
  if (Array.isArray(value)) return value.map((item) => convert(item, source, depth + 1));
  const unmarked = (key: string): string => (MARKED.test(key) ? key.slice(1) : key);
  return mappingOf(Object.entries(value).map(([key, item]) => [unmarked(key), convert(item, source, depth + 1)]));
}

function convertDate(text: string): unknown {
  const isTimeOfDay = text[2] === ":";
  return isTimeOfDay ? text.padEnd(15, "0").slice(0, 15).replace(".000000", "") : parseTimestamp(text);
}
