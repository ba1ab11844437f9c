import { type DataText, failAt, MAX_DEPTH, TOO_DEEP } from "../core/errors/data-text.ts";
import { type Entry, mappingOf } from "../core/values/mapping-of.ts";
import { float, int } from "../core/values/numbers.ts";
import { unicodePattern } from "./strings/unicode.ts";

/**
 * Finds all that `JSON.parse` could get wrong: a number that may be a whole float, a big integer or `-0`, and a key
 * that may be integer-like or `__proto__`. A match inside a string only costs time.
 */
const NEEDS_CARE =
  /(?:^|[:,[])\s*(?:-0|-?(?:\d+\.0+|[\d.]+[eE][+-]?\d+|[\d.]{16,}))\s*(?:[,\]}]|$)|"(?:\d+|__proto__)"\s*:|\\u00[35-7]/;

/**
 * Reads JSON as Python's `json.loads` does, for use as a template's data: `1.0` stays a float, and big integers and
 * the order of keys survive. An object with a key such as `"2"` becomes a `Map`.
 *
 * @example
 * renderString("{{ data }}", { data: parseJson('{"b": 1.0, "2": 2}') }); // {'b': 1.0, '2': 2}
 */
export function parseJson(text: string): unknown {
  if (typeof text !== "string") throw new TypeError("parseJson takes a string");
  return parseJsonFile(text.startsWith("\ufeff") ? text.slice(1) : text);
}

/** `parseJson` with errors that name a file, in which the text starts at `firstLine`. */
export function parseJsonFile(text: string, filename?: string, firstLine?: number): unknown {
  if (!NEEDS_CARE.test(text)) {
    try {
      const value: unknown = JSON.parse(text);
      if (text.length <= 2 * MAX_DEPTH || isWithinDepth(value, MAX_DEPTH)) return value;
    } catch {
      // The reader below takes `NaN` and `Infinity`, and says where any other fault lies.
    }
  }
  return new JsonReader({ text, filename, firstLine }).document();
}

function isWithinDepth(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return depth > 0 && parts.every((part) => isWithinDepth(part, depth - 1));
}

const SPACE = /[ \t\n\r]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const VISIBLE_START = /* @__PURE__ */ unicodePattern("^(?:\\w+|[^\\p{C}\\p{Z}])");
const WORD = /true|false|null|NaN|-?Infinity/y;
const PLAIN_TEXT = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class JsonReader {
  readonly #source: DataText;
  readonly #text: string;
  #offset = 0;

  constructor(source: DataText) {
    this.#source = source;
    this.#text = source.text;
  }

  document(): unknown {
    const value = this.#value(0);
    const next = this.#peek();
    if (next === "{" || next === "[") this.#fail("a second value starts here; is this JSON Lines?");
    return next === undefined ? value : this.#unexpected("the end of the data");
  }

  #value(depth: number): unknown {
    switch (this.#peek()) {
      case '"':
        return this.#string();
      case "[":
        return this.#items("]", depth, () => this.#value(depth + 1));
      case "{":
        return mappingOf(this.#items("}", depth, () => this.#entry(depth + 1)));
      default:
        return this.#literal();
    }
  }

  #items<T>(closer: string, depth: number, readItem: () => T): T[] {
    if (depth >= MAX_DEPTH) this.#fail(TOO_DEEP);
    this.#offset++;
    const items: T[] = [];
    if (this.#skip(closer)) return items;
    do {
      if (this.#peek() === closer) this.#fail(`JSON allows no comma before '${closer}'`);
      items.push(readItem());
    } while (this.#skip(","));
    return this.#skip(closer) ? items : this.#unexpected(`',' or '${closer}'`);
  }

  #entry(depth: number): Entry {
    const key = this.#peek() === '"' ? this.#string() : this.#unexpected("a key in double quotes");
    return this.#skip(":") ? [key, this.#value(depth)] : this.#unexpected("':'");
  }

  #string(): string {
    const start = this.#offset++;
    const plain = this.#match(PLAIN_TEXT);
    while (this.#match(ESCAPE)) this.#match(PLAIN_TEXT);
    const next = this.#text[this.#offset];
    if (next === "\\") this.#fail(String.raw`this is no escape of JSON; write a backslash as \\`);
    if (next === undefined || next === "\n" || next === "\r") failAt(this.#source, start, "the string is not closed");
    if (next !== '"') this.#fail("a tab or other control character in a string must be escaped");
    this.#offset++;
    return this.#offset - start === plain.length + 2 ? plain : JSON.parse(this.#text.slice(start, this.#offset));
  }

  #literal(): unknown {
    const number = this.#match(NUMBER);
    if (/[.eE]/.test(number)) return float(Number(number));
    if (number) return number.length < 16 ? Number(number) + 0 : int(BigInt(number));
    const word = this.#match(WORD) || this.#unexpected("a value");
    return /^[tfn]/.test(word) ? JSON.parse(word) : Number(word);
  }

  #match(pattern: RegExp): string {
    const start = this.#offset;
    pattern.lastIndex = start;
    if (pattern.test(this.#text)) this.#offset = pattern.lastIndex;
    return this.#text.slice(start, this.#offset);
  }

  /** The next character that is not white space. */
  #peek(): string | undefined {
    if (this.#text.charCodeAt(this.#offset) <= 0x20) this.#match(SPACE);
    return this.#text[this.#offset];
  }

  #skip(char: string): boolean {
    const isThere = this.#peek() === char;
    if (isThere) this.#offset++;
    return isThere;
  }

  #unexpected(expected: string): never {
    const rest = this.#text.slice(this.#offset, this.#offset + 20);
    if (/^(\/[/*]|#)/.test(rest)) this.#fail("JSON allows no comments");
    if (/^['‘’“”„]/.test(rest)) this.#fail(`JSON strings need straight double quotes ("), not ${rest[0]}`);
    this.#fail(`expected ${expected}, found ${describeStart(rest)}`);
  }

  #fail(cause: string): never {
    failAt(this.#source, this.#offset, cause);
  }
}

function describeStart(text: string): string {
  if (text === "") return "the end of the data";
  const visible = VISIBLE_START().exec(text)?.[0];
  return visible ? `'${visible}'` : `U+${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}
