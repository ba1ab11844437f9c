import { createHash } from "node:crypto";

/** A source of choices that depends only on its seed. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = createHash("sha256").update(String(seed)).digest().readInt32LE() || 1;
  }

  /** From 0 up to but not including `limit`, by a 32-bit xorshift. */
  below(limit) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** `text`, or else nothing. */
  maybe(percent, text) {
    return this.chance(percent) ? text : "";
  }

  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

const UNDEFINED_KINDS = [
  "Undefined",
  "Undefined",
  "Undefined",
  "ChainableUndefined",
  "DebugUndefined",
  "StrictUndefined",
];

/** The options that bear on what a template means. */
export function meaningOptions(random) {
  return { autoescape: random.chance(35), undefined: random.pick(UNDEFINED_KINDS), extensions: ["do", "loopcontrols"] };
}
