import { availableParallelism } from "node:os";

/** The main thread reads the records and settles their paths, and cannot keep more threads busy. */
const MAX_THREADS = 8;
/** What a thread costs to load the engine and warm it up, as a multiple of what this process took to load. */
const THREAD_COST = 6;
/** For this multiple, records take several times as long as they will once the code is optimised. */
const WARM_UP = 4;
/** A process that gets less of a processor than this shares the machine, and more threads would only queue. */
const BUSY_SHARE = 0.75;

interface Reading {
  readonly time: number;
  readonly cpuMs: number;
  readonly share: number | undefined;
}

function reading(share: number | undefined): Reading {
  const { user, system } = process.cpuUsage();
  return { time: performance.now(), cpuMs: (user + system) / 1000, share };
}

/** Watches a batch run on one thread, and tells when more would pay. Times are relative, so it suits any machine. */
export class Pace {
  readonly #loadMs: number;
  readonly #start = performance.now();
  #last: Reading | undefined;

  constructor(loadMs: number) {
    this.#loadMs = loadMs;
  }

  /** How many threads to add, given the share of the records that is done. */
  threadsToAdd(share: number | undefined): number {
    const last = this.#last;
    if (performance.now() < (last ? last.time + this.#loadMs : this.#start + WARM_UP * this.#loadMs)) return 0;
    const now = reading(share);
    this.#last = now;
    if (!last || now.cpuMs - last.cpuMs < BUSY_SHARE * (now.time - last.time)) return 0;
    // A stream of unknown length is taken to last as long again.
    const leftMs =
      share === undefined
        ? now.time - this.#start
        : ((now.time - last.time) * (1 - share)) / (share - (last.share ?? 0));
    const affordable = Math.floor(leftMs / (THREAD_COST * this.#loadMs)) || 0;
    return Math.min(affordable, availableParallelism() - 1, MAX_THREADS - 1);
  }
}
