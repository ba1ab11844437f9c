/** A longer delay makes `setTimeout` fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** The time that a render has left. It runs from the moment it is made, except while it is paused. */
export class Countdown {
  /** When the time will be up; while paused, how much is left. */
  #end: number;
  #isPaused = false;
  readonly #expiry: () => Error;
  /** How to break off each wait that is under way. */
  #waits: Set<(error: Error) => void> | undefined = undefined;
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;

  /** `expiry` gives the error that ends a wait. */
  constructor(milliseconds: number, expiry: () => Error) {
    this.#end = Date.now() + milliseconds;
    this.#expiry = expiry;
  }

  get left(): number {
    return this.#isPaused ? this.#end : this.#end - Date.now();
  }

  /** Also drops the timer, so that a render that has ended keeps no process alive. */
  pause(): void {
    this.#end = this.left;
    this.#isPaused = true;
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  resume(): void {
    if (!this.#isPaused) return;
    this.#end += Date.now();
    this.#isPaused = false;
    this.#arm();
  }

  /** The outcome of the promise, unless the time is up first. All the waits of a render share one timer. */
  race(promise: unknown): Promise<unknown> {
    this.#waits ??= new Set();
    const waits = this.#waits;
    return new Promise((resolve, reject) => {
      const ending = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
        waits.delete(reject);
        settle(outcome);
      };
      waits.add(reject);
      Promise.resolve(promise).then(ending(resolve), ending(reject));
      this.#arm();
    });
  }

  #arm(): void {
    if (this.#timer !== undefined || this.#isPaused || !this.#waits?.size || this.#end > Date.now() + MAX_DELAY) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      for (const breakOff of this.#waits ?? []) breakOff(this.#expiry());
    }, this.left);
  }
}
