import { fail } from "../../../errors/errors.ts";
import { equals } from "../../../python/comparison.ts";
import type { Link } from "../../../runtime/program.ts";
import { EngineObject } from "../../../values/engine-object.ts";
import { heldItems, itemsOf, readAll, readerOf, sizeOf } from "../../../values/iteration.ts";
import type { MaybePromise } from "../../../values/maybe-promise.ts";
import { NamedTuple } from "../../../values/tuple.ts";
import { type Context, stateOf } from "./context.ts";

const FIELDS = ["parentloop", "length", "counter0", "counter", "revcounter", "revcounter0", "first", "last"];

/** `forloop`, which in Django is a dict. */
class ForLoop extends EngineObject {
  readonly length: number;
  readonly parent: unknown;
  position = 0;
  /** What each `ifchanged` in the loop saw last. */
  state: Map<object, unknown> | undefined = undefined;

  constructor(length: number, parent: unknown) {
    super();
    this.length = length;
    this.parent = parent;
  }

  get typeName(): string {
    return "dict";
  }

  override getAttribute(name: string): unknown {
    const { position, length } = this;
    switch (name) {
      case "counter":
        return position + 1;
      case "counter0":
        return position;
      case "revcounter":
        return length - position;
      case "revcounter0":
        return length - position - 1;
      case "first":
        return position === 0;
      case "last":
        return position === length - 1;
      case "length":
        return length;
      case "parentloop":
        return this.parent === undefined ? {} : this.parent;
      default:
        return undefined;
    }
  }

  override size(): number {
    return FIELDS.length;
  }

  override repr(show: (part: unknown) => string): string {
    return show(new Map(FIELDS.map((name) => [name, this.getAttribute(name)])));
  }
}

export function newLoop(items: readonly unknown[], parent: unknown): ForLoop {
  return new ForLoop(items.length, parent);
}

export function moveLoop(loop: ForLoop, position: number): void {
  loop.position = position;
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

export function hasChanged(context: Context, loop: unknown, site: object, value: unknown): boolean {
  if (loop instanceof ForLoop) loop.state ??= new Map();
  const state = (loop instanceof ForLoop && loop.state) || stateOf(context);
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
