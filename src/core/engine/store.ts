import { isThenable, type MaybePromise } from "../values/maybe-promise.ts";
import { andThen } from "./and-then.ts";

/** A place to keep texts in, which may be async and shared. A `Map`, or Keyv with any of its adapters, is one. */
export interface CacheStore {
  /** Gives the text, or a promise of it. Anything else counts as a miss. */
  get(key: string): unknown;
  /** `ttl` is in milliseconds. A store may ignore it, and may drop an entry at any time. */
  set(key: string, value: string, ttl?: number): unknown;
  /** Without it, an entry is removed by setting it to the empty text. */
  delete?(key: string): unknown;
  /** How long to wait for an answer, in milliseconds. 250 by default. */
  readonly timeoutMs?: number | undefined;
}

const FORMAT_VERSION = 1;
const DEFAULT_TIMEOUT_MS = 250;
/** A store that let a call time out is left alone this long, so that one page does not wait for it many times. */
const REST_MS = 1000;
const SHORTEST_TTL_MS = 1000;
/** Memcached reads a longer time as a date in 1970. */
const MAX_TTL_MS = 30 * 24 * 3600 * 1000;

/**
 * A store that cannot fail, hang or answer wrongly. An entry holds its whole identity, so two that share a key never
 * pass for each other, and a checksum, so a damaged one is a miss.
 */
export class GuardedStore {
  readonly store: CacheStore;
  /** Whether the store has answered with a promise. */
  isAsync = false;
  #restsUntil = 0;

  constructor(store: CacheStore) {
    if (typeof store?.get !== "function" || typeof store.set !== "function") {
      throw new TypeError("a cache store needs the methods 'get' and 'set'");
    }
    this.store = store;
  }

  read(prefix: string, identity: string): MaybePromise<string | undefined> {
    const entry = this.#attempt(() => this.store.get(prefix + digest(identity)));
    return andThen(entry, (answer) => unseal(answer, identity));
  }

  /** Gives a promise, which never rejects, if the store does. */
  write(prefix: string, identity: string, text: string, lifeMs = Infinity): unknown {
    const ttl = lifeMs === Infinity ? undefined : Math.min(Math.ceil(lifeMs / 1000) * 1000, MAX_TTL_MS);
    const body = JSON.stringify([identity, text, Date.now() + lifeMs]);
    return this.#attempt(() => this.store.set(prefix + digest(identity), stampOf(body) + body, ttl));
  }

  /** Unlike the others it lets the store's failure through, since the caller must know that the entry is still there. */
  delete(prefix: string, identity: string): unknown {
    const key = prefix + digest(identity);
    return this.store.delete ? this.store.delete(key) : this.store.set(key, "", SHORTEST_TTL_MS);
  }

  #attempt(call: () => unknown): unknown {
    if (Date.now() < this.#restsUntil) return undefined;
    try {
      const answer = call();
      if (!isThenable(answer)) return answer;
      this.isAsync = true;
      return orNothing(answer, this.store.timeoutMs ?? DEFAULT_TIMEOUT_MS, () => {
        this.#restsUntil = Date.now() + REST_MS;
      });
    } catch {
      return undefined;
    }
  }
}

/** The promise's value, or `undefined` if it rejects or takes too long. */
export function orNothing<T>(
  promise: PromiseLike<T>,
  timeoutMs: number,
  onTimeout?: () => void,
): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      onTimeout?.();
      resolve(undefined);
    }, timeoutMs);
    Promise.resolve(promise)
      .then(resolve, () => resolve(undefined))
      .then(() => clearTimeout(timer));
  });
}

function stampOf(body: string): string {
  return `jingu/${FORMAT_VERSION} ${digest(body)}\n`;
}

function unseal(entry: unknown, identity: string): string | undefined {
  if (typeof entry !== "string") return undefined;
  const body = entry.slice(entry.indexOf("\n") + 1);
  if (!entry.startsWith(stampOf(body))) return undefined;
  // JSON writes the endless life of an entry as null.
  const [owner, text, expiry] = JSON.parse(body) as [string, string, number | null];
  return owner === identity && Date.now() < (expiry ?? Infinity) ? text : undefined;
}

/** 64 bits from two multiplicative hashes. It spreads keys and shows accidents; it is no defence against forgery. */
export function digest(text: string): string {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let offset = 0; offset < text.length; offset++) {
    low = Math.imul(low ^ text.charCodeAt(offset), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x9e3779b1);
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
