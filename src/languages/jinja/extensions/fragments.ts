import { andThen } from "../../../core/engine/and-then.ts";
import { type CacheStore, GuardedStore, orNothing } from "../../../core/engine/store.ts";
import { TextMemory } from "../../../core/engine/text-memory.ts";
import { isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { detached } from "../../../core/values/texts.ts";
import { isCurrent, type Stamp } from "./fragment-stamp.ts";
import {
  deleteFragment,
  type FragmentId,
  identityOf,
  type Made,
  readFragment,
  writeFragment,
} from "./fragment-store.ts";

/** The settings of the `cache` extension, which it adds to its environment. */
export interface FragmentSettings {
  /** Needs the `cache` extension. A store for the fragments, in place of this process's memory. */
  fragmentCache: CacheStore | undefined;
  /** Needs the `cache` extension. Starts each key in the store. `jingu:fragment:` by default. */
  fragmentCachePrefix: string;
  /** Needs the `cache` extension. How many fragments the memory holds. 1000 by default. */
  fragmentCacheSize: number;
}

/** One use of a `cache` tag. */
export interface Fragment extends FragmentId {
  readonly stamp: Stamp;
  /** Tells the tag from others, so that a tag inside another with the same key does not wait for it. */
  readonly tag: string;
  readonly lifeMs: number;
  readonly canWait: boolean;
  render(): MaybePromise<Outcome>;
}

export interface Outcome {
  readonly text: string;
  /** It was made from what only one visitor may see, so no other render gets it. */
  readonly isPrivate: boolean;
}

interface Remembered extends Made {
  readonly key: string;
  readonly expiry: number;
}

/** How long a render waits for another's text before it makes its own. */
const MAX_WAIT_MS = 10_000;
/** Keeps the texts of fragments, in memory or in a store. */
export class Fragments {
  readonly #settings: FragmentSettings;
  readonly #memory = new TextMemory<Remembered>();
  readonly #pending = new Map<string, { readonly key: string; readonly outcome: PromiseLike<Outcome> }>();
  /** The fragments that are being made. Deleting a key takes its own out, as they may hold the data from before. */
  readonly #wanted = new Set<Fragment>();
  #guarded: GuardedStore | undefined;

  constructor(settings: FragmentSettings) {
    this.#settings = settings;
  }

  /** The fragment's text. Of the renders that miss it at the same time, only the first makes it. */
  get(fragment: Fragment, waitsLeft = 2): MaybePromise<string> {
    const id = JSON.stringify([fragment.tag, fragment.stamp]) + identityOf(fragment);
    const pending = fragment.canWait && waitsLeft > 0 && this.#pending.get(id)?.outcome;
    if (pending) {
      // The first render may fail for reasons of its own, such as its signal, so the next in line takes over.
      // If that fails too, the fault lies in the fragment, and the rest need not queue up to meet it.
      return orNothing(pending, MAX_WAIT_MS, () => this.#release(id, pending)).then((shared) => {
        if (shared && !shared.isPrivate) return shared.text;
        return this.get(fragment, shared ? 0 : waitsLeft - 1);
      });
    }
    let outcome: MaybePromise<Outcome> | undefined;
    this.#wanted.add(fragment);
    try {
      outcome = this.#fetch(fragment);
    } finally {
      if (!isThenable(outcome)) this.#wanted.delete(fragment);
    }
    if (isThenable(outcome)) this.#share(id, fragment, outcome);
    return andThen(outcome, ({ text }) => text);
  }

  clear(): void {
    this.#memory.deleteWhere(() => true);
  }

  /** Forgets every text of this key: in memory at once, and in the store by the time that the promise is kept. */
  async delete(key: string): Promise<void> {
    this.#memory.deleteWhere((entry) => entry.key === key);
    for (const [id, pending] of this.#pending) if (pending.key === key) this.#pending.delete(id);
    for (const fragment of this.#wanted) if (fragment.key === key) this.#wanted.delete(fragment);
    const store = this.#store();
    if (store) await deleteFragment(store, this.#settings.fragmentCachePrefix, key);
  }

  #share(id: string, fragment: Fragment, outcome: PromiseLike<Outcome>): void {
    if (this.#wanted.has(fragment)) this.#pending.set(id, { key: fragment.key, outcome });
    const finish = (): void => {
      this.#wanted.delete(fragment);
      this.#release(id, outcome);
    };
    outcome.then(finish, finish);
  }

  #release(id: string, outcome: PromiseLike<Outcome>): void {
    if (this.#pending.get(id)?.outcome === outcome) this.#pending.delete(id);
  }

  #store(): GuardedStore | undefined {
    const { fragmentCache } = this.#settings;
    if (this.#guarded?.store !== fragmentCache) this.#guarded = fragmentCache && new GuardedStore(fragmentCache);
    return this.#guarded;
  }

  #fetch(fragment: Fragment): MaybePromise<Outcome> {
    const { key, stamp, lifeMs, canWait } = fragment;
    const { fragmentCachePrefix: prefix, fragmentCacheSize: size } = this.#settings;
    const identity = identityOf(fragment);
    const store = this.#store();
    const stored = store && (canWait || !store.isAsync) ? readFragment(store, prefix, fragment) : undefined;
    // A synchronous render cannot wait for an async store, and makes do with the memory.
    const usesMemory = !stored || (store?.isAsync && !canWait);
    const found = usesMemory ? { made: this.#recall(identity), generation: undefined } : stored;
    return andThen(found, ({ made, generation }) => {
      if (made && isCurrent(made.stamp, stamp)) return { text: made.text, isPrivate: false };
      return andThen(fragment.render(), (outcome) => {
        const { text, isPrivate } = outcome;
        if (isPrivate || !this.#wanted.has(fragment)) return outcome;
        if (usesMemory)
          this.#memory.set(identity, { key, stamp, text: detached(text), expiry: Date.now() + lifeMs }, size);
        const saved = store && writeFragment(store, prefix, fragment, { made: { text, stamp }, generation }, lifeMs);
        return canWait ? andThen(saved, () => outcome) : outcome;
      });
    });
  }

  #recall(identity: string): Made | undefined {
    const entry = this.#memory.get(identity);
    return entry && entry.expiry > Date.now() ? entry : undefined;
  }
}
