import type { Tinypool } from "tinypool";
import { TemplateLimitError } from "../../core/errors/errors.ts";
import { requireFrom } from "../files/require.ts";
import { Limiter } from "./limiter.ts";
import { unpackError } from "./packed-errors.ts";
import type { Reply, Task } from "./serve.ts";

/** A worker thread died, as from running out of memory. `cause` says why. Another has taken its place. */
export class WorkerCrashError extends Error {
  /** The name of the class. */
  override name = "WorkerCrashError";
}

export type Settled<Result> = { readonly value: Result } | { readonly error: Error };

export interface WorkersOptions {
  /** A module whose default export comes from `serve`. */
  readonly module: URL;
  readonly workerData: unknown;
  readonly threads: number;
  /** For each item. */
  readonly timeoutMs?: number | undefined;
  readonly memoryLimitMb?: number | undefined;
}

/** A new thread must first load the engine and the user's modules, which no item's time should pay for. */
const START_UP_MS = 30_000;

/** Bun's canary builds, of which conda-forge's is one, crash the whole process when any thread ends. */
function canEndThreads(): boolean {
  const { Bun } = globalThis as { Bun?: { version_with_sha: string } };
  return !Bun?.version_with_sha.includes("canary");
}

/** Threads that work through lists of items. An item that kills or hangs its thread fails alone. */
export class Workers<Item, Result> {
  readonly #threads: Tinypool;
  /** Tinypool's own queue would not tell when a task reaches a thread. */
  readonly #turns: Limiter;
  readonly #timeoutMs: number;

  constructor({ module, workerData, threads, timeoutMs = Infinity, memoryLimitMb }: WorkersOptions) {
    // It starts threads from files of its own, so no bundle may take it in.
    const tinypool = requireFrom<typeof import("tinypool")>(module, "tinypool");
    this.#threads = new tinypool.Tinypool({
      filename: module.href,
      workerData,
      minThreads: threads,
      maxThreads: threads,
      resourceLimits: memoryLimitMb === undefined ? undefined : { maxOldGenerationSizeMb: memoryLimitMb },
      // A thread that waits on atomics runs no timers and serves no sockets between tasks.
      useAtomics: false,
      // Threads inherit the flags of `node --input-type=module -e …`, and refuse to load a file under that one.
      execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
    });
    // A thread that dies between tasks is replaced, and no item is the worse for it.
    this.#threads.on("error", () => {});
    this.#turns = new Limiter({ concurrency: threads });
    this.#timeoutMs = timeoutMs;
  }

  /** One result for each item, in order. Rejects only with the reason of `signal`. */
  run(items: readonly Item[], signal?: AbortSignal): Promise<Settled<Result>[]> {
    return this.#turns.run(() => this.#attempt(items, signal), { signal });
  }

  async #attempt(items: readonly Item[], signal: AbortSignal | undefined): Promise<Settled<Result>[]> {
    signal?.throwIfAborted();
    const started = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    signal?.addEventListener("abort", abort);
    // This listener must come before Tinypool's, which ends the thread.
    if (!canEndThreads()) stop.signal.addEventListener("abort", () => this.#abandonInsteadOfEnding());
    const watchdog = this.#watch(started, stop);
    let error: Error;
    try {
      const task: Task<Item> = { items, started };
      const replies: Reply<Result>[] = await this.#threads.run(task, { signal: stop.signal });
      return replies.map((reply) => ("error" in reply ? { error: unpackError(reply.error) } : reply));
    } catch (cause) {
      signal?.throwIfAborted();
      const why = cause instanceof Error ? cause.message : String(cause);
      error = stop.signal.reason ?? new WorkerCrashError(`the worker thread died: ${why}`, { cause });
    } finally {
      clearInterval(watchdog);
      signal?.removeEventListener("abort", abort);
    }

    const culprit = Math.max(0, Atomics.load(started, 0) - 1);
    const again = async (some: readonly Item[]): Promise<Settled<Result>[]> =>
      some.length === 0 ? [] : this.#attempt(some, signal);
    return [...(await again(items.slice(0, culprit))), { error }, ...(await again(items.slice(culprit + 1)))];
  }

  #watch(started: Int32Array, stop: AbortController): NodeJS.Timeout | undefined {
    const timeoutMs = this.#timeoutMs;
    if (timeoutMs === Infinity) return undefined;
    let seen = 0;
    let since = performance.now();
    const check = (): void => {
      const count = Atomics.load(started, 0);
      if (count !== seen) [seen, since] = [count, performance.now()];
      if (performance.now() - since < (seen === 0 ? Math.max(timeoutMs, START_UP_MS) : timeoutMs)) return;
      const what = seen === 0 ? "the worker thread did not start" : `the render took longer than ${timeoutMs} ms`;
      stop.abort(new TemplateLimitError(what));
    };
    // Messages are read between timers and immediates, so a reply that waited for a busy main thread is not late.
    return setInterval(() => setImmediate(check), Math.min(timeoutMs / 4, 250));
  }

  #abandonInsteadOfEnding(): void {
    for (const thread of this.#threads.threads) thread.terminate = async () => thread.unref?.();
  }

  /** Ends the threads. To be called when no `run` is pending. */
  close(): Promise<void> {
    return canEndThreads() ? this.#threads.destroy() : Promise.resolve();
  }
}
