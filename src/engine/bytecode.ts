import type { MaybePromise } from "../values/maybe-promise.ts";
import { type CacheStore, GuardedStore } from "./store.ts";

const KEY_PREFIX = "jingu:code:";

/** Compiled code in the user's store. An `identity` holds all that the code depends on. Neither method ever fails. */
export class Bytecode {
  readonly #store: GuardedStore;

  constructor(store: CacheStore) {
    this.#store = new GuardedStore(store);
  }

  /** Whether `load` is known to give promises, so that a caller who cannot wait need not ask. */
  get isAsync(): boolean {
    return this.#store.isAsync;
  }

  load(identity: string): MaybePromise<string | undefined> {
    return this.#store.read(KEY_PREFIX, identity);
  }

  save(identity: string, code: string): void {
    this.#store.write(KEY_PREFIX, identity, code);
  }
}
