import type { Mapping } from "../../core/values/kinds.ts";
import type { PackedError } from "../workers/packed-errors.ts";
import type { Contexts } from "./contexts.ts";
import type { BatchRecord } from "./records.ts";

/** A record whose output path is settled. */
export interface Job {
  readonly record: BatchRecord;
  readonly path: string;
}

/** The new text of a file that exists. Only the main thread knows all inputs, and so whether it may be written. */
export interface Replacement {
  readonly path: string;
  readonly text: string;
}

/** Whether the file was written, or what is to replace it, or in a dry run the diff where it would be written. */
export type Change = boolean | Replacement | string;

export type Result = { readonly value: Change } | { readonly error: unknown };

/** A worker's result, with the files that it has read since its last. */
export type Reply = { readonly inputs: readonly string[] } & (
  | { readonly value: Change }
  | { readonly error: PackedError }
);

/** A job without values of the engine's own needs no packing. `null` only waits for the thread to be ready. */
export type WorkerMessage = Job | Uint8Array | null;

/** Turns records into files. Each thread has one. */
export interface Renderer extends Pick<Contexts, "contextOf"> {
  /** The output's path within its fixed folder. */
  renderPath(context: Mapping): string;
  produce(context: Mapping, path: string): Change | Promise<Change>;
}
