import source from "virtual:worker-source";
import type { Jobs, Reply } from "./worker/main.ts";

const TIME_LIMIT_SECONDS = 3;

/** A worker from a `data:` address has an origin of its own, and so none of the page's storage. */
const BOOTSTRAP = `data:text/javascript,${encodeURIComponent(
  'onmessage = ({ data }) => importScripts(URL.createObjectURL(new Blob([data], { type: "text/javascript" })));',
)}`;

type Result<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** Runs jobs in a worker, one at a time. A job that runs away is ended with its worker, and the next gets a new one. */
export class WorkerClient {
  #worker: Worker | undefined;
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
    try {
      if (!this.#worker) {
        this.#worker = new Worker(BOOTSTRAP);
        await exchange(this.#worker, source);
      }
      return await exchange(this.#worker, request, TIME_LIMIT_SECONDS);
    } catch (error) {
      this.#worker?.terminate();
      this.#worker = undefined;
      throw error;
    }
  }
}

function exchange(worker: Worker, message: unknown, seconds?: number): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise((resolve, reject) => {
    const fail = (reason: string): void => reject(new Error(reason));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => ("error" in data ? fail(data.error) : resolve(data.value));
    worker.onerror = ({ message = "the browser did not start it" }) => fail(`The worker failed: ${message}`);
    if (seconds) {
      const advice = "Look for a loop or a recursion that does not end.";
      timer = setTimeout(fail, seconds * 1000, `Stopped after ${seconds} seconds. ${advice}`);
    }
    worker.postMessage(message);
  }).finally(() => clearTimeout(timer));
}
