import type { TokenStream } from "./token-stream.ts";

/** The deepest tree that a template may have. Every later pass recurses over it, and so does the JavaScript engine. */
const MAX_NESTING = 250;

/** Bounds the depth of the tree while it is being parsed. */
export class Nesting {
  readonly #stream: TokenStream;
  #depth = 0;
  /** The depth of the deepest node in the subtree that is being parsed. */
  #reach = 0;

  constructor(stream: TokenStream) {
    this.#stream = stream;
  }

  /** Goes down to a child. The result is for `leave`. */
  enter(): number {
    const outerReach = this.#reach;
    this.#reach = this.#depth++;
    this.wrap();
    return outerReach;
  }

  leave(outerReach: number): void {
    this.#depth--;
    this.#reach = Math.max(this.#reach, outerReach);
  }

  /** For going back to this depth after an error. */
  save(): readonly [depth: number, reach: number] {
    return [this.#depth, this.#reach];
  }

  restore([depth, reach]: readonly [depth: number, reach: number]): void {
    this.#depth = depth;
    this.#reach = reach;
  }

  /** Notes that what was parsed so far has moved one level down, as `a + b` does in `a + b + c`. */
  wrap(): void {
    if (++this.#reach > MAX_NESTING) this.#stream.fail(`the template is nested more than ${MAX_NESTING} levels deep`);
  }
}
