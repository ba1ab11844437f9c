import { parse, TomlDate, TomlError } from "smol-toml";
import { float, int } from "../values/numbers.ts";
import { parseTimestamp } from "./dates.ts";
import { DataError, type DataText, failAt } from "./errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "./limits.ts";
import { mappingOf } from "./mappings.ts";

/** Python's `tomllib.loads`, except that a time of day without a date is its text. */
export function parseToml(text: string, filename?: string): unknown {
  const source = { text, filename };
  // Faults are found in the text as written, so that their columns are right.
  const table = parseTable(source);
  const marked = markDigitKeys(text);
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

/** Goes before a key of digits, which the library's objects would move to the front. No decoded text holds it. */
const MARK = "\ud800";
const TOKEN = /#.*|"""(?:\\[\s\S]|[^\\])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|[\w-]+|[[\]{}=,\n]/g;

/** Needs a valid document. */
function markDigitKeys(text: string): string {
  const open: string[] = [];
  let isInKey = true;
  return text.replace(TOKEN, (token) => {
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
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof TomlDate) return convertDate(value);
  // The library bounds brackets, but not dotted keys.
  if (depth >= MAX_DEPTH) throw new DataError(`${source.filename ?? "TOML"}: ${TOO_DEEP}`);
  if (Array.isArray(value)) return value.map((item) => convert(item, source, depth + 1));
  const unmarked = (key: string): string => (/^\ud800\d/.test(key) ? key.slice(1) : key);
  return mappingOf(Object.entries(value).map(([key, item]) => [unmarked(key), convert(item, source, depth + 1)]));
}

function convertDate(date: TomlDate): unknown {
  const text = date.toISOString();
  return date.isTime() ? `${text}000`.replace(".000000", "") : parseTimestamp(text);
}
