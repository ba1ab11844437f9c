import type { For } from "../../ir/nodes.ts";
import type { LoopCursor } from "../../runtime/program.ts";
import type { MaybePromise } from "../../values/maybe-promise.ts";

/** Walks an array by index, as generated code does. */
class ArrayCursor implements LoopCursor {
  index0 = -1;
  item: unknown = undefined;
  readonly #items: readonly unknown[];

  constructor(items: readonly unknown[]) {
    this.#items = items;
  }

  advance(): boolean {
    if (++this.index0 >= this.#items.length) return false;
    this.item = this.#items[this.index0];
    return true;
  }

  get length(): number {
    return this.#items.length;
  }

  get last(): boolean {
    return this.index0 === this.#items.length - 1;
  }
}

type Opener = (source: unknown, ...args: unknown[]) => LoopCursor;

/** The function that gives a loop's cursor, from its source and its `openArgs`. */
export function openerOf(node: For): Opener {
  const open = node.open.run as Opener;
  if (node.cursor.needsObject) return open;
  const toArray = node.toArray.run as (source: unknown) => unknown[] | null;
  return (source, ...args) => {
    const items = Array.isArray(source) ? source : toArray(source);
    return items ? new ArrayCursor(items) : open(source, ...args);
  };
}

export function advance(cursor: LoopCursor): MaybePromise<boolean> {
  return cursor.advance();
}

export function itemOf(cursor: LoopCursor): unknown {
  return cursor.item;
}
