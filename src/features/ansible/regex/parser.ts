import { GROUP_NAME, GROUP_NUMBER, Scanner } from "./scanner.ts";
import type { Anchor, Category, CharSet, CodeRange, Flags, Node, ParsedPattern } from "./tree.ts";

const FLAG_NAMES: Readonly<Record<string, keyof Flags>> = {
  a: "ascii",
  i: "ignoreCase",
  m: "multiline",
  s: "dotAll",
  x: "verbose",
};

const MAX_DEPTH = 100;
const COMMENTS = /(?:\(\?#(?:[^\\)]|\\.)*\))+/sy;
const VERBOSE_FILLER = /(?:[ \t-\r]|#(?:[^\\\n]|\\.)*|\(\?#(?:[^\\)]|\\.)*\))+/sy;
const QUANTIFIER = /[*+?]|\{(?:(\d+)|(\d*),(\d*))\}/y;

/** Reads a pattern in the syntax of Python 3.11's `re`. */
export function parsePattern(source: string, flags: Flags): ParsedPattern {
  return new Parser(source, flags).pattern();
}

function setOf(member: Category | number, flags: Flags, negated = false): CharSet {
  return { kind: "set", negated, members: [typeof member === "number" ? [member, member] : member], flags };
}

function boundsOf([sign, exactly, low, high]: RegExpExecArray): [min: number, max: number] {
  if (sign.length === 1) return [sign === "+" ? 1 : 0, sign === "?" ? 1 : Infinity];
  return [Number(exactly ?? low), Number(exactly ?? (high || Infinity))];
}

class Parser {
  readonly #scanner: Scanner;
  readonly #groupNumbers = new Map<string, number>();
  readonly #closedGroups = new Map<number, Node>();
  #groupCount = 0;
  #depth = 0;
  #flags: Flags;

  constructor(source: string, flags: Flags) {
    this.#scanner = new Scanner("pattern", source);
    this.#flags = flags;
  }

  pattern(): ParsedPattern {
    for (;;) {
      this.#skipFiller();
      const letters = this.#scanner.take(/\(\?([aimsux]+)\)/y)?.[1];
      if (letters === undefined) break;
      this.#setFlags(letters, true);
    }
    const root = this.#choice();
    if (!this.#scanner.isDone) this.#scanner.fail("a ')' closes no group");
    return { root, flags: this.#flags, groupCount: this.#groupCount, groupNumbers: this.#groupNumbers };
  }

  #setFlags(letters: string, isOn: boolean): void {
    if (letters.includes("a") && letters.includes("u")) this.#scanner.fail("the flags 'a' and 'u' exclude each other");
    for (const letter of letters) {
      this.#flags = { ...this.#flags, [FLAG_NAMES[letter] ?? "ascii"]: isOn && letter !== "u" };
    }
  }

  #skipFiller(): void {
    this.#scanner.take(this.#flags.verbose ? VERBOSE_FILLER : COMMENTS);
  }

  #choice(): Node {
    const parts = [this.#sequence()];
    while (this.#scanner.skip("|")) parts.push(this.#sequence());
    return { kind: "choice", parts };
  }

  #sequence(): Node {
    const scanner = this.#scanner;
    const parts: Node[] = [];
    for (this.#skipFiller(); !(scanner.isDone || scanner.sees("|") || scanner.sees(")")); this.#skipFiller()) {
      if (scanner.take(QUANTIFIER)) scanner.fail("there is nothing to repeat");
      const atom = this.#atom();
      parts.push(atom.kind === "anchor" ? atom : this.#repeated(atom));
    }
    return { kind: "sequence", parts };
  }

  #repeated(body: Node): Node {
    this.#skipFiller();
    const quantifier = this.#scanner.take(QUANTIFIER);
    if (!quantifier) return body;
    const [min, max] = boundsOf(quantifier);
    if (min > max) this.#scanner.fail("the least count of a repeat is above its greatest");
    if (Math.max(min, max === Infinity ? 0 : max) >= 2 ** 31) this.#scanner.fail("the count of a repeat is too large");
    const lazy = this.#scanner.skip("?");
    if (lazy || !this.#scanner.skip("+")) return { kind: "repeat", body, min, max, lazy };
    // Python gives back neither a round of a possessive repeat nor a part of one.
    const round: Node = body.kind === "set" ? body : { kind: "atomic", body };
    return { kind: "atomic", body: { kind: "repeat", body: round, min, max, lazy } };
  }

  #atom(): Node {
    const flags = this.#flags;
    const char = this.#scanner.character();
    switch (char) {
      case "(":
        return this.#group();
      case "[":
        return this.#bracketed();
      case "\\":
        return this.#escape();
      case ".":
        return flags.dotAll ? { kind: "set", negated: true, members: [], flags } : setOf(10, flags, true);
      case "^":
      case "$":
        return { kind: "anchor", at: char, flags };
      default:
        return setOf(char.codePointAt(0) as number, flags);
    }
  }

  #escape(): Node {
    const flags = this.#flags;
    const anchor = this.#scanner.take(/[AZbB]/y);
    if (anchor) return { kind: "anchor", at: anchor[0] as Anchor["at"], flags };
    const code = this.#scanner.octal();
    if (code !== undefined) return setOf(code, flags);
    const digits = this.#scanner.take(GROUP_NUMBER);
    return digits ? this.#reference(Number(digits[0]), digits[0]) : setOf(this.#escapedMember(), flags);
  }

  #escapedMember(): Category | number {
    const scanner = this.#scanner;
    const category = scanner.take(/[dsw]/iy);
    if (category) return category[0] as Category;
    if (scanner.sees("N{")) scanner.refuse("a character by its name");
    const hex = scanner.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/y);
    return hex ? Number.parseInt(hex[0].slice(1), 16) : (scanner.octal(/[0-7]{1,3}/y) ?? scanner.escaped());
  }

  #reference(number: number | undefined, label: string): Node {
    const target = this.#closedGroups.get(number ?? 0);
    if (!number || !target) return this.#scanner.fail(`no group '${label}' ends before the reference to it`);
    return { kind: "reference", number, target, flags: this.#flags };
  }

  #bracketed(): Node {
    const negated = this.#scanner.skip("^");
    const members = [this.#memberOrRange()];
    while (!this.#scanner.skip("]")) members.push(this.#memberOrRange());
    return { kind: "set", negated, members, flags: this.#flags };
  }

  #memberOrRange(): Category | CodeRange {
    const low = this.#member();
    if (!this.#scanner.take(/-(?!\])/y)) return typeof low === "number" ? [low, low] : low;
    const high = this.#member();
    if (typeof low === "number" && typeof high === "number" && low <= high) return [low, high];
    return this.#scanner.fail("a range must go from a lower character to a higher one");
  }

  #member(): Category | number {
    if (this.#scanner.isDone) this.#scanner.fail("a '[' is not closed");
    return this.#scanner.skip("\\") ? this.#escapedMember() : (this.#scanner.character().codePointAt(0) as number);
  }

  #group(): Node {
    const scanner = this.#scanner;
    if (!scanner.skip("?")) return this.#capture();
    const name = scanner.take(/P<([^>]*)>/y)?.[1];
    if (name !== undefined) return this.#capture(name);
    const referred = scanner.take(/P=([^)]*)\)/y)?.[1];
    if (referred !== undefined) return this.#reference(this.#groupNumbers.get(referred), referred);
    const look = scanner.take(/<?[=!]/y)?.[0];
    if (look) return { kind: "look", behind: look.startsWith("<"), negated: look.endsWith("!"), body: this.#body() };
    if (scanner.skip(">")) return { kind: "atomic", body: this.#body() };
    if (scanner.sees("(")) scanner.refuse("a conditional group");
    if (scanner.sees("<")) scanner.fail("Python writes a named group as (?P<name>...)");
    if (scanner.take(/[aimsux]+\)/y)) scanner.fail("flags for the whole pattern must come at its start");
    return this.#flagged();
  }

  #flagged(): Node {
    const outer = this.#flags;
    const [, on = "", off = ""] =
      this.#scanner.take(/([aimsux]*)(?:-([imsx]+))?:/y) ?? this.#scanner.fail("'(?' starts no known kind of group");
    this.#setFlags(on, true);
    this.#setFlags(off, false);
    const body = this.#body();
    this.#flags = outer;
    return body;
  }

  #capture(name?: string): Node {
    const number = ++this.#groupCount;
    if (name !== undefined) {
      if (!GROUP_NAME().test(name)) this.#scanner.fail(`'${name}' cannot be the name of a group`);
      if (this.#groupNumbers.has(name)) this.#scanner.fail(`two groups are named '${name}'`);
      this.#groupNumbers.set(name, number);
    }
    const body = this.#body();
    this.#closedGroups.set(number, body);
    return { kind: "group", number, body };
  }

  #body(): Node {
    if (++this.#depth > MAX_DEPTH) this.#scanner.fail(`groups are nested more than ${MAX_DEPTH} deep`);
    const body = this.#choice();
    if (!this.#scanner.skip(")")) this.#scanner.fail("a '(' is not closed");
    this.#depth--;
    return body;
  }
}
