import { Dict, dictGet, dictHas, dictKeys, dictSize } from "../../values/dict.ts";
import { isMapping, type Mapping } from "../../values/kinds.ts";
import { spend } from "../../values/render.ts";
import { likeSequence, NamedTuple } from "../../values/tuple.ts";

/** Copies of dicts and lists whose parts are made when first read. Changing a copy leaves its source as it is. */

type Expand = (part: unknown, key: unknown) => unknown;

/** Making one takes the same time whatever the size of its source. */
export class LazyDict extends Dict {
  #source: Mapping;
  readonly #expand: Expand;
  #made: Dict | undefined;
  /** Once it has been changed, the keys are its own. */
  #changed: Dict | undefined;

  constructor(source: Mapping, expand: Expand) {
    super();
    this.#source = source;
    this.#expand = expand;
  }

  override get(key: unknown): unknown {
    this.#made ??= new Dict();
    if (this.#made.has(key)) return this.#made.get(key);
    const part = this.#changed?.has(key) === false ? undefined : dictGet(this.#source, key);
    if (part === undefined) return undefined;
    const value = this.#expand(part, key);
    this.#made.set(key, value);
    return value;
  }

  override has(key: unknown): boolean {
    return dictHas(this.#changed ?? this.#source, key);
  }

  override get size(): number {
    return dictSize(this.#changed ?? this.#source);
  }

  override set(key: unknown, value: unknown): this {
    this.#ownKeys().set(key, true);
    this.#made ??= new Dict();
    this.#made.set(key, value);
    return this;
  }

  override delete(key: unknown): boolean {
    this.#made?.delete(key);
    return this.#ownKeys().delete(key);
  }

  override clear(): void {
    [this.#source, this.#made, this.#changed] = [{}, undefined, undefined];
  }

  override keys(): MapIterator<unknown> {
    return dictKeys(this.#changed ?? this.#source).values();
  }

  override values(): MapIterator<unknown> {
    return Array.from(this.keys(), (key) => this.get(key)).values();
  }

  override entries(): MapIterator<[unknown, unknown]> {
    return Array.from(this.keys(), (key): [unknown, unknown] => [key, this.get(key)]).values();
  }

  override [Symbol.iterator](): MapIterator<[unknown, unknown]> {
    return this.entries();
  }

  #ownKeys(): Dict {
    this.#changed ??= new Dict(dictKeys(this.#source).map((key) => [key, true]));
    return this.#changed;
  }
}

/** The lists in which reading an item may run a template. */
const lazyLists = new WeakSet<readonly unknown[]>();
const copiedLists = new WeakSet<readonly unknown[]>();

/** Whether a list or dict has come from a variable, and was not written in the template. */
export function isLazyCopy(value: unknown): boolean {
  return value instanceof LazyDict || copiedLists.has(value as unknown[]);
}

/** A copy of data, in which no text is a template. */
export function copied(value: unknown): unknown {
  if (typeof value !== "object" || value instanceof NamedTuple) return value;
  if (Array.isArray(value)) return lazyList(value, copied, () => false);
  return isMapping(value) ? new LazyDict(value, copied) : value;
}

/** Only the items for which `mustWait` holds are left for later. */
export function lazyList(source: readonly unknown[], expand: Expand, mustWait: (item: unknown) => boolean): unknown[] {
  spend(source.length);
  const isLazy = lazyLists.has(source);
  const list = likeSequence(source, new Array(source.length).fill(null));
  for (let index = 0; index < source.length; index++) {
    if (isLazy || mustWait(source[index])) postpone(list, index, () => expand(source[index], index));
    else list[index] = expand(source[index], index);
  }
  copiedLists.add(list);
  return list;
}

function postpone(list: unknown[], index: number, make: () => unknown): void {
  const set = (value: unknown): unknown => {
    Object.defineProperty(list, index, { value, writable: true });
    return value;
  };
  Object.defineProperty(list, index, { get: () => set(make()), set, enumerable: true, configurable: true });
  lazyLists.add(list);
}
