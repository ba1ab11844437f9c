import { availableParallelism } from "node:os";

/** The main thread reads the records and settles their paths, and cannot keep more threads busy. */
const MAX_THREADS = 8;
/**
 * What a thread costs to load the engine and warm it up, as a multiple of what this process took to load. It is about
 * six, and the rest allows for a pace that is read while this thread is still getting faster.
 */
const THREAD_COST = 8;
/** A process that gets less of a processor than this shares the machine, and more threads would only queue. */
const BUSY_SHARE = 0.75;
/** A thread that only writes costs the main thread about as much as writing this many files does. */
const WRITER_COST = 3000;
/** Fewer records say little of how many are to come. */
const MIN_SAMPLE = 32;
const PROCESSORS = availableParallelism();

/**
 * Whether so many files are to come that a thread should write them, given how many are done and their share of all.
 * A stream of unknown length is taken to last as long again.
 */
export function wantsWriter(done: number, share: number | undefined): boolean {
  return done >= MIN_SAMPLE && done / (share ?? 0.5) - done > WRITER_COST && PROCESSORS > 1;
}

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
    if (performance.now() - (last?.time ?? this.#start) < this.#loadMs) return 0;
    const now = reading(share);
    this.#last = now;
    // The first stretch warms the engine up, and says nothing of the pace.
    if (!last || now.cpuMs - last.cpuMs < BUSY_SHARE * (now.time - last.time)) return 0;
    // A stream of unknown length is taken to last as long again.
    const leftMs =
      share === undefined
        ? now.time - this.#start
        : ((now.time - last.time) * (1 - share)) / (share - (last.share ?? 0));
    const affordable = Math.floor(leftMs / (THREAD_COST * this.#loadMs)) || 0;
    return Math.min(affordable, PROCESSORS - 1, MAX_THREADS - 1);
  }
}
