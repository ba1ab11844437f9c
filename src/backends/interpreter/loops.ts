import type { For } from "../../ir/nodes.ts";
import type { LoopCursor } from "../../runtime/program.ts";
import type { Activation } from "./activation.ts";
import type { Builder } from "./builder.ts";
import { buildList, type Callee } from "./calls.ts";
import { buildOperands } from "./expressions.ts";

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

/** The parts of a loop that are the same whether or not it pauses. */
interface LoopParts {
  /** For the statements of the body. */
  readonly inner: Builder;
  open(activation: Activation, source: unknown): LoopCursor;
  /** Makes the variables of one iteration, and assigns the item. */
  enter(activation: Activation, item: unknown): void;
}

export function buildLoopParts(builder: Builder, node: For): LoopParts {
  const { cursor, span } = node;
  const toArray = node.toArray.run as Callee;
  const open = node.open.run as Callee;
  const openArgs = buildList(buildOperands(builder, node.openArgs));
  const { inner, enter } = builder.scope(node.body.variables);
  const setCursor = builder.setter(cursor.variable);
  const setItem = inner.setter(node.item);
  return {
    inner,
    open(activation, source) {
      activation.location = span;
      const items = cursor.needsObject ? null : Array.isArray(source) ? source : (toArray(source) as unknown[] | null);
      const loop = items ? new ArrayCursor(items) : (open(source, ...openArgs(activation)) as LoopCursor);
      setCursor(activation, loop);
      return loop;
    },
    enter(activation, item) {
      enter(activation);
      setItem(activation, item);
    },
  };
}
