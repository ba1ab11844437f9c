import { fail } from "../../../core/errors/errors.ts";
import type { Link } from "../../../core/runtime/program.ts";
import { heldItems, itemsOf, readAll, readerOf, sizeOf } from "../../../core/values/iteration.ts";
import { isPlainObject } from "../../../core/values/kinds.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { renderState } from "../../../core/values/render.ts";
import { NamedTuple } from "../../../core/values/tuple.ts";
import { equals } from "./conditions.ts";
import { type Context, stateOf } from "./context.ts";

/** `forloop`. As in Django it is a dict, with its keys in this order, that each turn changes. */
interface ForLoop {
  readonly parentloop: unknown;
  readonly length: number;
  counter0: number;
  counter: number;
  revcounter: number;
  revcounter0: number;
  first: boolean;
  last: boolean;
}

export function newLoop({ length }: readonly unknown[], parentloop: unknown = {}): ForLoop {
  return { parentloop, length, counter0: 0, counter: 0, revcounter: 0, revcounter0: 0, first: false, last: false };
}

export function moveLoop(loop: ForLoop, position: number): void {
  loop.counter0 = position;
  loop.counter = position + 1;
  loop.revcounter = loop.length - position;
  loop.revcounter0 = loop.length - position - 1;
  loop.first = position === 0;
  loop.last = position === loop.length - 1;
}

export function loopItems(source: unknown): MaybePromise<readonly unknown[]> {
  return source === null ? [] : (heldItems(source) ?? readAll(readerOf(source)));
}

export function reversed(items: readonly unknown[]): unknown[] {
  return items.toReversed();
}

export function hasItems(items: readonly unknown[]): boolean {
  return items.length > 0;
}

export function unpack(item: unknown, count: number): readonly unknown[] {
  const size = sizeOf(item) ?? 1;
  return size === count ? itemsOf(item) : fail(`the loop needs ${count} values from each item, and got ${size}`);
}

const sites = /* @__PURE__ */ new WeakMap<object, Map<number, object>>();

/** Stands for the tag at this offset. It is the same in every block and tier of the template. */
export function linkSite({ template }: Link, offset: number): object {
  const byOffset = sites.get(template.code) ?? new Map<number, object>();
  const site = byOffset.get(offset) ?? {};
  sites.set(template.code, byOffset.set(offset, site));
  return site;
}

export function nextInCycle(context: Context, site: object, length: number): number {
  const state = stateOf(context);
  const index = (state.get(site) ?? 0) as number;
  state.set(site, index + 1 === length ? 0 : index + 1);
  return index;
}

export function resetCycle(context: Context, site: object): void {
  stateOf(context).delete(site);
}

/** What each `ifchanged` in this run of a loop saw last. */
function stateOfLoop(loop: object): Map<object, unknown> {
  const states = renderState();
  if (!states.has(loop)) states.set(loop, new Map());
  return states.get(loop) as Map<object, unknown>;
}

export function hasChanged(context: Context, loop: unknown, site: object, value: unknown): boolean {
  const state = isPlainObject(loop) ? stateOfLoop(loop) : stateOf(context);
  const isSame = state.has(site) && equals(state.get(site), value);
  state.set(site, value);
  return !isSame;
}

/** Only neighbours with equal keys share a group. */
export function addToGroups(groups: NamedTuple[], item: unknown, key: unknown): void {
  const last = groups.at(-1);
  if (last && equals(last[0], key)) (last[1] as unknown[]).push(item);
  else groups.push(new NamedTuple(["grouper", "list"], [key, [item]]));
}
