import { checkOptionNames } from "../../core/errors/option-names.ts";

/** More work is waiting than `maxQueue` allows. A server would answer 503. */
export class QueueFullError extends Error {
  /** The name of the class. */
  override name = "QueueFullError";
}

/** The options of `Limiter`. */
export interface LimiterOptions {
  /** How many tasks may run at once. */
  readonly concurrency: number;
  /** How many more may wait. No bound by default. */
  readonly maxQueue?: number | undefined;
}

/** Bounds the number of async renders, or any other tasks, in flight. The rest start in the order they came. */
export class Limiter {
  readonly #concurrency: number;
  readonly #maxQueue: number;
  readonly #waiting = new Set<() => void>();
  #running = 0;

  constructor(options: LimiterOptions) {
    checkOptionNames(options, { owner: "Limiter", known: ["concurrency", "maxQueue"] });
    const { concurrency, maxQueue = Infinity } = options;
    this.#concurrency = requireCount("concurrency", concurrency, 1);
    this.#maxQueue = requireCount("maxQueue", maxQueue, 0);
  }

  /** How many tasks have started and not ended. */
  get running(): number {
    return this.#running;
  }

  /** How many tasks have yet to start. */
  get waiting(): number {
    return this.#waiting.size;
  }

  /** Runs `task` when its turn comes. `signal` takes it out of the queue; once started, it must heed that itself. */
  async run<T>(
    task: () => T | PromiseLike<T>,
    options: { readonly signal?: AbortSignal | undefined } = {},
  ): Promise<T> {
    options.signal?.throwIfAborted();
    if (this.#running < this.#concurrency) this.#running++;
    else await this.#turn(options.signal);
    try {
      return await task();
    } finally {
      // The place passes straight to the next task, so that a newcomer cannot take it in between.
      const [next] = this.#waiting;
      if (next) next();
      else this.#running--;
    }
  }

  #turn(signal: AbortSignal | undefined): Promise<void> {
    if (this.waiting >= this.#maxQueue) throw new QueueFullError(`the queue is full (maxQueue is ${this.#maxQueue})`);
    return new Promise((resolve, reject) => {
      const start = (): void => {
        this.#waiting.delete(start);
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      const leave = (): void => {
        this.#waiting.delete(start);
        reject(signal?.reason);
      };
      this.#waiting.add(start);
      signal?.addEventListener("abort", leave, { once: true });
    });
  }
}

export function requireCount(name: string, value: number, least: number): number {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return value;
  throw new RangeError(`${name} must be a whole number from ${least} up, not ${value}`);
}
