import { fail } from "../../core/errors/errors.ts";
import { dictGet, dictHas } from "../../core/values/dict.ts";
import { failType, isMapping, typeName } from "../../core/values/kinds.ts";
import { likeStr, Markup, type Str } from "../../core/values/markup.ts";
import { active } from "../../core/values/render.ts";
import { appendText, dissected } from "../../core/values/texts.ts";
import { findItem, getItem } from "../attributes.ts";
import { escapeText, safeHtml } from "../escape.ts";
import { convert } from "./fields.ts";
import { formatValue } from "./spec.ts";

/** A field may stand in the specification of another, and no deeper. */
const MAX_NESTING = 1;

/** The argument's name, then one `.attribute` or `[key]` at a time. */
const ARGUMENT = /[^.[!:{}]*/y;
const STEP = /\.([^.[!:{}]+)|\[([^\]]+)\]/y;
const ENDING = /(?:!(.))?(?::|(?=\}))/sy;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Fills the fields of one call of `str.format`. */
class BraceFormatter {
  readonly #args: readonly unknown[];
  readonly #named: unknown;
  readonly #escapes: boolean;
  #nextIndex = 0;
  #hasOwnIndex = false;

  constructor(args: readonly unknown[], named: unknown, escapes: boolean) {
    this.#args = args;
    this.#named = named;
    this.#escapes = escapes;
  }

  fill(format: string, nesting: number): string {
    let text = "";
    let copied = 0;
    for (let offset = 0; offset < format.length; offset++) {
      const brace = format[offset];
      if (brace !== "{" && brace !== "}") continue;
      const isDoubled = format[offset + 1] === brace;
      if (brace === "}" && !isDoubled) fail("the format has a '}' that closes nothing; write '}}' for the character");
      const [field, end] = isDoubled ? [brace, offset + 1] : this.#field(format, offset + 1, nesting);
      text = appendText(text, format.slice(copied, offset) + field);
      offset = end;
      copied = end + 1;
    }
    return text + format.slice(copied);
  }

  /** The text of the field that starts at `start`, and the offset of its closing brace. */
  #field(format: string, start: number, nesting: number): [text: string, end: number] {
    if (nesting > MAX_NESTING) fail("the fields of the format are nested too deeply");
    const name = matchAt(ARGUMENT, format, start)?.[0] as string;
    let value = this.#argument(name);
    let offset = start + name.length;
    for (let step = matchAt(STEP, format, offset); step; step = matchAt(STEP, format, offset)) {
      const [whole, attribute, key = ""] = step;
      value = partOf(value, attribute ?? (/^\d+$/.test(key) ? Number(key) : key));
      offset += dissected(whole).length;
    }
    const [ending, conversion] = matchAt(ENDING, format, offset) ?? failField();
    if (conversion) value = convert(value, conversion);
    const end = closingBrace(format, offset + ending.length);
    const spec = format.slice(offset + ending.length, end);
    return [this.#show(value, spec.includes("{") ? this.fill(spec, nesting + 1) : spec), end];
  }

  #argument(name: string): unknown {
    if (/\D/.test(name)) {
      const named = this.#named;
      if (!isMapping(named)) failType(`a dict for '{${name}}'`, named);
      return dictHas(named, name) ? dictGet(named, name) : fail(`the format needs the argument '${name}'`);
    }
    const index = name === "" ? this.#nextIndex++ : Number(name);
    this.#hasOwnIndex ||= name !== "";
    if (this.#hasOwnIndex && this.#nextIndex > 0) fail("a format cannot mix '{}' with numbered fields");
    return index < this.#args.length ? this.#args[index] : fail(`the format needs an argument at position ${index}`);
  }

  #show(value: unknown, spec: string): string {
    if (!this.#escapes) return formatValue(value, spec);
    const html = safeHtml(value);
    if (html === undefined) return escapeText(formatValue(value, spec));
    return spec === "" ? html : fail(`the format '${spec}' could break the HTML of a safe value`);
  }
}

function failField(): never {
  fail("a field of the format is malformed or never closed; write '{{' for the character");
}

function closingBrace(format: string, start: number): number {
  let depth = 1;
  for (let offset = start; offset < format.length; offset++) {
    if (format[offset] === "{") depth++;
    else if (format[offset] === "}" && --depth === 0) return offset;
  }
  failField();
}

/** As in Jinja2, a missing part is undefined in a sandbox and an error elsewhere. */
function partOf(owner: unknown, key: string | number): unknown {
  const part = active.runtime.guard ? getItem(owner, key) : findItem(owner, key);
  return part === undefined ? fail(`the format asks for '${key}', which the ${typeName(owner)} does not have`) : part;
}

/** Python's `template.format(*args, **named)`. A safe template escapes its fields and gives safe text. */
export function braceFormat(template: Str, args: readonly unknown[], named: unknown): Str {
  return likeStr(template, new BraceFormatter(args, named, template instanceof Markup).fill(template.toString(), 0));
}
