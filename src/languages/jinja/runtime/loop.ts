import { fail } from "../../../core/errors/errors.ts";
import type { LoopCursor } from "../../../core/runtime/program.ts";
import type { CallSite, Params } from "../../../core/values/builtin.ts";
import { Callable, NativeFunction } from "../../../core/values/callable.ts";
import { walked } from "../../../core/values/collections.ts";
import { DictView, dictEntries } from "../../../core/values/dict.ts";
import {
  END,
  heldItems,
  Pipeline,
  type Reader,
  readAll,
  readerOf,
  SKIP,
  sizeOf,
} from "../../../core/values/iteration.ts";
import { Markup } from "../../../core/values/markup.ts";
import { after, isThenable, type MaybePromise, settled } from "../../../core/values/maybe-promise.ts";
import { Range } from "../../../core/values/range.ts";
import { bindArguments, type KeywordNames, signatureOf } from "../../../core/values/signature.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { makeUndefined } from "../../../core/values/undefined.ts";
import { equals } from "../../../python/comparison.ts";

/** The body of a recursive loop as a function. */
export type Recursion = (iterable: unknown, depth0: number) => MaybePromise<string>;

const FIELDS = /^(index0?|revindex0?|depth0?|first|last|length|previtem|nextitem)$/;
const ANY_ARGUMENTS: Params = ["*"];
const RECURSION_PARAMS: Params = ["iterable"];

/**
 * The cursor of a `for` loop. It reads no further ahead than it is asked to, and
 * what needs reading ahead is a promise where the source is async.
 */
class Walk extends Callable implements LoopCursor {
  index0 = -1;
  readonly depth0: number;
  /** @internal */
  item: unknown = undefined;
  readonly #source: unknown;
  readonly #recursion: Recursion | undefined;
  #reader: Reader;
  #previous: unknown = undefined;
  /** The next item or `END`, if it has been read already; otherwise `SKIP`. */
  #ahead: unknown = SKIP;
  #length: number | undefined = undefined;

  constructor(source: unknown, depth0 = 0, recursion?: Recursion) {
    super();
    this.depth0 = depth0;
    this.#source = source;
    this.#recursion = recursion;
    this.#reader = readerOf(source);
  }

  get typeName(): string {
    return "LoopContext";
  }

  /** Moves to the next item, if there is one. */
  advance(): MaybePromise<boolean> {
    const next = this.#ahead === SKIP ? this.#reader.read() : this.#ahead;
    return isThenable(next) ? after(next, (item) => this.#moveTo(item)) : this.#moveTo(next);
  }

  #moveTo(item: unknown): boolean {
    if (item === END) return false;
    this.#ahead = SKIP;
    this.#previous = this.item;
    this.item = item;
    this.index0++;
    return true;
  }

  #peek(): unknown {
    if (this.#ahead !== SKIP) return this.#ahead;
    return after(this.#reader.read(), (item) => {
      this.#ahead = item;
      return item;
    });
  }

  get index(): number {
    return this.index0 + 1;
  }

  get depth(): number {
    return this.depth0 + 1;
  }

  get first(): boolean {
    return this.index0 === 0;
  }

  get last(): MaybePromise<boolean> {
    return after(this.#peek(), (item) => item === END);
  }

  get length(): MaybePromise<number> {
    this.#length ??= sizeOf(this.#source);
    if (this.#length !== undefined) return this.#length;
    return after(this.#ahead === END ? [] : readAll(this.#reader), (rest) => {
      this.#reader = readerOf(rest);
      this.#length = this.index + rest.length + (this.#ahead === SKIP || this.#ahead === END ? 0 : 1);
      return this.#length;
    });
  }

  get revindex(): MaybePromise<number> {
    return after(this.length, (length) => length - this.index0);
  }

  get revindex0(): MaybePromise<number> {
    return after(this.length, (length) => length - this.index);
  }

  get previtem(): unknown {
    return this.first ? makeUndefined({ hint: "there is no previous item" }) : this.#previous;
  }

  get nextitem(): unknown {
    return after(this.#peek(), (item) => (item === END ? makeUndefined({ hint: "there is no next item" }) : item));
  }

  call(site: CallSite, args: readonly unknown[], keywords: KeywordNames): unknown {
    const [iterable] = bindArguments("loop", signatureOf(RECURSION_PARAMS), args, keywords);
    if (!this.#recursion) fail("only a loop that is marked 'recursive' can be called");
    return after(this.#recursion(iterable, this.depth), (text) => (site.autoescape ? new Markup(text) : text));
  }
}

/** A cursor that a template has in hand as `loop`. Apart from `Walk`, so that most bundles can do without it. */
export class Loop extends Walk {
  #lastChange: readonly unknown[] | undefined = undefined;

  override getAttribute(name: string): unknown {
    if (FIELDS.test(name)) return this[name as keyof Loop];
    if (name === "cycle")
      return new NativeFunction(name, ANY_ARGUMENTS, (items: unknown[]) => cycle(items, this.index0));
    return name === "changed" ? new NativeFunction(name, ANY_ARGUMENTS, this.#changed.bind(this)) : undefined;
  }

  #changed(values: unknown[]): boolean {
    if (this.#lastChange && equals(values, this.#lastChange)) return false;
    this.#lastChange = values;
    return true;
  }

  override size(): number {
    return settled(this.length);
  }

  override repr(): string {
    return `<LoopContext ${this.index}/${this.size()}>`;
  }

  /** As in Jinja, walking `loop` itself uses up the items that are left. */
  *[Symbol.iterator](): Iterator<unknown> {
    while (settled(this.advance())) yield tuple([this.item, this]);
  }
}

export function openWalk(source: unknown, depth0?: number, recursion?: Recursion): Walk {
  return new Walk(source, depth0, recursion);
}

export function openLoop(source: unknown, depth0?: number, recursion?: Recursion): Loop {
  return new Loop(source, depth0, recursion);
}

/** A longer range is walked without making a list of it. */
const MAX_LISTED_RANGE = 4096;

/** The items of a source as an array, where that is cheaper than a `Loop`; otherwise `null`. */
export function loopItems(source: unknown): readonly unknown[] | null {
  if (!(source instanceof Range)) return heldItems(source);
  if (source.length > MAX_LISTED_RANGE) return null;
  const items = new Array<number>(source.length);
  for (let index = 0; index < items.length; index++) items[index] = source.at(index);
  return walked(items);
}

/** For a loop that unpacks each item at once, so that a dict's entries need not become tuples first. */
export function loopPairs(source: unknown): readonly unknown[] | null {
  return source instanceof DictView && source.part === "items" ? dictEntries(source.dict) : loopItems(source);
}

/** The items for which `test` gives true, found as they are asked for. */
export function itemsWhere(source: unknown, test: (item: unknown) => MaybePromise<boolean>): Pipeline {
  return new Pipeline(source, (item) => after(test(item), (passes) => (passes ? item : SKIP)));
}

export function cycle(items: readonly unknown[], index0: number): unknown {
  return items.length > 0 ? items[index0 % items.length] : fail("'loop.cycle' needs at least one item");
}
