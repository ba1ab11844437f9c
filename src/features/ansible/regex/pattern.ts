import { fail, TemplateLimitError } from "../../../core/errors/errors.ts";
import { active, spend } from "../../../core/values/render.ts";
import { detached } from "../../../core/values/texts.ts";
import { extentOf } from "./extent.ts";
import { parsePattern } from "./parser.ts";
import { refusePattern } from "./scanner.ts";
import { type Translation, translate } from "./translator.ts";
import type { Node } from "./tree.ts";
import { mayTakeLong, watched } from "./watchdog.ts";

export type Match = RegExpExecArray;

/** Where a match must lie: anywhere, at the start, or over the whole text. */
export type Placement = "search" | "match" | "fullmatch";

const MAX_WORD_CLASSES = 1000;

/** The class of all Unicode letters takes the engine as long to compile as a thousand plain characters. */
function chargeWordClasses(translated: string): void {
  const count = translated.match(/\\p\{[LC]\}/g)?.length ?? 0;
  if (count > MAX_WORD_CLASSES) throw new TemplateLimitError("the pattern has too many of \\w, \\W, \\b and \\B");
  spend(count * 500);
}

/** A Python regular expression, run by JavaScript's engine. */
export class Pattern {
  readonly groupCount: number;
  readonly #source: string;
  readonly #root: Node;
  readonly #groupNumbers: ReadonlyMap<string, number>;
  readonly #translation: Translation;
  readonly #prefersEmpty: boolean;
  readonly #expressions: Partial<Record<Placement | "advance", RegExp>> = {};

  constructor(source: string, ignoreCase: boolean, multiline: boolean) {
    const parsed = parsePattern(source, { ignoreCase, multiline, ascii: false, dotAll: false, verbose: false });
    this.groupCount = parsed.groupCount;
    this.#source = source;
    this.#root = parsed.root;
    this.#groupNumbers = parsed.groupNumbers;
    this.#translation = translate(source, parsed);
    chargeWordClasses(this.#translation.source);
    this.#prefersEmpty = extentOf(parsed.root).prefersEmpty;
  }

  /** The number of the group with this name or these digits. */
  groupNumber(label: string): number {
    const number = /^\d+$/.test(label) ? Number(label) : this.#groupNumbers.get(label);
    return number !== undefined && number <= this.groupCount ? number : fail(`the pattern has no group '${label}'`);
  }

  /** A group's text, or `undefined` if it took no part in the match. */
  group(match: Match, number: number): string | undefined {
    const text = number === 0 ? match[0] : match.groups?.[`g${number}`];
    const trust = this.#translation.trust[number] ?? "always";
    if (trust === "always" || (trust === "if set" && text !== undefined)) return text;
    refusePattern(this.#source, `what group ${number} holds after a round of its repeat that skips it or is empty`);
  }

  find(text: string, placement: Placement = "search"): Match | null {
    return this.#limited(text, () => this.#find(text, placement, 0));
  }

  /** Starting a watchdog costs as much as hundreds of matches, so a sandbox finds them in ever larger batches. */
  *findAll(text: string): Generator<Match> {
    let last: Match | undefined;
    for (let size = 1; ; size = active.meter ? Math.min(size * 4, 1024) : 1) {
      const batch = this.#limited(text, () => this.#batch(text, last, size));
      yield* batch;
      if (batch.length < size) return;
      last = batch.at(-1);
    }
  }

  #batch(text: string, last: Match | undefined, size: number): Match[] {
    const batch: Match[] = [];
    for (let match = this.#next(text, last); match && batch.push(match) < size; ) match = this.#next(text, match);
    return batch;
  }

  #limited<T>(text: string, search: () => T): T {
    const { meter } = active;
    if (!meter) return search();
    meter.spend(this.#source.length + 64);
    return mayTakeLong(this.#root, this.#source.length, text.length) ? watched(meter, search) : search();
  }

  #find(text: string, placement: Placement, from: number): Match | null {
    const match = this.#run(placement, text, from);
    // V8 also tries an empty match between the halves of a surrogate pair.
    const splitsPair = match !== null && (text.codePointAt(match.index - 1) ?? 0) > 0xffff;
    return splitsPair ? this.#find(text, placement, match.index + 1) : match;
  }

  /** After an empty match, Python first looks for a longer one at the same place, and JavaScript moves on. */
  #next(text: string, last: Match | undefined): Match | null {
    const end = last ? last.index + last[0].length : 0;
    if (last?.[0] !== "") return this.#find(text, "search", end);
    return (
      this.#longerAt(text, end) ?? this.#find(text, "search", end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1))
    );
  }

  #longerAt(text: string, offset: number): Match | null {
    if (!this.#prefersEmpty) return null;
    spend((text.length - offset) >> 4);
    return this.#run("advance", text, offset);
  }

  #run(variant: Placement | "advance", text: string, from: number): Match | null {
    spend(2 + this.groupCount);
    try {
      const expression = this.#expressions[variant] ?? this.#compile(variant);
      expression.lastIndex = from;
      return expression.exec(text);
    } catch (cause) {
      throw new TemplateLimitError("the pattern or its text is too large for JavaScript's engine", { cause });
    }
  }

  #compile(variant: Placement | "advance"): RegExp {
    const { source, flags } = this.#translation;
    // All the text that was left at the start can follow a match only if that match is empty.
    const advancing = `(?=(?<rest>[^]*))${source}(?!\\k<rest>)`;
    const whole = variant === "advance" ? advancing : variant === "fullmatch" ? `${source}$` : source;
    this.#expressions[variant] = new RegExp(whole, `${flags}u${variant === "search" ? "g" : "y"}`);
    return this.#expressions[variant];
  }
}

const MAX_LENGTH = 100_000;
const MAX_CACHED = 256;
const LONGEST_CACHED = 2000;
const cache = new Map<string, Pattern>();

export function compilePattern(source: string, ignoreCase = false, multiline = false): Pattern {
  if (source.length > MAX_LENGTH) throw new TemplateLimitError(`a pattern may have at most ${MAX_LENGTH} characters`);
  const key = `${Number(ignoreCase)}${Number(multiline)}${source}`;
  let pattern = cache.get(key);
  if (!pattern) {
    spend(source.length * 20);
    pattern = new Pattern(detached(source), ignoreCase, multiline);
    if (cache.size >= MAX_CACHED) cache.clear();
    if (source.length <= LONGEST_CACHED) cache.set(detached(key), pattern);
  }
  return pattern;
}
