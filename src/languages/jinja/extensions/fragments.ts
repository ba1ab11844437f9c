import { andThen } from "../../../engine/and-then.ts";
import { type CacheStore, GuardedStore, orNothing } from "../../../engine/store.ts";
import { detached } from "../../../values/long-text.ts";
import { isThenable, type MaybePromise } from "../../../values/maybe-promise.ts";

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
export interface Fragment {
  /** All that the text depends on. */
  readonly identity: string;
  /** Tells the tag from others, so that a tag inside another with the same key does not wait for it. */
  readonly tag: string;
  readonly lifeMs: number;
  readonly canWait: boolean;
  render(): MaybePromise<string>;
}

/** How long a render waits for another's text before it makes its own. */
const PATIENCE_MS = 10_000;
/** A count alone would not bound the memory, as fragments and keys can be of any length. */
const MAX_CHARACTERS = 32_000_000;

/** Keeps the texts of fragments, in memory or in a store. */
export class Fragments {
  readonly #settings: FragmentSettings;
  /** From the least to the most recently used. */
  readonly #memory = new Map<string, { readonly text: string; readonly expiry: number }>();
  readonly #pending = new Map<string, PromiseLike<string>>();
  #characters = 0;
  #guarded: GuardedStore | undefined;

  constructor(settings: FragmentSettings) {
    this.#settings = settings;
  }

  /** The fragment's text. Of the renders that miss it at the same time, only the first makes it. */
  get(fragment: Fragment, waitsLeft = 2): MaybePromise<string> {
    const id = fragment.tag + fragment.identity;
    const pending = fragment.canWait && waitsLeft > 0 && this.#pending.get(id);
    if (pending) {
      // The first render may fail for reasons of its own, such as its signal, so the next in line takes over.
      // If that fails too, the fault lies in the fragment, and the rest need not queue up to meet it.
      const shared = orNothing(pending, PATIENCE_MS, () => this.#release(id, pending));
      return shared.then((text) => text ?? this.get(fragment, waitsLeft - 1));
    }
    const text = this.#fetch(fragment);
    if (isThenable(text)) {
      this.#pending.set(id, text);
      const release = (): void => this.#release(id, text);
      text.then(release, release);
    }
    return text;
  }

  clear(): void {
    this.#memory.clear();
    this.#characters = 0;
  }

  #release(id: string, text: PromiseLike<string>): void {
    if (this.#pending.get(id) === text) this.#pending.delete(id);
  }

  #fetch({ identity, lifeMs, canWait, render }: Fragment): MaybePromise<string> {
    const { fragmentCache, fragmentCachePrefix: prefix } = this.#settings;
    if (this.#guarded?.store !== fragmentCache) this.#guarded = fragmentCache && new GuardedStore(fragmentCache);
    const store = this.#guarded;
    const stored = store?.isAsync && !canWait ? undefined : store?.read(prefix, identity);
    // A synchronous render cannot wait for an async store, and makes do with the memory.
    const usesMemory = !store || (store.isAsync && !canWait);
    return andThen(
      usesMemory ? this.#recall(identity) : stored,
      (found) =>
        found ??
        andThen(render(), (text) => {
          if (usesMemory) this.#remember(identity, text, Date.now() + lifeMs);
          const saved = store?.write(prefix, identity, text, lifeMs);
          return canWait ? andThen(saved, () => text) : text;
        }),
    );
  }

  #recall(identity: string): string | undefined {
    const entry = this.#memory.get(identity);
    if (!entry || entry.expiry <= Date.now()) return undefined;
    this.#memory.delete(identity);
    this.#memory.set(identity, entry);
    return entry.text;
  }

  #remember(identity: string, text: string, expiry: number): void {
    this.#forget(identity);
    this.#memory.set(identity, { text: detached(text), expiry });
    this.#characters += identity.length + text.length;
    for (const oldest of this.#memory.keys()) {
      if (this.#memory.size <= this.#settings.fragmentCacheSize && this.#characters <= MAX_CHARACTERS) break;
      this.#forget(oldest);
    }
  }

  #forget(identity: string): void {
    const entry = this.#memory.get(identity);
    if (entry) this.#characters -= identity.length + entry.text.length;
    this.#memory.delete(identity);
  }
}
