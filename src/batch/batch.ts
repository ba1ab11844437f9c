import { Pace } from "../cli/batch/pace.ts";
import type { Change, Plan, Result } from "../cli/batch/plan.ts";
import type { Renderer } from "../cli/batch/renderer.ts";
import type { Tally } from "../cli/batch/tally.ts";
import { DataError } from "../data/errors.ts";
import { dictEntries } from "../values/dict.ts";
import { isMapping, type Mapping } from "../values/kinds.ts";
import { Claims } from "./output-paths.ts";
import type { OutputFolder } from "./path-pattern.ts";
import { type BatchRecord, contentOf, type RecordSource } from "./records.ts";
import type { Crew } from "./workers.ts";

export interface BatchParts {
  readonly plan: Plan;
  readonly source: RecordSource;
  readonly renderer: Renderer;
  readonly folder: OutputFolder;
  readonly tally: Tally;
  readonly shard: readonly [part: number, parts: number];
  readonly jobs: number | undefined;
  /** How long a thread takes to be ready for its first record. */
  readonly loadMs: number;
}

const NAMING_FIELD = /^(?:host_?name|name|host|device|id)$/i;

/** Takes each record from its source to its file: on this thread at first, and also on workers once they would pay. */
export class Batch {
  readonly #parts: BatchParts;
  readonly #claims = new Claims();
  readonly #pace: Pace;
  #crew: Crew | undefined;
  #index = 0;

  constructor(parts: BatchParts) {
    this.#parts = parts;
    this.#pace = new Pace(parts.loadMs);
  }

  async run(): Promise<void> {
    const { source, jobs } = this.#parts;
    if (jobs !== undefined && jobs > 1) await (await this.#hire(jobs - 1)).ready;
    try {
      for await (const group of source.groups) {
        for (const record of group) {
          const pending = this.#take(record);
          if (pending) await pending;
          const threads = jobs || this.#crew ? 0 : this.#pace.threadsToAdd(source.progress(record.number));
          if (threads > 0) await this.#hire(threads);
        }
      }
    } finally {
      await this.#crew?.finish();
    }
  }

  async #hire(threads: number): Promise<Crew> {
    const { Crew } = await import("./workers.ts");
    this.#crew = new Crew(this.#parts.plan, threads, (record, result) => this.#report(record, result));
    return this.#crew;
  }

  /** Every shard settles every record's path, so that all shards refuse the same ones. */
  #take(record: BatchRecord): Promise<void> | undefined {
    const { renderer, shard } = this.#parts;
    const isOurs = this.#index++ % shard[1] === shard[0] - 1;
    let change: Change | Promise<Change>;
    try {
      const context = renderer.contextOf(record);
      const path = this.#claimPath(record, context);
      if (!isOurs || this.#crew?.offer({ record, path })) return undefined;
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
    if (this.#crew) return this.#crew.note(record, result);
    this.#report(record, result);
    return undefined;
  }

  #claimPath({ number }: BatchRecord, context: Mapping): string {
    const { folder, renderer, source } = this.#parts;
    const path = folder.pathOf(renderer.renderPath(context));
    const owner = this.#claims.claim(path, number);
    if (owner === undefined) return path;
    throw new DataError(`the output path ${path} is already that of another record (${source.placeOf(owner)})`);
  }

  #report(record: BatchRecord, result: Result): void {
    const { tally, source } = this.#parts;
    if ("error" in result) tally.fail(this.#labelOf(record), result.error);
    else tally.succeed(result.value);
    tally.showProgress(source.progress(record.number));
  }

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
}
