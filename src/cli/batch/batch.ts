import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { DataError } from "../../data/errors.ts";
import { dictEntries } from "../../values/dict.ts";
import { isMapping, type Mapping } from "../../values/kinds.ts";
import { Claims } from "./claims.ts";
import type { Crew, Entry, Listener } from "./crew.ts";
import type { OutputFolder } from "./path-pattern.ts";
import type { Plan } from "./plan.ts";
import { type BatchRecord, contentOf, type RecordSource } from "./records.ts";
import type { Renderer } from "./renderer.ts";
import type { Tally } from "./tally.ts";

export interface BatchParts {
  readonly plan: Plan;
  readonly source: RecordSource;
  readonly renderer: Renderer;
  readonly folder: OutputFolder;
  readonly tally: Tally;
  readonly shard: readonly [part: number, parts: number];
  readonly jobs: number | undefined;
}

/** How often the pace is looked at. The first stretch also warms the engine up, and does not count. */
const STRETCH_MS = 200;
/** A thread costs some tenths of a second to load and warm up, so the work that is left must be worth several. */
const WORTHWHILE_MS = 1500;
/** The main thread reads the records and settles their paths, and cannot keep more threads busy. */
const MAX_THREADS = 8;

const NAMING_FIELD = /^(?:host_?name|name|host|device|id)$/i;

/** Takes each record from its source to its file: on this thread at first, and on workers once they would pay. */
export class Batch {
  readonly #parts: BatchParts;
  readonly #claims = new Claims();
  #crew: Crew | undefined;
  #index = 0;
  #stretch: { readonly start: number; readonly share: number | undefined } | undefined;
  readonly #start = performance.now();

  constructor(parts: BatchParts) {
    this.#parts = parts;
  }

  async run(): Promise<void> {
    const { source, jobs = 1 } = this.#parts;
    if (jobs > 1) await (await this.#hire(jobs)).ready;
    try {
      for await (const group of source.groups) {
        for (const record of group) {
          const pending = this.#take(record) ?? this.#review(record);
          if (pending) await pending;
        }
      }
    } finally {
      await this.#crew?.finish();
    }
  }

  /** Every shard settles every record's path, so that all shards refuse the same ones. */
  #take(record: BatchRecord): Promise<void> | undefined {
    const { renderer, shard } = this.#parts;
    const isOurs = this.#index++ % shard[1] === shard[0] - 1;
    const crew = this.#crew?.isReady ? this.#crew : undefined;
    try {
      const context = renderer.contextOf(record);
      const job = { record, path: this.#claimPath(record, context) };
      if (!isOurs) return undefined;
      if (crew) return crew.add(job);
      const change = renderer.produce(context, job.path);
      if (!(change instanceof Promise)) return void this.#report(job, { value: change });
      return change
        .then(
          (value) => this.#report(job, { value }),
          (error) => this.#report(job, { error }),
        )
        .then(() => this.#review(record));
    } catch (error) {
      if (!isOurs) return undefined;
      return crew ? crew.add({ record, error }) : void this.#report({ record, error }, { error });
    }
  }

  #claimPath({ number }: BatchRecord, context: Mapping): string {
    const { folder, renderer, source } = this.#parts;
    const path = folder.pathOf(renderer.renderPath(context));
    const owner = this.#claims.claim(path, number);
    if (owner === undefined) return path;
    throw new DataError(`the output path ${path} is already that of another record (${source.placeOf(owner)})`);
  }

  readonly #report: Listener = ({ record }: Entry, result) => {
    const { tally, source } = this.#parts;
    if ("error" in result) tally.fail(this.#labelOf(record), result.error);
    else tally.succeed(result.value);
    tally.showProgress(source.progress(record.number));
  };

  #labelOf(record: BatchRecord): string {
    const name = record.name ?? this.#nameInFields(record);
    const place = this.#parts.source.placeOf(record.number);
    return name === undefined || name === place ? place : `${name.replace(/\p{Cc}/gu, " ")} (${place})`;
  }

  /** The field that says it is a name, or else the first that holds text. */
  #nameInFields(record: BatchRecord): string | undefined {
    try {
      const value = contentOf(record, this.#parts.plan.recordsName);
      const entries = isMapping(value) ? dictEntries(value) : [["name", value]];
      const fields = entries.filter(([, field]) => ["string", "number"].includes(typeof field) && field !== "");
      const [, name] = fields.find(([key]) => NAMING_FIELD.test(String(key))) ?? fields[0] ?? [];
      return name === undefined ? undefined : String(name).slice(0, 80);
    } catch {
      return undefined;
    }
  }

  /** Starts workers if the work that is left, at the present pace, would pay for them. */
  #review({ number }: BatchRecord): Promise<void> | undefined {
    if (this.#parts.jobs !== undefined || this.#crew?.isReady) return undefined;
    const now = performance.now();
    const last = this.#stretch;
    if (now - (last?.start ?? this.#start) < STRETCH_MS) return undefined;
    const share = this.#parts.source.progress(number);
    this.#stretch = { start: now, share };
    // The threads that are starting can only say so between turns of the event loop.
    if (this.#crew) return nextTurn();
    const threads = Math.min(availableParallelism(), MAX_THREADS);
    if (!last || threads < 2) return undefined;
    // A stream of unknown length is taken to last as long again.
    const left =
      share === undefined ? now - this.#start : ((now - last.start) * (1 - share)) / (share - (last.share ?? 0));
    return left > WORTHWHILE_MS ? this.#hire(threads).then(() => {}) : undefined;
  }

  async #hire(threads: number): Promise<Crew> {
    this.#crew = new (await import("./crew.ts")).Crew(this.#parts.plan, threads, this.#report);
    return this.#crew;
  }
}
