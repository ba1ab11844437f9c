import { type CacheStore, GuardedStore } from "../../../engine/store.ts";
import { TextMemory } from "../../../engine/text-memory.ts";
import { fail } from "../../../errors/errors.ts";
import { repr } from "../../../python/text.ts";
import { isThenable, type MaybePromise } from "../../../values/maybe-promise.ts";
import { active } from "../../../values/render.ts";
import { toInt } from "../formats/numbers.ts";
import type { Context } from "./context.ts";
import type { Settings } from "./settings.ts";
import { str } from "./text.ts";

const PREFIX = "jingu:django:";
const MAX_ENTRIES = 1000;

function memoryStore(): CacheStore {
  const memory = new TextMemory();
  return { get: (key) => memory.get(key)?.text, set: (key, text) => memory.set(key, { text }, MAX_ENTRIES) };
}

const storesBySettings = /* @__PURE__ */ new WeakMap<Settings, ReadonlyMap<string, GuardedStore>>();

function storesOf(settings: Settings): ReadonlyMap<string, GuardedStore> {
  let stores = storesBySettings.get(settings);
  if (!stores) {
    const given = Object.entries({ default: memoryStore(), ...settings.options.caches });
    stores = new Map(given.map(([name, store]) => [name, new GuardedStore(store)]));
    storesBySettings.set(settings, stores);
  }
  return stores;
}

/** One run of a `cache` tag. */
interface Fragment {
  readonly store: GuardedStore;
  readonly identity: string;
  readonly lifeMs: number;
  readonly privateReads: number | undefined;
}

export function fragmentOf(
  context: Context,
  timeout: unknown,
  using: unknown,
  name: string,
  varyOn: readonly unknown[],
): Fragment {
  const seconds = timeout === null ? Infinity : toInt(timeout);
  if (seconds === undefined) fail(`the time of 'cache' must be a whole number of seconds, and is ${repr(timeout)}`);
  const stores = storesOf(context.session.settings);
  const storeName =
    using === undefined ? (stores.has("template_fragments") ? "template_fragments" : "default") : str(using);
  const globals = active.options?.renderGlobals;
  return {
    store: stores.get(storeName) ?? fail(`there is no cache named '${storeName}'`),
    identity: JSON.stringify([name, varyOn.map(str), globals?.edition]),
    lifeMs: Number(seconds) * 1000,
    privateReads: globals?.privateReads,
  };
}

/** A render that cannot wait takes an async store for empty. */
export function readFragment({ store, identity }: Fragment): MaybePromise<string | undefined> {
  const text = store.read(PREFIX, identity);
  return isThenable(text) && !active.canWait ? undefined : text;
}

export function writeFragment({ store, identity, lifeMs, privateReads }: Fragment, text: string): void {
  if (lifeMs > 0 && privateReads === active.options?.renderGlobals?.privateReads)
    store.write(PREFIX, identity, text, lifeMs);
}
