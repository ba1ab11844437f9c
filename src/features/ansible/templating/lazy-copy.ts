import { sliced, walked } from "../../../core/values/collections.ts";
import { Dict, dictEntries, dictGet, dictHas, dictKeys, dictSize } from "../../../core/values/dict.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isMapping, type Mapping } from "../../../core/values/kinds.ts";
import { Range } from "../../../core/values/range.ts";
import { likeSequence, NamedTuple } from "../../../core/values/tuple.ts";
import { checkDepth } from "../filters/arguments.ts";
import { ComputedDict } from "./computed-dict.ts";

/** Copies of dicts and lists whose parts are made when first read. Changing a copy leaves its source as it is. */

type Expand = (part: unknown, key: unknown) => unknown;

/** Making one takes the same time whatever the size of its source. */
export class LazyDict extends ComputedDict {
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

  /** The part that a key's value is made from, unless the dict has been changed. */
  sourceOf(key: unknown): unknown {
    return this.#changed ? undefined : dictGet(this.#source, key);
  }

  /** Whether nothing has read or changed it. */
  get isUntouched(): boolean {
    return this.#made === undefined && this.#changed === undefined;
  }

  /** It shares the parts that have been read, and makes the others for itself. */
  shallowCopy(): LazyDict {
    const copy = new LazyDict(this.#source, this.#expand);
    copy.#made = this.#made && new Dict(this.#made);
    copy.#changed = this.#changed && new Dict(this.#changed);
    return copy;
  }

  #ownKeys(): Dict {
    this.#changed ??= new Dict(dictKeys(this.#source).map((key) => [key, true]));
    return this.#changed;
  }
}

/** The lists in which reading an item may run a template. */
const lazyLists = new WeakSet<readonly unknown[]>();
const listsOfVariables = new WeakSet<readonly unknown[]>();
const copies = new WeakSet<object>();
const nameLists = new WeakSet<readonly unknown[]>();

/** Marks a list of hosts, so that each host's copy of it costs next to nothing. */
export function asNameList(names: string[]): string[] {
  nameLists.add(names);
  return names;
}

/** Whether a list or dict has come from a variable, filter or call, and is not as the template wrote it. */
export function isLazyCopy(value: unknown): boolean {
  return value instanceof LazyDict || copies.has(value as object);
}

/**
 * Ansible copies the lists and dicts that a template has written whenever they go into or come out of a filter or a
 * call. So a macro that appends to its argument changes a variable's list, but not one from `{% set x = [] %}`.
 */
export function handedOver(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || isLazyCopy(value) || value instanceof NamedTuple) return value;
  if (!Array.isArray(value) && !isMapping(value)) return value;
  checkDepth(depth);
  const part = (item: unknown): unknown => handedOver(item, depth + 1);
  const copy = Array.isArray(value)
    ? likeSequence(value, itemsOf(value).map(part))
    : new Dict(dictEntries(value).map(([key, item]) => [key, part(item)]));
  copies.add(copy);
  return copy;
}

/** What a filter or call gives. There a range becomes a list too. */
export function passedOn(value: unknown): unknown {
  return handedOver(value instanceof Range ? itemsOf(value) : value);
}

/** A copy of data, in which no text is a template. */
export function copied(value: unknown): unknown {
  if (typeof value !== "object" || value instanceof NamedTuple) return value;
  if (Array.isArray(value) && nameLists.has(value)) {
    const names = sliced(value);
    copies.add(names);
    return names;
  }
  if (Array.isArray(value)) return lazyList(value, copied, () => false);
  return isMapping(value) ? new LazyDict(value, copied) : value;
}

/** What `+` takes of a variable's list: the dicts that nothing has read yet are not shared with the sum. */
export function asSummand(value: unknown): unknown {
  if (!Array.isArray(value) || !listsOfVariables.has(value)) return value;
  const items = value.map((item) => (item instanceof LazyDict && item.isUntouched ? item.shallowCopy() : item));
  return likeSequence(value, items);
}

/** Only the items for which `mustWait` holds are left for later. */
export function lazyList(source: readonly unknown[], expand: Expand, mustWait: (item: unknown) => boolean): unknown[] {
  const isLazy = lazyLists.has(source);
  const list = likeSequence(source, new Array(walked(source).length).fill(null));
  for (let index = 0; index < source.length; index++) {
    if (isLazy || mustWait(source[index])) postpone(list, index, () => expand(source[index], index));
    else list[index] = expand(source[index], index);
  }
  copies.add(list);
  listsOfVariables.add(list);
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
