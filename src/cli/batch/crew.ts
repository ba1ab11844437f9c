import { pack } from "../../node/pool/packed-values.ts";
import { type Settled, Workers } from "../../node/pool/workers.ts";
import type { Change, Job, Plan } from "./plan.ts";
import type { Message } from "./worker.ts";

/** A job, or a record that failed before it became one and only waits its turn to be reported. */
export type Entry = Pick<Job, "record"> & ({ readonly path: string } | { readonly error: unknown });

export type Listener = (entry: Entry, result: { readonly value: Change } | { readonly error: unknown }) => void;

/** About how long a thread should work on one message. */
const CHUNK_MS = 30;
const MAX_CHUNK = 500;

/** The worker threads of a batch. Results come back in the order of the records. */
export class Crew {
  readonly ready: Promise<unknown>;
  isReady = false;
  readonly #workers: Workers<Message, Change>;
  readonly #threads: number;
  readonly #listener: Listener;
  readonly #inFlight: (readonly [Entry[], Promise<Settled<Change>[]>])[] = [];
  #chunk: Entry[] = [];
  #chunkSize = 1;

  constructor(plan: Plan, threads: number, listener: Listener) {
    this.#workers = new Workers({ module: new URL("./worker.js", import.meta.url), workerData: pack(plan), threads });
    this.#threads = threads;
    this.#listener = listener;
    this.ready = Promise.all(Array.from({ length: threads }, () => this.#workers.run([null]))).then(() => {
      this.isReady = true;
    });
  }

  /** Gives a promise where the caller is to wait, lest records pile up. */
  add(entry: Entry): Promise<void> | undefined {
    if (this.#chunk.push(entry) < this.#chunkSize) return undefined;
    this.#send();
    return this.#inFlight.length > 2 * this.#threads ? this.#receive() : undefined;
  }

  #send(): void {
    const chunk = this.#chunk;
    const messages = chunk.flatMap((entry): Message[] =>
      "error" in entry ? [] : "value" in entry.record ? [pack(entry)] : [entry],
    );
    const sent = performance.now();
    const results = this.#workers.run(messages).finally(() => {
      // A chunk waits about as long as it runs.
      const isQuick = performance.now() - sent < 2 * CHUNK_MS;
      this.#chunkSize = isQuick ? Math.min(2 * chunk.length, MAX_CHUNK) : Math.ceil(0.75 * chunk.length);
    });
    this.#inFlight.push([chunk, results]);
    this.#chunk = [];
  }

  async #receive(): Promise<void> {
    const [chunk = [], pending = []] = this.#inFlight.shift() ?? [];
    const results = (await pending).values();
    for (const entry of chunk)
      this.#listener(entry, "error" in entry ? entry : (results.next().value as Settled<Change>));
  }

  async finish(): Promise<void> {
    if (this.#chunk.length > 0) this.#send();
    while (this.#inFlight.length > 0) await this.#receive();
    await this.ready;
    await this.#workers.close();
  }
}
