import { isHashable } from "../../../core/values/dict.ts";
import { float } from "../../../core/values/numbers.ts";
import { decodeString, floatValue, integerValue } from "../../../languages/jinja/syntax/literals.ts";
import { MAX_DEPTH } from "../../data/limits.ts";
import { type Entry, mappingOf } from "../../data/mappings.ts";

const TOKEN = /#.*|[ru]?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|[\d.][\d._]*[eE][+-]\w+|[\w.]+|\S/g;
const INTEGER = /^(?:0+|[1-9](?:_?\d)*|0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+)$/i;
const FLOAT = /^(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)$/i;
const STRING = /^([ru]?)["'](.*)["']$/s;
const WORDS = new Map([
  ["True", true],
  ["False", false],
  ["None", null],
]);

const NO_LITERAL = Symbol("no literal");

function giveUp(): never {
  throw NO_LITERAL;
}

/** A value of an INI inventory: the Python literal that it spells, or else its text. */
export function literalOrText(text: string): unknown {
  try {
    return new LiteralReader(text).sequence(undefined, 0);
  } catch (error) {
    if (error !== NO_LITERAL) throw error;
    return text;
  }
}

class LiteralReader {
  /** The next one is last. */
  readonly #tokens: string[];

  constructor(text: string) {
    this.#tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#")).reverse();
  }

  /** One value, or a tuple, which Ansible makes a list. `closer` is `undefined` for the end of the text. */
  sequence(closer: ")" | undefined, depth: number): unknown {
    if (closer && this.#skip(closer)) return [];
    const first = this.#value(depth);
    if (this.#skip(closer)) return first;
    return this.#skip(",") ? [first, ...this.#items(closer, () => this.#value(depth))] : giveUp();
  }

  #value(depth: number): unknown {
    if (depth > MAX_DEPTH) giveUp();
    const token = this.#tokens.pop() ?? giveUp();
    if (token === "(") return this.sequence(")", depth + 1);
    if (token === "[") return this.#items("]", () => this.#value(depth + 1));
    if (token === "{") return mappingOf(this.#items("}", () => this.#entry(depth + 1)));
    if (token === "-" || token === "+") return numberOf(this.#tokens.pop() ?? "", token === "-");
    if (WORDS.has(token)) return WORDS.get(token);
    if (!STRING.test(token)) return numberOf(token, false);
    let text = stringOf(token);
    while (STRING.test(this.#tokens.at(-1) ?? "")) text += stringOf(this.#tokens.pop() ?? "");
    return text;
  }

  #entry(depth: number): Entry {
    const key = this.#value(depth);
    return isHashable(key) && this.#skip(":") ? [key, this.#value(depth)] : giveUp();
  }

  #items<T>(closer: string | undefined, readItem: () => T): T[] {
    const items: T[] = [];
    while (!this.#skip(closer)) {
      items.push(readItem());
      if (!this.#skip(",") && this.#tokens.at(-1) !== closer) giveUp();
    }
    return items;
  }

  #skip(token: string | undefined): boolean {
    const isNext = this.#tokens.at(-1) === token;
    if (isNext) this.#tokens.pop();
    return isNext;
  }
}

function numberOf(token: string, isNegative: boolean): unknown {
  if (FLOAT.test(token)) return float(isNegative ? -floatValue(token) : floatValue(token));
  const size = INTEGER.test(token) ? integerValue(token) : giveUp();
  return isNegative && size !== 0 ? -size : size;
}

function stringOf(token: string): string {
  const [, prefix, body = ""] = STRING.exec(token) ?? [];
  return prefix === "r" ? body : decodeString(body, giveUp);
}
