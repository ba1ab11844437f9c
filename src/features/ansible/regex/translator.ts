import { fail } from "../../../core/errors/errors.ts";
import { repr } from "../../../python/text.ts";
import { categorySource, setSource } from "./classes.ts";
import { extentOf } from "./extent.ts";
import { refusePattern } from "./scanner.ts";
import type { Anchor, Node, ParsedPattern, Repeat } from "./tree.ts";

/**
 * When JavaScript's text for a group is Python's too. JavaScript forgets a group at the start of each round of a repeat,
 * where Python keeps it, and it undoes a last round that matched nothing.
 */
export type Trust = "always" | "if set" | "never";

export interface Translation {
  /** Python's group `n` is the named group `gn` here, so that the translation can add groups of its own. */
  readonly source: string;
  readonly flags: string;
  /** By group number; "always" where there is no entry. */
  readonly trust: readonly (Trust | undefined)[];
}

export function translate(source: string, { root, flags }: ParsedPattern): Translation {
  const translator = new Translator(source, flags.ignoreCase && !flags.ascii);
  const text = translator.write(root);
  return { source: text, flags: translator.caseFlag(), trust: translator.trust };
}

function anchorSource({ at, flags }: Anchor): string {
  const word = `[${categorySource("w", flags)}]`;
  switch (at) {
    case "A":
      return "^";
    case "Z":
      return "$";
    case "^":
      return flags.multiline ? "(?<=^|\\n)" : "^";
    case "$":
      return flags.multiline ? "(?=\\n|$)" : "(?=\\n?$)";
    case "b":
      return `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
    case "B":
      return `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}|^$))`;
  }
}

class Translator {
  readonly trust: (Trust | undefined)[] = [];
  readonly #source: string;
  /** Whether the pattern starts out ignoring case as JavaScript's `i` flag does. */
  readonly #foldsCase: boolean;
  /** The groups that have surely matched by the time a match gets to the node being written. */
  readonly #certain: number[] = [];
  readonly #groups: number[] = [];
  #atomics = 0;
  #isBehind = false;
  /** How many groups had ended when the outermost look-behind that is still open began. */
  #groupsBeforeBehind = Infinity;
  #needsCaseFlag = false;
  #forbidsCaseFlag = false;

  constructor(source: string, foldsCase: boolean) {
    this.#source = source;
    this.#foldsCase = foldsCase;
  }

  /** Only the `i` flag can make a back-reference ignore case, and it holds for the whole pattern. */
  caseFlag(): string {
    if (!this.#needsCaseFlag) return "";
    if (this.#foldsCase && !this.#forbidsCaseFlag) return "i";
    refusePattern(this.#source, "a back-reference that ignores case in a pattern with other rules of case");
  }

  write(node: Node): string {
    if ("flags" in node && (!node.flags.ignoreCase || node.flags.ascii)) this.#forbidsCaseFlag = true;
    switch (node.kind) {
      case "set":
        return setSource(node);
      case "anchor":
        return anchorSource(node);
      case "sequence":
        return node.parts.map((part) => this.write(part)).join("");
      case "choice":
        return `(?:${node.parts.map((part) => this.#branch(part, node.parts.length > 1)).join("|")})`;
      case "group":
        return this.#group(node.number, node.body);
      case "reference":
        return this.#reference(node.number, node.flags.ignoreCase);
      case "atomic":
        return this.#atomic(node.body);
      case "look":
        return this.#look(node.body, node.behind, node.negated);
      case "repeat":
        return this.#repeat(node);
    }
  }

  /** What a branch captures is uncertain after it if a match can go round it. */
  #branch(node: Node, isOptional: boolean): string {
    const before = this.#certain.length;
    const text = this.write(node);
    if (isOptional) this.#certain.length = before;
    return text;
  }

  #group(number: number, body: Node): string {
    const text = this.write(body);
    this.#groups.push(number);
    this.#certain.push(number);
    return `(?<g${number}>${text})`;
  }

  /** A reference to a group that has not matched fails in Python, and matches nothing in JavaScript. */
  #reference(number: number, ignoresCase: boolean): string {
    if (!this.#certain.includes(number) || this.trust[number] === "never") {
      refusePattern(this.#source, `a back-reference to group ${number}, which may not have matched`);
    }
    if (this.#groups.indexOf(number) >= this.#groupsBeforeBehind) this.#fail("a look-behind refers to its own group");
    this.#needsCaseFlag ||= ignoresCase;
    return `\\k<g${number}>`;
  }

  /** A look-ahead is never tried again, so what it captured can be consumed for good. */
  #atomic(body: Node): string {
    if (this.#isBehind) return this.write(body);
    const name = `a${this.#atomics++}`;
    return `(?=(?<${name}>${this.write(body)}))\\k<${name}>`;
  }

  #look(body: Node, behind: boolean, negated: boolean): string {
    const { min, max } = extentOf(body);
    if (behind && min !== max) this.#fail("a look-behind must have a fixed width");
    const outer = [this.#isBehind, this.#groupsBeforeBehind] as const;
    this.#isBehind = behind;
    if (behind) this.#groupsBeforeBehind = Math.min(this.#groupsBeforeBehind, this.#groups.length);
    const text = this.#branch(body, negated);
    [this.#isBehind, this.#groupsBeforeBehind] = outer;
    return `(?${behind ? "<" : ""}${negated ? "!" : "="}${text})`;
  }

  #repeat({ body, min, max, lazy }: Repeat): string {
    const [groupsBefore, certainBefore] = [this.#groups.length, this.#certain.length];
    const text = `(?:${this.write(body)})`;
    const inEachRound = new Set(this.#certain.slice(certainBefore));
    if (min === 0) this.#certain.length = certainBefore;
    const extent = extentOf(body);
    const mayEndEmpty = extent.min === 0 && min < max;
    // Unlike `?`, a choice may take a branch that matches nothing.
    if (mayEndEmpty && max === 1) return lazy ? `(?:|${text})` : `(?:${text}|)`;
    if (mayEndEmpty && !lazy && extent.prefersEmpty) {
      refusePattern(this.#source, "a repeat of something that would rather match nothing");
    }
    for (const group of max > 1 ? this.#groups.slice(groupsBefore) : []) {
      // A look-behind runs backwards in JavaScript, so its last round is Python's first.
      if (mayEndEmpty || this.#isBehind) this.trust[group] = "never";
      else if (!inEachRound.has(group)) this.trust[group] ??= "if set";
    }
    return `${text}{${min},${max === Infinity ? "" : max}}${lazy ? "?" : ""}`;
  }

  #fail(reason: string): never {
    fail(`bad pattern ${repr(this.#source)}: ${reason}`);
  }
}
