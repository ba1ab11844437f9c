import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { checkOptions } from "../../../core/engine/option-schema.ts";
import { checkOptionNames } from "../../../core/errors/option-names.ts";
import type { RenderOptions } from "../../../core/values/render.ts";
import { Limiter, requireCount } from "../../../features/workers/limiter.ts";
import { pack } from "../../../features/workers/packed-values.ts";
import { type Settled, Workers } from "../../../features/workers/workers.ts";
import { JINJA_OPTIONS } from "../../../languages/jinja/options.ts";
import { type EnvironmentSource, type Job, recipeOf } from "./recipe.ts";
import { workerFile } from "./worker-file.ts";

/** The options of `Pool`. */
export interface PoolOptions extends EnvironmentSource {
  /** One for each processor by default. */
  readonly threads?: number | undefined;
  /** How many calls of `render` may wait for a thread; one more fails with `QueueFullError`. 1,000 by default. */
  readonly maxQueue?: number | undefined;
  /** A render that takes longer fails with `TemplateLimitError`, and its thread is replaced. 60,000 by default. */
  readonly timeoutMs?: number | undefined;
  /** A render that fills a heap of this size fails with `WorkerCrashError`. Node's own limit by default. */
  readonly memoryLimitMb?: number | undefined;
}

/** How one render of a batch ended. */
export type Outcome =
  | { readonly ok: true; readonly output: string; readonly error?: undefined }
  | { readonly ok: false; readonly output?: undefined; readonly error: Error };

type Contexts = Iterable<object> | AsyncIterable<object>;

/** Several renders go in one message, whose cost would otherwise outweigh theirs. */
const MAX_CHUNK = 64;
/** With less, a thread may die as it starts, and Tinypool then starts no other. */
const MIN_HEAP_MB = 16;

/**
 * Renders templates on worker threads. An idle pool does not keep the process alive.
 *
 * @example
 * const pool = new Pool({ searchPath: "templates" });
 * const html = await pool.render("report.html", { rows });
 */
export class Pool {
  readonly #threads: number;
  readonly #workers: Workers<Job, string>;
  readonly #queue: Limiter;
  readonly #pending = new Set<Promise<unknown>>();
  #closed: Promise<void> | undefined;

  constructor(options: PoolOptions) {
    checkOptionNames(options, {
      owner: new.target.name,
      known: [
        "threads",
        "maxQueue",
        "timeoutMs",
        "memoryLimitMb",
        "searchPath",
        "templates",
        "options",
        "setup",
        "async",
      ],
      advise: (key) => (key in JINJA_OPTIONS && key !== "loader" ? `use { options: { ${key} } }` : undefined),
    });
    checkOptions("the pool's environment", JINJA_OPTIONS, options.options ?? {});
    const { threads = availableParallelism(), maxQueue = 1000, timeoutMs = 60_000, memoryLimitMb } = options;
    this.#threads = requireCount("threads", threads, 1);
    this.#queue = new Limiter({ concurrency: threads, maxQueue });
    this.#workers = new Workers({
      module: workerFile(),
      workerData: recipeOf(options),
      threads,
      timeoutMs: requireCount("timeoutMs", timeoutMs, 1),
      memoryLimitMb:
        memoryLimitMb === undefined ? undefined : requireCount("memoryLimitMb", memoryLimitMb, MIN_HEAP_MB),
    });
  }

  /** Renders one template. The context is copied at the call; `signal` also ends a render that has begun. */
  async render(name: string, context: object = {}, { signal, locale }: RenderOptions = {}): Promise<string> {
    this.#requireOpen();
    const jobs = [{ name, context: pack(context), locale }];
    const [result] = await this.#tracked(this.#queue.run(() => this.#workers.run(jobs, signal), { signal }));
    const { ok, output, error } = outcomeOf(result as Settled<string>);
    if (!ok) throw error;
    return output;
  }

  /** Renders a template once for each context. The outcomes are in order, and one's error touches no other. */
  renderBatch(name: string, contexts: Contexts, options: RenderOptions = {}): Promise<Outcome[]> {
    const collect = async (): Promise<Outcome[]> => {
      this.#requireOpen();
      const outcomes: Outcome[] = [];
      for await (const outcome of this.#each(name, contexts, options, () => {})) outcomes.push(outcome);
      return outcomes;
    };
    return this.#tracked(collect());
  }

  /** As `renderBatch`, in flat memory: contexts are read only a little ahead of the outcomes that were taken. */
  renderEach(name: string, contexts: Contexts, options: RenderOptions = {}): AsyncIterable<Outcome> {
    return this.#each(name, contexts, options, () => this.#requireOpen());
  }

  async *#each(name: string, contexts: Contexts, options: RenderOptions, check: () => void): AsyncGenerator<Outcome> {
    const { locale } = options;
    // Each chunk listens, and Node would take that many listeners on the caller's signal for a leak.
    const signal = options.signal && AbortSignal.any([options.signal]);
    if (signal) setMaxListeners(0, signal);
    const inFlight: Promise<Outcome[]>[] = [];
    let chunk: (Job | Error)[] = [];
    let sent = 0;
    const send = (): void => {
      check();
      inFlight.push(this.#tracked(this.#renderChunk(chunk, signal)));
      sent += chunk.length;
      chunk = [];
    };
    for await (const context of contexts) {
      signal?.throwIfAborted();
      try {
        chunk.push({ name, context: pack(context), locale });
      } catch (error) {
        chunk.push(error as Error);
      }
      // Chunks grow with the batch, so that a short one still spreads over all threads.
      if (chunk.length >= Math.min(MAX_CHUNK, sent / (8 * this.#threads))) send();
      if (inFlight.length > 2 * this.#threads) yield* (await inFlight.shift()) ?? [];
    }
    if (chunk.length > 0) send();
    for (const outcomes of inFlight) yield* await outcomes;
  }

  async #renderChunk(chunk: readonly (Job | Error)[], signal: AbortSignal | undefined): Promise<Outcome[]> {
    const jobs = chunk.filter((job): job is Job => !(job instanceof Error));
    const results = (await this.#workers.run(jobs, signal)).values();
    return chunk.map((job) =>
      outcomeOf(job instanceof Error ? { error: job } : (results.next().value as Settled<string>)),
    );
  }

  /** Waits for the renders and batches that were asked for, then ends the threads. */
  close(): Promise<void> {
    this.#closed ??= Promise.allSettled(this.#pending).then(() => this.#workers.close());
    return this.#closed;
  }

  #requireOpen(): void {
    if (this.#closed) throw new Error("the pool is closed");
  }

  #tracked<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#pending.delete(work);
    this.#pending.add(work);
    work.then(forget, forget);
    return work;
  }
}

function outcomeOf(result: Settled<string>): Outcome {
  return "error" in result ? { ok: false, error: result.error } : { ok: true, output: result.value };
}
