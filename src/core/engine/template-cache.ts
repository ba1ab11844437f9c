import { TemplateRuntimeError } from "../errors/errors.ts";
import type { BaseTemplate } from "../runtime/template.ts";
import { interned } from "../values/interning.ts";
import { isThenable, type MaybePromise } from "../values/maybe-promise.ts";
import { active, spend } from "../values/render.ts";

/** The counts of an environment's cache of compiled templates. */
export interface CacheStats {
  /** How many templates are kept now. */
  readonly size: number;
  readonly hits: number;
  readonly misses: number;
  /** How many templates were dropped to make room. */
  readonly evictions: number;
}

export interface CacheSettings {
  /** -1 is no bound. */
  readonly capacity: number;
  /** How far the capacity grows where one render needs more templates than it holds. */
  readonly maxCapacity: number;
  readonly autoReload: boolean;
  load(name: string, canWait: boolean): MaybePromise<BaseTemplate>;
}

interface Entry {
  readonly index: Map<string, Entry>;
  readonly key: string;
  readonly template: BaseTemplate;
  /** Absent where nothing is to be checked. */
  readonly isUpToDate: (() => MaybePromise<boolean>) | undefined;
  isKept: boolean;
  /** The last render to find it current. One render sees one version, and asks the loader once. */
  checkedIn: number;
  /** On the cache's clock. */
  usedAt: number;
}

/** What a sandbox charges for asking the loader, which may well answer with an error and its stack. */
const STEPS_PER_LOAD = 1000;

/** Compiled templates, by name and by source, under one bound. The least recently used is dropped first. */
export class TemplateCache {
  readonly #settings: CacheSettings;
  readonly #byName = new Map<string, Entry>();
  readonly #bySource = new Map<string, Entry>();
  readonly #entries = new Set<Entry>();
  #clock = 0;
  #capacity: number;
  readonly #loading = new Map<string, Promise<BaseTemplate>>();
  readonly #counts = { hits: 0, misses: 0, evictions: 0 };

  constructor(settings: CacheSettings) {
    this.#settings = settings;
    this.#capacity = settings.capacity;
  }

  get stats(): CacheStats {
    return { size: this.#entries.size, ...this.#counts };
  }

  ofSource(source: string, compile: () => BaseTemplate): BaseTemplate {
    const entry = this.#bySource.get(source);
    if (entry) return this.#hit(entry);
    this.#counts.misses++;
    return this.#keep(this.#bySource, source, compile());
  }

  /** Gives a promise only if `canWait`. */
  named(name: string, canWait: boolean): MaybePromise<BaseTemplate> {
    const entry = this.#byName.get(name);
    return entry ? this.#current(entry, canWait) : this.#load(interned(name), canWait);
  }

  /** `named` for the active render, by a function that remembers the entry. */
  loaderOf(name: string): () => MaybePromise<BaseTemplate> {
    let entry: Entry | undefined;
    return () => {
      if (!entry?.isKept) entry = this.#byName.get(name);
      return entry ? this.#current(entry, active.canWait) : this.named(name, active.canWait);
    };
  }

  #current(entry: Entry, canWait: boolean): MaybePromise<BaseTemplate> {
    if (entry.checkedIn === active.serial && entry.checkedIn !== 0) return entry.template;
    const isCurrent = entry.isUpToDate?.() ?? true;
    if (!isThenable(isCurrent)) return isCurrent ? this.#hit(entry) : this.#reload(entry, canWait);

    const { serial } = active;
    const checked = Promise.resolve(isCurrent).then((holds) =>
      holds ? this.#hit(entry, serial) : this.#reload(entry, true),
    );
    if (canWait) return checked;
    // Who cannot wait gets the version that there is, and the next caller the new one.
    checked.catch(() => {});
    return entry.template;
  }

  #hit(entry: Entry, serial = active.serial): BaseTemplate {
    this.#counts.hits++;
    entry.checkedIn = serial;
    entry.usedAt = this.#clock++;
    return entry.template;
  }

  #reload(stale: Entry, canWait: boolean): MaybePromise<BaseTemplate> {
    this.#drop(stale);
    return this.named(stale.key, canWait);
  }

  #load(name: string, canWait: boolean): MaybePromise<BaseTemplate> {
    const pending = this.#loading.get(name);
    if (pending && canWait) return pending;
    this.#counts.misses++;
    active.meter?.expectDelay();
    spend(STEPS_PER_LOAD);
    const loaded = this.#settings.load(name, canWait);
    if (!isThenable(loaded)) return this.#keep(this.#byName, name, loaded);

    // A load that `invalidate` or `clear` overtook still serves those who wait for it, but is not kept.
    const finish = (): boolean => this.#loading.get(name) === loading && this.#loading.delete(name);
    const loading: Promise<BaseTemplate> = Promise.resolve(loaded).then((template) =>
      finish() ? this.#keep(this.#byName, name, template) : template,
    );
    loading.catch(finish);
    this.#loading.set(name, loading);
    if (canWait) return loading;
    throw new TemplateRuntimeError(
      `the loader gave a promise for '${name}'; use getTemplateAsync, and renderAsync or generateAsync`,
    );
  }

  #keep(index: Map<string, Entry>, key: string, template: BaseTemplate): BaseTemplate {
    if (this.#capacity === 0) return template;
    this.#drop(index.get(key));
    if (this.#entries.size === this.#capacity) this.#makeRoom();
    const isUpToDate = this.#settings.autoReload ? template.parts.isUpToDate : undefined;
    const entry: Entry = {
      index,
      key,
      template,
      isUpToDate,
      isKept: true,
      checkedIn: active.serial,
      usedAt: this.#clock++,
    };
    index.set(key, entry);
    this.#entries.add(entry);
    return template;
  }

  /** Searching costs little beside compiling the newcomer, and spares each hit the upkeep of an order. */
  #makeRoom(): void {
    let oldest: Entry | undefined;
    for (const entry of this.#entries) if (!oldest || entry.usedAt < oldest.usedAt) oldest = entry;
    const isInUse = active.serial !== 0 && oldest?.checkedIn === active.serial;
    if (isInUse && this.#capacity < this.#settings.maxCapacity) {
      this.#capacity = Math.min(2 * this.#capacity, this.#settings.maxCapacity);
      return;
    }
    this.#drop(oldest);
    this.#counts.evictions++;
  }

  #drop(entry: Entry | undefined): boolean {
    if (!entry?.isKept) return false;
    entry.isKept = false;
    return this.#entries.delete(entry) && entry.index.delete(entry.key);
  }

  invalidate(name: string): boolean {
    this.#loading.delete(name);
    return this.#drop(this.#byName.get(name));
  }

  clear(): void {
    for (const entry of this.#entries) this.#drop(entry);
    this.#loading.clear();
  }
}
