import { type CacheStore, GuardedStore } from "../../../core/engine/store.ts";
import { TextMemory } from "../../../core/engine/text-memory.ts";
import { fail } from "../../../core/errors/errors.ts";
import { activeCut } from "../../../core/runtime/cut.ts";
import { isStr } from "../../../core/values/markup.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active } from "../../../core/values/render.ts";
import { fragmentKey } from "../../../python/fragment-key.ts";
import { repr } from "../../../python/text.ts";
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

/** A store, and the memory that serves in its place where it is async and the render cannot wait. */
interface Cache {
  readonly store: GuardedStore;
  readonly memory: GuardedStore;
}

const cachesBySettings = /* @__PURE__ */ new WeakMap<Settings, ReadonlyMap<string, Cache>>();

function cachesOf(settings: Settings): ReadonlyMap<string, Cache> {
  let caches = cachesBySettings.get(settings);
  if (!caches) {
    const given = Object.entries({ default: memoryStore(), ...settings.options.caches });
    caches = new Map(
      given.map(([name, store]) => [name, { store: new GuardedStore(store), memory: new GuardedStore(memoryStore()) }]),
    );
    cachesBySettings.set(settings, caches);
  }
  return caches;
}

/** One run of a `cache` tag. */
interface Fragment extends Cache {
  /** There is none where the key cannot tell its values from others. Such a fragment is not cached. */
  readonly identity: string | undefined;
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
  const { settings } = context.session;
  const caches = cachesOf(settings);
  const cacheName =
    using === undefined ? (caches.has("template_fragments") ? "template_fragments" : "default") : str(using);
  const globals = active.options?.renderGlobals;
  const key = varyOn.some((value) => mayBeMissing(value, settings)) ? undefined : fragmentKey(varyOn);
  return {
    ...(caches.get(cacheName) ?? fail(`there is no cache named '${cacheName}'`)),
    identity: key && JSON.stringify([name, key, globals?.edition, activeCut()?.variant]),
    lifeMs: Number(seconds) * 1000,
    privateReads: globals?.privateReads,
  };
}

/** A missing value that has passed through `with` or `include` is an ordinary string by now, and the same for all. */
function mayBeMissing(value: unknown, { stringIfInvalid }: Settings): boolean {
  if (!isStr(value)) return false;
  const [text, [start = "", end]] = [value.toString(), stringIfInvalid.split("%s")];
  return text === "" || (end === undefined ? text === start : text.startsWith(start) && text.endsWith(end));
}

function usesMemory({ store }: Cache): boolean {
  return store.isAsync && !active.canWait;
}

export function readFragment(fragment: Fragment): MaybePromise<string | undefined> {
  const { store, memory, identity } = fragment;
  if (identity === undefined) return undefined;
  // Only a store's first answer shows that it is async.
  const stored = usesMemory(fragment) ? undefined : store.read(PREFIX, identity);
  return usesMemory(fragment) ? memory.read(PREFIX, identity) : stored;
}

export function writeFragment(fragment: Fragment, text: string): void {
  const { store, memory, identity, lifeMs, privateReads } = fragment;
  if (identity === undefined || lifeMs <= 0 || privateReads !== active.options?.renderGlobals?.privateReads) return;
  store.write(PREFIX, identity, text, lifeMs);
  if (usesMemory(fragment)) memory.write(PREFIX, identity, text, lifeMs);
}
