import { Tinypool } from "tinypool";
import type { MaybePromise } from "../../core/values/maybe-promise.ts";
import { type PackedError, packError } from "./packed-errors.ts";

/** What a worker is sent. */
export interface Task<Item> {
  readonly items: readonly Item[];
  /** The worker keeps here how many items it has started, which tells which item is the cause if it dies or hangs. */
  readonly started: Int32Array;
}

export type Reply<Result> = { readonly value: Result } | { readonly error: PackedError };

export type Handler<Item, Result> = (item: Item) => MaybePromise<Result>;

/** Tinypool would wait for ever on a thread that ends without an error. */
function forbidExit(): void {
  const { exit } = process;
  process.exit = (code): never => {
    throw new Error(`process.exit(${code ?? ""}) was called in a worker thread`);
  };
  // Node itself calls it to end a thread after an error that nothing catches.
  process.on("uncaughtExceptionMonitor", () => {
    if (process.listenerCount("uncaughtException") === 0) process.exit = exit;
  });
}

/** Makes the default export of a worker's module. `prepare` runs once, with the `workerData` of `Workers`. */
export function serve<Data, Item, Result>(
  prepare: (data: Data) => Promise<Handler<Item, Result>>,
): (task: Task<Item>) => Promise<Reply<Result>[]> {
  forbidExit();
  let prepared: Promise<Handler<Item, Result>> | undefined;
  return async ({ items, started }) => {
    prepared ??= prepare(Tinypool.workerData);
    const handle = await prepared.catch((error) => (): never => {
      throw error;
    });
    const replies: Reply<Result>[] = [];
    for (const item of items) {
      Atomics.add(started, 0, 1);
      try {
        replies.push({ value: await handle(item) });
      } catch (error) {
        replies.push({ error: packError(error) });
      }
    }
    return replies;
  };
}
