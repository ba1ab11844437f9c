import { fail } from "../../../core/errors/errors.ts";
import { unicodePattern } from "../../../python/strings/unicode.ts";
import { repr } from "../../../python/text.ts";

/** The escapes that mean the same in patterns and replacements. `\b` is an anchor outside a class. */
const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const OCTAL = /0[0-7]{0,2}|[0-7]{3}/y;

export const GROUP_NUMBER = /[1-9]\d?/y;
export const GROUP_NAME = unicodePattern("^[\\p{XID_Start}_]\\p{XID_Continue}*$");

/** A place in the text of a pattern or a replacement. */
export class Scanner {
  readonly #what: string;
  readonly #source: string;
  #offset = 0;

  constructor(what: "pattern" | "replacement", source: string) {
    this.#what = what;
    this.#source = source;
  }

  get isDone(): boolean {
    return this.#offset >= this.#source.length;
  }

  sees(text: string): boolean {
    return this.#source.startsWith(text, this.#offset);
  }

  skip(text: string): boolean {
    if (!this.sees(text)) return false;
    this.#offset += text.length;
    return true;
  }

  /** Moves past a match of a sticky expression, if there is one here. */
  take(expected: RegExp): RegExpExecArray | null {
    expected.lastIndex = this.#offset;
    const match = expected.exec(this.#source);
    if (match) this.#offset = expected.lastIndex;
    return match;
  }

  character(): string {
    const char = String.fromCodePoint(this.#source.codePointAt(this.#offset) ?? this.fail("it ends too early"));
    this.#offset += char.length;
    return char;
  }

  /** After a backslash: the code of an octal escape, where the digits cannot be a group's number. */
  octal(digits = OCTAL): number | undefined {
    const match = this.take(digits);
    if (!match) return undefined;
    const code = Number.parseInt(match[0], 8);
    return code <= 0o377 ? code : this.fail(`the octal escape \\${match[0]} is above \\377`);
  }

  /** After a backslash: the code of a control character, or of a sign that stands for itself. */
  escaped(): number {
    const char = this.character();
    if (!/[a-z\d]/i.test(char)) return char.codePointAt(0) as number;
    return CONTROLS[char] ?? this.fail(`\\${char} is not a valid escape`);
  }

  fail(reason: string): never {
    fail(`bad ${this.#what} ${excerpt(this.#source)} at position ${this.#offset}: ${reason}`);
  }

  refuse(feature: string): never {
    refusePattern(this.#source, feature);
  }
}

function excerpt(source: string): string {
  return repr(source.length > 200 ? `${source.slice(0, 200)}…` : source);
}

/** For what is valid in Python and would mean something else in JavaScript. */
export function refusePattern(source: string, feature: string): never {
  fail(`the pattern ${excerpt(source)} is not supported: JavaScript cannot express ${feature}`);
}
