/** Finds the lines of many offsets in one text, without going through it for each. */
export class Lines {
  readonly #text: string;
  readonly #starts = [0];

  constructor(text: string) {
    this.#text = text;
    for (const match of text.matchAll(/\r\n?|\n/g)) this.#starts.push(match.index + match[0].length);
  }

  at(offset: number): { lineno: number; start: number; text: string } {
    let [low, high] = [0, this.#starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.#starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    const start = this.#starts[low] as number;
    return { lineno: low + 1, start, text: this.#text.slice(start, this.#starts[low + 1]) };
  }
}
