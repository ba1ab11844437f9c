import { fail } from "../errors/errors.ts";
import { isMap } from "../errors/realms.ts";
import { codePointLength, codePoints } from "./code-points.ts";
import { DictView, dictKeys, dictSize } from "./dict.ts";
import { EngineObject } from "./engine-object.ts";
import { hasOwnIterator, isMapping, typeName } from "./kinds.ts";
import { isStr } from "./markup.ts";
import { after, drive, isThenable, type MaybePromise, mapInOrder, settled, type Task } from "./maybe-promise.ts";
import { Range } from "./range.ts";
import { active, noteApplicationTurn, reserveItems, spend } from "./render.ts";
import { asUndefined, isUndefined } from "./undefined.ts";

/** What a reader gives after its last item. */
export const END: unique symbol = Symbol("end");
/** What a pipeline's step gives for an item to leave out. */
export const SKIP: unique symbol = Symbol("skip");

/** Pulls items one by one from a source that may be async. */
export interface Reader {
  /** The next item or `END`, or a promise of either. */
  read(): unknown;
}

const EXHAUSTED: Reader = { read: () => END };

class IndexReader implements Reader {
  readonly #items: readonly unknown[] | Range;
  #index = 0;

  constructor(items: readonly unknown[] | Range) {
    this.#items = items;
  }

  read(): unknown {
    const items = this.#items;
    if (this.#index >= items.length) return END;
    return items instanceof Range ? items.at(this.#index++) : items[this.#index++];
  }
}

class IteratorReader implements Reader {
  readonly #iterator: Iterator<unknown> | AsyncIterator<unknown>;

  constructor(iterator: Iterator<unknown> | AsyncIterator<unknown>) {
    this.#iterator = iterator;
    if (iterator.return) {
      active.openIterators ??= new Set();
      active.openIterators.add(iterator);
    }
  }

  read(): unknown {
    // The iterators of JavaScript's own collections have no `return`, and run no code of the application's.
    if (this.#iterator.return) noteApplicationTurn();
    return after(this.#iterator.next(), this.#unwrap);
  }

  readonly #unwrap = (result: IteratorResult<unknown>): unknown => {
    if (result.done) {
      active.openIterators?.delete(this.#iterator);
      return END;
    }
    const { value } = result;
    active.promises?.add(value);
    return value;
  };
}

/**
 * Python's generator: lazy, always true, without a length, and empty once it has been walked. It passes each item of
 * its source through `step`, which gives the new item or `SKIP`, or a promise of either.
 */
export class Pipeline extends EngineObject implements Reader {
  readonly #source: unknown;
  readonly #step: (item: unknown) => unknown;
  #reader: Reader | undefined = undefined;

  constructor(source: unknown, step: (item: unknown) => unknown = (item) => item) {
    super();
    this.#source = source;
    this.#step = step;
  }

  get typeName(): string {
    return "generator";
  }

  read(): unknown {
    this.#reader ??= readerOf(this.#source);
    // Where nothing can wait, a promise is refused by whatever uses it.
    const { canWait } = active;
    for (;;) {
      spend(1);
      const item = this.#reader.read();
      if (item === END) return END;
      const result =
        canWait && isThenable(item)
          ? after(item, (ready) => (ready === END ? END : this.#step(ready)))
          : this.#step(item);
      if (canWait && isThenable(result)) return after(result, (ready) => (ready === SKIP ? this.read() : ready));
      if (result !== SKIP) return result;
    }
  }

  /** All that is left, in a render that cannot wait. Most chains start at a list, and then run as one loop. */
  drain(): unknown[] {
    const list = this.#takeList();
    if (!list) return settled(readAll(this));
    reserveItems(list.length);
    const results = new Array<unknown>(list.length);
    let count = 0;
    for (let index = 0; index < list.length; index++) {
      const item = this.#pass(list[index]);
      if (item !== SKIP) results[count++] = settled(item);
    }
    return count === results.length ? results : results.slice(0, count);
  }

  /** The list at the start of a chain that nothing has read yet. The chain is then used up. */
  #takeList(): readonly unknown[] | undefined {
    const source = this.#reader ? undefined : this.#source;
    const list = Array.isArray(source) ? source : source instanceof Pipeline ? source.#takeList() : undefined;
    if (!list) return undefined;
    this.#reader = EXHAUSTED;
    spend(list.length);
    return list;
  }

  /** Takes an item of that list through the whole chain. */
  #pass(first: unknown): unknown {
    const source = this.#source;
    const item = Array.isArray(source) ? first : (source as Pipeline).#pass(first);
    return item === SKIP ? SKIP : this.#step(item);
  }

  *[Symbol.iterator](): Iterator<unknown> {
    for (let item = settled(this.read()); item !== END; item = settled(this.read())) yield item;
  }
}

function hasMethod<K extends symbol>(value: unknown, key: K): boolean {
  return typeof value === "object" && value !== null && typeof (value as Record<K, unknown>)[key] === "function";
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return hasMethod(value, Symbol.asyncIterator) && !hasMethod(value, Symbol.iterator);
}

export function isIterable(value: unknown): boolean {
  if (Array.isArray(value) || value === undefined || typeof value === "string" || isMapping(value)) return true;
  return hasMethod(value, Symbol.iterator) || isAsyncIterable(value);
}

/** The items of a value that holds them all already, or `null`. An array is returned itself, not a copy. */
export function heldItems(value: unknown): readonly unknown[] | null {
  if (Array.isArray(value)) return value;
  if (value instanceof EngineObject) return value instanceof DictView ? value.toArray() : null;
  if (isStr(value)) return codePoints(value.toString());
  if (isMap(value)) return dictKeys(value);
  if (!isMapping(value) || isThenable(value)) return null;
  return hasOwnIterator(value) ? null : dictKeys(value);
}

export function readerOf(value: unknown): Reader {
  if (value instanceof Pipeline) return value;
  const items = value instanceof Range ? value : heldItems(value);
  if (items) return new IndexReader(items);
  const source = isUndefined(value) ? asUndefined(value) : value;
  if (hasMethod(source, Symbol.iterator)) return new IteratorReader((source as Iterable<unknown>)[Symbol.iterator]());
  if (!isAsyncIterable(source)) fail(`'${typeName(value)}' object is not iterable`);
  if (!active.canWait) fail("a synchronous render met an async iterable; use renderAsync or generateAsync");
  return new IteratorReader(source[Symbol.asyncIterator]());
}

/** All that a reader has left. */
export function readAll(reader: Reader): MaybePromise<unknown[]> {
  const items: unknown[] = [];
  for (let item = reader.read(); item !== END; item = reader.read()) {
    if (isThenable(item)) return drive(readRest(reader, items, item));
    collect(items, item);
  }
  return items;
}

function* readRest(reader: Reader, items: unknown[], first: unknown): Task<unknown[]> {
  for (let next = first; ; next = reader.read()) {
    const item = isThenable(next) ? yield next : next;
    if (item === END) return items;
    collect(items, item);
  }
}

const ITEMS_PER_CHECK = 1024;

function collect(items: unknown[], item: unknown): void {
  if (items.push(item) % ITEMS_PER_CHECK === 0) active.meter?.checkItems(items.length, ITEMS_PER_CHECK);
}

/** Python's `list(value)`, except that an array is returned itself: copy it before changing it. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (value instanceof Range) reserveItems(value.length);
  const items =
    value instanceof Pipeline && !active.canWait
      ? value.drain()
      : (heldItems(value) ?? settled(readAll(readerOf(value))));
  spend(items.length);
  return items;
}

/** Reads a pipeline ahead, so that code which cannot wait may walk it. */
export function prefetchPipeline(value: unknown): MaybePromise<unknown> {
  return value instanceof Pipeline && active.canWait ? after(readAll(value), (items) => new Pipeline(items)) : value;
}

/** Like `prefetchPipeline`, and also for the application's async iterables. */
export function prefetch(value: unknown): MaybePromise<unknown> {
  return active.canWait ? prefetchPipeline(isAsyncIterable(value) ? new Pipeline(value) : value) : value;
}

/** Like `prefetch`, and also for lists of promises. */
export function prefetchDeeply(value: unknown): MaybePromise<unknown> {
  if (typeof value !== "object") return value;
  if (!Array.isArray(value)) return prefetch(value);
  spend(value.length >> 3);
  return value.some(isThenable) ? mapInOrder(value, (item) => item) : value;
}

/** The length of a value that has one. */
export function sizeOf(value: unknown): number | undefined {
  if (typeof value === "string") return codePointLength(value);
  if (Array.isArray(value)) return value.length;
  if (value instanceof EngineObject) return value.size();
  if (isUndefined(value)) return asUndefined(value).length;
  if (isStr(value)) return codePointLength(value.toString());
  if (isMapping(value) && !hasOwnIterator(value)) return dictSize(value);
  if (!hasMethod(value, Symbol.iterator)) return undefined;
  const { length, size = length } = value as { length?: unknown; size?: unknown };
  return typeof size === "number" ? size : undefined;
}

/** Python's `len`. */
export function lengthOf(value: unknown): number {
  return sizeOf(value) ?? fail(`'${typeName(value)}' object has no length`);
}

/** The items of a value that must have exactly `count` of them. */
export function unpack(value: unknown, count: number): readonly unknown[] {
  const items = heldItems(value) ?? readAtMost(readerOf(value), count + 1);
  if (items.length === count) return items;
  fail(`expected ${count} values to unpack, got ${items.length < count ? items.length : "more"}`);
}

function readAtMost(reader: Reader, count: number): unknown[] {
  const items: unknown[] = [];
  while (items.length < count) {
    const item = settled(reader.read());
    if (item === END) break;
    items.push(item);
  }
  return items;
}
