import { FramedWorker } from "./framed-worker.ts";
import type { Jobs } from "./worker/main.ts";

const JOB_SECONDS = 3;
const RUNAWAY = `Stopped after ${JOB_SECONDS} seconds. Look for a loop or a recursion that does not end, or a value that fills the memory.`;
/** A worker that starts in a process which is about to crash never gets ready. */
const START_SECONDS = 20;

/** All workers may share one process, so when one stops answering, the others may be gone too. */
let failures = 0;

type Result<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** Runs jobs in a worker, one at a time. A job that runs away is ended with its worker, and the next gets a new one. */
export class WorkerClient {
  #worker: FramedWorker | undefined;
  #failuresAtStart = 0;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #latest = new Map<keyof Jobs, unknown>();

  /** Gives `undefined` for a job that a later one of the same name replaced before it could start. */
  run<Name extends keyof Jobs>(name: Name, ...args: Parameters<Jobs[Name]>): Promise<Result<Name> | undefined> {
    const request = { name, args };
    this.#latest.set(name, request);
    const result = this.#queue.then(() => (this.#latest.get(name) === request ? this.#send(request) : undefined));
    this.#queue = result.catch(() => undefined);
    return result as Promise<Result<Name> | undefined>;
  }

  async #send(request: unknown): Promise<unknown> {
    if (this.#failuresAtStart !== failures) this.#end();
    try {
      if (!this.#worker) {
        this.#failuresAtStart = failures;
        this.#worker = new FramedWorker();
        await within(START_SECONDS, this.#worker.start(), "The worker did not start.");
      }
      return await within(JOB_SECONDS, this.#worker.ask(request), RUNAWAY);
    } catch (error) {
      failures++;
      this.#end();
      throw error;
    }
  }

  #end(): void {
    this.#worker?.end();
    this.#worker = undefined;
  }
}

function within(seconds: number, work: Promise<unknown>, otherwise: string): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const deadline = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(otherwise)), seconds * 1000);
  });
  return Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}
