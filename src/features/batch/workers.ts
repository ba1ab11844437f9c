import { setImmediate as nextTurn } from "node:timers/promises";
import { adoptInputs } from "../files/protected-inputs.ts";
import { unpackError } from "../workers/packed-errors.ts";
import { pack } from "../workers/packed-values.ts";
import { Workers } from "../workers/workers.ts";
import type { Job, Reply, Result, WorkerMessage } from "./jobs.ts";
import type { BatchRecord } from "./records.ts";

/** How a thread gets its renderer. The module's default export comes from `serve`, and takes `WorkerMessage`s. */
export interface WorkerSetup {
  readonly module: URL;
  readonly workerData: unknown;
}

type Listener = (record: BatchRecord, result: Result) => void;

/** A record's place in the order of reports. */
interface Slot {
  readonly record: BatchRecord;
  result: Result | undefined;
}

/** About how long a chunk should take, with its wait. */
const CHUNK_MS = 100;
const MAX_CHUNK = 250;
/** How many results may pile up behind a slow record. */
const MAX_SLOTS = 10_000;

/** The worker threads that help the main thread. Results are told in the order of the records, whoever made them. */
export class BatchWorkers {
  /** Never rejects: a thread that cannot start fails its jobs instead. */
  readonly ready: Promise<void>;
  readonly #workers: Workers<WorkerMessage, Reply>;
  readonly #listener: Listener;
  readonly #slots = new Set<Slot>();
  readonly #inFlight = new Set<Promise<void>>();
  #capacity = 0;
  #chunk: (readonly [Slot, WorkerMessage])[] = [];
  #chunkSize = 1;

  constructor({ module, workerData }: WorkerSetup, threads: number, listener: Listener) {
    this.#workers = new Workers({ module, workerData, threads });
    this.#listener = listener;
    this.ready = Promise.all(Array.from({ length: threads }, () => this.#workers.run([null]))).then(() => {
      // One chunk at work and one at hand, for each thread.
      this.#capacity = 2 * threads;
    });
  }

  /** Takes the job unless every thread has enough to do. */
  offer(job: Job): boolean {
    if (this.#inFlight.size >= this.#capacity) return false;
    const slot = { record: job.record, result: undefined };
    this.#slots.add(slot);
    if (this.#chunk.push([slot, "value" in job.record ? pack(job) : job]) >= this.#chunkSize) this.#send();
    return true;
  }

  /** Takes a result of the main thread, and lets the event loop turn so that the workers' messages are read. */
  async note(record: BatchRecord, result: Result): Promise<void> {
    this.#slots.add({ record, result });
    this.#tell();
    await (this.#slots.size > MAX_SLOTS ? this.drain() : nextTurn());
  }

  async finish(): Promise<void> {
    await this.drain();
    await this.ready;
    await this.#workers.close();
  }

  async drain(): Promise<void> {
    if (this.#chunk.length > 0) this.#send();
    await Promise.all(this.#inFlight);
  }

  #send(): void {
    const chunk = this.#chunk.splice(0);
    const sent = performance.now();
    const done: Promise<void> = this.#workers.run(chunk.map(([, message]) => message)).then((results) => {
      const isQuick = performance.now() - sent < CHUNK_MS;
      this.#chunkSize = isQuick ? Math.min(2 * chunk.length, MAX_CHUNK) : Math.ceil(0.75 * chunk.length);
      for (const [index, [slot]] of chunk.entries()) slot.result = resultOf(results[index]);
      this.#inFlight.delete(done);
      this.#tell();
    });
    this.#inFlight.add(done);
  }

  #tell(): void {
    for (const slot of this.#slots) {
      if (!slot.result) return;
      this.#slots.delete(slot);
      this.#listener(slot.record, slot.result);
    }
  }
}

/** A thread that dies or cannot start gives an error in place of a reply. */
function resultOf(outcome: { readonly value: Reply } | { readonly error: unknown } | undefined): Result | undefined {
  if (!outcome || "error" in outcome) return outcome;
  const reply = outcome.value;
  adoptInputs(reply.inputs);
  return "error" in reply ? { error: unpackError(reply.error) } : reply;
}
