import { counted } from "../../../core/errors/numbers.ts";

const ERASE_LINE = "\r\x1b[K";
/** A terminal's line is redrawn, whereas a log gets one more each time. */
const PAUSE_MS = { terminal: 200, log: 5000 };

/** Shows that a long run goes on. A short one shows nothing. */
export class Progress {
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  readonly #isQuiet: boolean;
  #shownAt = performance.now();
  #isDrawn = false;
  #count = 0;

  constructor(isQuiet: boolean) {
    this.#isQuiet = isQuiet;
  }

  /** One more `noun` is done, and `current` is at hand. */
  step(noun: string, current: string): void {
    this.#count++;
    if (this.#isQuiet || performance.now() - this.#shownAt < PAUSE_MS[this.#isTerminal ? "terminal" : "log"]) return;
    this.#shownAt = performance.now();
    const line = `${counted(this.#count, noun)}, now ${current}`;
    this.#isDrawn = this.#isTerminal;
    process.stderr.write(
      this.#isTerminal ? ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1) : `${line}\n`,
    );
  }

  erase(): void {
    if (this.#isDrawn) process.stderr.write(ERASE_LINE);
    this.#isDrawn = false;
  }

  /** Counting starts anew. */
  finish(): void {
    this.erase();
    this.#count = 0;
  }
}
