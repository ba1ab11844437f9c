import { availableParallelism } from "node:os";
import { DataError } from "../../core/errors/data-error.ts";
import { dictEntries } from "../../core/values/dict.ts";
import { isMapping, type Mapping } from "../../core/values/kinds.ts";
import { writeAtomically } from "../files/output.ts";
import type { Change, Renderer, Result } from "./jobs.ts";
import { OutputPaths } from "./output-paths.ts";
import type { OutputFolder } from "./path-pattern.ts";
import { type BatchRecord, contentOf, type RecordSource } from "./records.ts";
import { Replacements } from "./replacements.ts";
import type { StopGuard } from "./stop-guard.ts";
import type { BatchWorkers, WorkerSetup } from "./workers.ts";

export interface BatchParts {
  /** What errors call the file of records. */
  readonly recordsName: string;
  readonly workers: WorkerSetup;
  readonly source: RecordSource;
  readonly renderer: Renderer;
  readonly folder: OutputFolder;
  readonly reporter: Reporter;
  readonly guard: StopGuard;
  readonly shard: readonly [part: number, parts: number];
  readonly jobs: number | undefined;
}

/** Hears what becomes of the records, in their order. */
export interface Reporter {
  succeed(change: Change): void;
  fail(label: string, error: unknown): void;
  /** A record that had succeeded could not replace its file after all. */
  revoke(label: string, error: unknown): void;
  /** `share` is `undefined` where the number of records is not known. */
  showProgress(share: number | undefined): void;
}

/** The main thread reads the records and settles their paths, and cannot keep more threads busy. */
const MAX_THREADS = 8;
/** A shorter batch would be over before a worker had loaded the engine and warmed up. */
const SINGLE_THREAD_MS = 1000;
/** How long a signal may go unheard while records are written. */
const RELEASE_MS = 50;
const NAMING_FIELD = /^(?:host_?name|name|host|device|id)$/i;

/** Takes each record from its source to its file: on this thread at first, and also on workers if it runs long. */
export class Batch {
  readonly #parts: BatchParts;
  readonly #paths = new OutputPaths();
  readonly #replacements = new Replacements();
  #workers: BatchWorkers | undefined;
  #index = 0;

  constructor(parts: BatchParts) {
    this.#parts = parts;
  }

  async run(): Promise<void> {
    const { source, jobs, guard } = this.#parts;
    if (jobs !== undefined && jobs > 1) await (await this.#startWorkers(jobs - 1)).ready;
    const spare = Math.min(availableParallelism(), MAX_THREADS) - 1;
    // With one spare core, a worker takes more from the main thread than it gives.
    const workersAt = spare > 1 ? performance.now() + SINGLE_THREAD_MS : Infinity;
    let releaseAt = 0;
    try {
      for await (const group of source.groups) {
        for (const record of group) {
          const pending = this.#take(record);
          if (pending) await pending;
          if (this.#replacements.isFull) await this.#replaceFiles();
          // With workers, the event loop turns after each record of this thread.
          if (this.#workers || performance.now() < releaseAt) continue;
          await guard.release();
          releaseAt = performance.now() + RELEASE_MS;
          if (jobs === undefined && releaseAt > workersAt) await this.#startWorkers(spare);
        }
        if (source.mayBlock) await this.#replaceFiles();
      }
    } finally {
      await this.#workers?.finish();
      await this.#replaceFiles();
    }
  }

  /** Waits until every record so far has read what it needs. */
  async #replaceFiles(): Promise<void> {
    const { guard, reporter } = this.#parts;
    await this.#workers?.drain();
    let releaseAt = 0;
    for (const [record, { path, text }] of this.#replacements.takeAll()) {
      try {
        guard.protect(() => writeAtomically(path, text, false));
      } catch (error) {
        reporter.revoke(this.#labelOf(record), error);
      }
      if (performance.now() < releaseAt) continue;
      await guard.release();
      releaseAt = performance.now() + RELEASE_MS;
    }
    await guard.release();
  }

  async #startWorkers(threads: number): Promise<BatchWorkers> {
    const { BatchWorkers } = await import("./workers.ts");
    this.#workers = new BatchWorkers(this.#parts.workers, threads, (record, result) => this.#report(record, result));
    return this.#workers;
  }

  /** Every shard settles every record's path, so that all shards refuse the same ones. */
  #take(record: BatchRecord): Promise<void> | undefined {
    const { renderer, shard, guard } = this.#parts;
    const isOurs = this.#index++ % shard[1] === shard[0] - 1;
    let change: Change | Promise<Change>;
    try {
      const context = renderer.contextOf(record);
      const path = this.#claimPath(record, context);
      if (this.#workers) guard.hold();
      if (!isOurs || this.#workers?.offer({ record, path })) return undefined;
      change = renderer.produce(context, path);
    } catch (error) {
      return isOurs ? this.#settle(record, { error }) : undefined;
    }
    if (!(change instanceof Promise)) return this.#settle(record, { value: change });
    return change.then(
      (value) => this.#settle(record, { value }),
      (error) => this.#settle(record, { error }),
    );
  }

  #settle(record: BatchRecord, result: Result): Promise<void> | undefined {
    if (this.#workers) return this.#workers.note(record, result);
    this.#report(record, result);
    return undefined;
  }

  #claimPath({ number }: BatchRecord, context: Mapping): string {
    const { folder, renderer, source } = this.#parts;
    const path = folder.pathOf(renderer.renderPath(context));
    const owner = this.#paths.claim(path, number);
    if (owner === undefined) return path;
    throw new DataError(`the output path ${path} is already that of another record (${source.placeOf(owner)})`);
  }

  #report(record: BatchRecord, result: Result): void {
    const { reporter, source } = this.#parts;
    if ("error" in result) reporter.fail(this.#labelOf(record), result.error);
    else {
      if (typeof result.value === "object") this.#replacements.add(record, result.value);
      reporter.succeed(result.value);
    }
    reporter.showProgress(source.progress(record.number));
  }

  #labelOf(record: BatchRecord): string {
    const name = record.name ?? this.#nameInFields(record);
    const place = this.#parts.source.placeOf(record.number);
    return name === undefined || name === place ? place : `${name.replace(/\p{Cc}/gu, " ")} (${place})`;
  }

  /** The field that says it is a name, or else the first that holds text. */
  #nameInFields(record: BatchRecord): string | undefined {
    try {
      const value = contentOf(record, this.#parts.recordsName);
      const entries = isMapping(value) ? dictEntries(value) : [["name", value]];
      const fields = entries.filter(([, field]) => ["string", "number"].includes(typeof field) && field !== "");
      const [, name] = fields.find(([key]) => NAMING_FIELD.test(String(key))) ?? fields[0] ?? [];
      return name === undefined ? undefined : String(name).slice(0, 80);
    } catch {
      return undefined;
    }
  }
}
