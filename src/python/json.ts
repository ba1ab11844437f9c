import { fail, SecurityError } from "../core/errors/errors.ts";
import { isDate, isMap } from "../core/errors/realms.ts";
import { sortWith, walked } from "../core/values/collections.ts";
import { dictKeys } from "../core/values/dict.ts";
import { unpack } from "../core/values/iteration.ts";
import { failType, isMapping, type Mapping, typeName } from "../core/values/kinds.ts";
import { isStr } from "../core/values/markup.ts";
import { isNumeric } from "../core/values/numbers.ts";
import { active } from "../core/values/render.ts";
import { joinText, replaceChars, scanned } from "../core/values/texts.ts";
import { requireDefined } from "../core/values/undefined.ts";
import { textArgument } from "./arguments.ts";
import { compare } from "./comparison.ts";
import { isoText, WrittenDate } from "./datetime.ts";
import { indentation } from "./indentation.ts";
import { repr } from "./text.ts";

/** The options of Python's `json.dumps`, with its defaults. `indent` and `separators` may be any template value. */
export interface JsonOptions {
  /** A number of spaces or a string. With `null`, all is on one line. */
  readonly indent?: unknown;
  /** What follows an item, and what follows a key. */
  readonly separators?: unknown;
  readonly sortKeys?: boolean | undefined;
  readonly ensureAscii?: boolean | undefined;
}

/** Python's `json.dumps`. */
export function dumpJson(value: unknown, options: JsonOptions = {}): string {
  const writer = new JsonWriter(options);
  return writer.write(value, writer.indent === null ? "" : "\n");
}

const NOT_PLAIN_ASCII = /["\\]|[^ -~]/g;
const NOT_PLAIN = /["\\]|[^ -\uffff]/g;

export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function escapeChar(char: string): string {
  return char > "~" ? unicodeEscape(char) : JSON.stringify(char).slice(1, -1);
}

/** The JSON of None, a bool or a number. */
function scalarJson(value: unknown): string | undefined {
  if (value === null || typeof value === "boolean") return `${value}`;
  if (typeof value === "number" && (!Number.isFinite(value) || (value | 0) === value)) return `${value}`;
  return isNumeric(value) ? repr(value) : undefined;
}

/** A template that may not call an object's `toJSON` does not get its result by a filter either. */
function ownJson(object: { toJSON(): unknown }): unknown {
  const { guard } = active.runtime;
  if (guard && !isDate(object)) {
    const { toJSON } = object;
    const isSafe = isMapping(object) || guard.attribute(object, "toJSON", toJSON) === toJSON;
    if (!isSafe) throw new SecurityError(`access to attribute 'toJSON' of '${typeName(object)}' object is unsafe.`);
    guard.call(toJSON);
  }
  return object.toJSON();
}

class JsonWriter {
  readonly indent: string | null;
  readonly #comma: string;
  readonly #colon: string;
  readonly #sortKeys: boolean;
  readonly #special: RegExp;
  /** The objects being written around the current value. */
  readonly #open: unknown[] = [];

  constructor({ indent = null, separators = null, sortKeys = false, ensureAscii = true }: JsonOptions) {
    const [comma, colon] = separators === null ? [indent === null ? ", " : ",", ": "] : unpack(separators, 2);
    this.indent = indent === null ? null : indentation(indent);
    this.#comma = textArgument(comma);
    this.#colon = textArgument(colon);
    this.#sortKeys = sortKeys;
    this.#special = ensureAscii ? NOT_PLAIN_ASCII : NOT_PLAIN;
  }

  /** `margin` starts a line at the value's depth, and is empty where all is on one line. */
  write(value: unknown, margin: string): string {
    if (isStr(value)) return this.#quote(value.toString());
    const scalar = scalarJson(value);
    if (scalar !== undefined) return scalar;
    if (this.#open.includes(value)) fail("a value that contains itself cannot be written as JSON");
    this.#open.push(value);
    const text = this.#compound(value, margin);
    this.#open.pop();
    return text;
  }

  #quote(text: string): string {
    return `"${scanned(text).search(this.#special) < 0 ? text : replaceChars(text, this.#special, escapeChar)}"`;
  }

  #compound(value: unknown, margin: string): string {
    const inner = margin + (this.indent ?? "");
    let body: string;
    if (Array.isArray(value)) {
      body = joinText(value, this.#comma + inner, (item) => this.write(item, inner));
      return body === "" ? "[]" : `[${inner}${body}${margin}]`;
    }
    if (typeof (value as Date | undefined)?.toJSON === "function") {
      return value instanceof WrittenDate ? `"${isoText(value, "T")}"` : this.write(ownJson(value as Date), margin);
    }
    if (!isMapping(value)) {
      requireDefined(value);
      fail(`a '${typeName(value)}' object cannot be written as JSON`);
    }
    body = this.#members(value, inner);
    return body === "" ? "{}" : `{${inner}${body}${margin}}`;
  }

  #members(dict: Mapping, margin: string): string {
    const isKeyed = isMap(dict);
    const keys = isKeyed ? dictKeys(dict) : walked(Object.keys(dict)).filter((key) => dict[key] !== undefined);
    if (this.#sortKeys) sortWith(keys, compare);
    return joinText(keys, this.#comma + margin, (key) => {
      const name = isStr(key) ? key.toString() : (scalarJson(key) ?? failType("a string or a number as a key", key));
      return this.#quote(name) + this.#colon + this.write(isKeyed ? dict.get(key) : dict[name], margin);
    });
  }
}
