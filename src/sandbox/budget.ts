import { TemplateLimitError } from "../errors/errors.ts";
import type { Meter } from "../values/render.ts";
import type { Limits } from "./limits.ts";

/** What is left of the limits in one render. */
export class Budget implements Meter {
  readonly #limits: Limits;
  #steps = 0;
  #depth = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  step(steps: number, outputLength: number): void {
    this.#require("outputLength", outputLength);
    this.spend(steps);
  }

  enter(): void {
    this.#require("depth", this.#depth + 1);
    this.#depth++;
  }

  leave(): void {
    this.#depth--;
  }

  spend(steps: number): void {
    this.#steps += steps;
    this.#require("steps", this.#steps);
  }

  reserveText(length: number): void {
    this.checkText(length, length);
  }

  reserveItems(count: number): void {
    this.checkItems(count, count);
  }

  checkText(length: number, added: number): void {
    this.#require("stringLength", length);
    this.spend(1 + added / 16);
  }

  checkItems(count: number, added: number): void {
    this.#require("collectionSize", count);
    this.spend(added);
  }

  reserveBits(bits: number): void {
    this.#require("integerBits", bits);
    this.spend(bits / 64);
  }

  #require(limit: keyof Limits, amount: number): void {
    if (amount > this.#limits[limit]) throw new TemplateLimitError(`the template went past the limit '${limit}'`);
  }
}
