import type { Position } from "./source.ts";

/** Finds the positions of many offsets in one text, without going through it for each. */
export class Lines {
  readonly #starts = [0];
  /** The ends of the characters that take two offsets and one column. */
  readonly #pairEnds: number[] = [];

  constructor(text: string) {
    for (const { index, 0: found, 1: lineBreak } of text.matchAll(/(\r\n?|\n)|[\u{10000}-\u{10ffff}]/gu)) {
      (lineBreak ? this.#starts : this.#pairEnds).push(index + found.length);
    }
  }

  at(offset: number): Position {
    const lineno = countUpTo(this.#starts, offset);
    const start = this.#starts[lineno - 1] as number;
    const pairs = countUpTo(this.#pairEnds, offset) - countUpTo(this.#pairEnds, start);
    return { lineno, column: offset - start - pairs + 1 };
  }
}

function countUpTo(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
