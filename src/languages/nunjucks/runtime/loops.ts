import { fail } from "../../../core/errors/errors.ts";
import { isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { reserveItems } from "../../../core/values/render.ts";
import { codeUnitsOf, type Fields } from "./members.ts";

function isIterableObject(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && Symbol.iterator in (value as object);
}

/** What a loop with one variable walks. Anything that has no length has no items. */
export function itemsOf(source: unknown): readonly unknown[] {
  if (Array.isArray(source)) return source;
  if (!source) return [];
  if (typeof source === "string") return codeUnitsOf(source);
  reserveItems((source as ArrayLike<unknown>).length);
  return Array.from(source as ArrayLike<unknown>);
}

/** What a loop with several variables walks: the items of a list, or the keys and values of anything else. */
export function entriesOf(source: unknown): readonly unknown[] {
  if (!source || isIterableObject(source)) return itemsOf(source);
  const entries: unknown[] = [];
  for (const key in source as Fields) entries.push([key, (source as Fields)[key]]);
  return entries;
}

/** A loop's source is an array by the time that a back end gets it. */
export function unreachable(): never {
  fail("a loop's source is not an array");
}

export function lengthOf(items: readonly unknown[]): number {
  return items.length;
}

/** All rounds share one `loop` object. */
export function advanceLoop(previous: unknown, index0: number, length: number): object {
  const revindex = length - index0;
  const [index, revindex0, first, last] = [index0 + 1, revindex - 1, index0 === 0, revindex === 1];
  const loop = { index, index0, revindex, revindex0, first, last, length };
  return previous ? Object.assign(previous, loop) : loop;
}

/** `asyncAll`: starts every iteration before it waits for any. */
export function allRounds(
  items: readonly unknown[],
  round: (item: unknown, index: number) => MaybePromise<string>,
): MaybePromise<string> {
  const texts: MaybePromise<string>[] = [];
  try {
    for (const [index, item] of items.entries()) texts.push(round(item, index));
  } catch (error) {
    // The rounds that have started may fail too, with nobody left to hear of it.
    Promise.allSettled(texts);
    throw error;
  }
  return texts.some(isThenable) ? Promise.all(texts).then((ready) => ready.join("")) : texts.join("");
}
