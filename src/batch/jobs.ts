import type { Mapping } from "../values/kinds.ts";
import type { Contexts } from "./contexts.ts";
import type { BatchRecord } from "./records.ts";

/** A record whose output path is settled. */
export interface Job {
  readonly record: BatchRecord;
  readonly path: string;
}

/** Whether the file was written, or in a dry run the diff where it would be. */
export type Change = boolean | string;

export type Result = { readonly value: Change } | { readonly error: unknown };

/** A job without values of the engine's own needs no packing. `null` only waits for the thread to be ready. */
export type Message = Job | Uint8Array | null;

/** Turns records into files. Each thread has one. */
export interface Renderer extends Pick<Contexts, "contextOf"> {
  /** The output's path within its fixed folder. */
  renderPath(context: Mapping): string;
  produce(context: Mapping, path: string): Change | Promise<Change>;
}
