import { isExhaustive, type Part, type Section, type Text } from "../parts.ts";
import type { Whitespace } from "../style.ts";

/** What the output so far may end with. Where paths meet, the greater counts. */
const SPACE = 0;
const UNKNOWN = 1;
const PRINTED = 2;
type Ending = number;

/**
 * Finds the lines that may be joined to the output before them, since their line break is not printed. Such a line
 * must neither gain indentation where it had none, nor lose all of it.
 */
export class Joins {
  /** Where those lines start. */
  readonly lines = new Set<number>();
  readonly #text: string;
  readonly #options: Whitespace;
  readonly #jumps: readonly string[];
  /** The ending at the jumps of the current loop. */
  #atJump: Ending = SPACE;
  #isLookingAhead = false;

  constructor(text: string, parts: readonly Part[], jumps: readonly string[], options: Whitespace) {
    this.#text = text;
    this.#options = options;
    this.#jumps = jumps;
    this.#after(parts, UNKNOWN);
  }

  #after(parts: readonly Part[], before: Ending): Ending {
    let ending = before;
    for (const part of parts) {
      if (part.kind === "text") ending = this.#afterText(part, ending);
      else if (part.kind === "section") ending = this.#afterSection(part, ending);
      else if (part.prints) ending = part.kind === "output" ? PRINTED : UNKNOWN;
      else if (this.#jumps.includes(part.name)) this.#atJump = Math.max(this.#atJump, ending);
    }
    return ending;
  }

  #afterText({ printed: { start, end }, previous, next }: Text, before: Ending): Ending {
    const { trimBlocks, lstripBlocks } = this.#options;
    const written = this.#text.slice(start, end);
    const trimmed = previous?.after === "line" && trimBlocks !== false ? written.replace(/^(\r\n?|\n)/, "") : written;
    const from = end - trimmed.length;
    const startsLine = previous?.after !== "all" && /^[\r\n]?$/.test(this.#text.charAt(from - 1));
    const indentsTag = startsLine && /^[ \t]*$/.test(trimmed);
    const isStripped = indentsTag && (next?.before === "all" || (next?.before === "line" && lstripBlocks));
    // The application may trim blocks though we were not told, so what this file prints is kept together even then.
    const mayJoin = trimBlocks || from === start ? before !== SPACE : before === PRINTED;
    if (startsLine && mayJoin && !isStripped) this.lines.add(from);

    if (trimmed === "" || (indentsTag && next?.before === "line")) return before;
    return " \t\r\n".includes(trimmed.at(-1) as string) ? SPACE : PRINTED;
  }

  #afterSection(section: Section, before: Ending): Ending {
    const { role, branches } = section;
    const afterAny = (from: Ending): Ending =>
      Math.max(isExhaustive(section) ? SPACE : from, ...branches.map(({ body }) => this.#after(body, from)));
    if (role === "plain" || role === "choice") return afterAny(before);
    if (role === "loop") return this.#afterLoop(afterAny, before);
    afterAny(UNKNOWN);
    return role === "macro" || role === "capture" ? before : UNKNOWN;
  }

  /** A round also follows the round before it. */
  #afterLoop(afterRound: (from: Ending) => Ending, before: Ending): Ending {
    const [outer, wasLookingAhead] = [this.#atJump, this.#isLookingAhead];
    [this.#atJump, this.#isLookingAhead] = [SPACE, true];
    const ending = Math.max(before, afterRound(before), this.#atJump);
    this.#isLookingAhead = wasLookingAhead;
    if (!wasLookingAhead) afterRound(ending);
    this.#atJump = outer;
    return ending;
  }
}
