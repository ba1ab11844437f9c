import type { Span } from "../../errors/source.ts";
import type { Scope, Variable } from "../../ir/nodes.ts";
import type { Context } from "../../languages/jinja/runtime/context.ts";
import type { Link, Sink } from "../../runtime/program.ts";

/** One call of a function of the template. */
export class Activation {
  readonly context: Context;
  /** Each variable's value or, for one that a nested function reads, its `Cell`. */
  readonly slots: unknown[];
  /** Where output goes. A capture puts another in its place for a while. */
  sink: Sink;
  /** What to blame for an error. */
  place: Span | undefined = undefined;

  constructor(context: Context, size: number, sink: Sink) {
    this.context = context;
    this.slots = new Array(size);
    this.sink = sink;
  }
}

export interface Cell {
  value: unknown;
}

export type Code<T = unknown> = (activation: Activation) => T;
export type Setter = (activation: Activation, value: unknown) => void;

/** Where the variables of one function lie in its activations. */
export class Layout {
  readonly link: Link;
  /** For each variable of an outer function that this one reads: its slot there, and its slot here. */
  readonly captures: [outer: number, inner: number][] = [];
  readonly #outer: Layout | undefined;
  readonly #slots = new Map<Variable, number>();

  constructor(link: Link, outer?: Layout) {
    this.link = link;
    this.#outer = outer;
  }

  get size(): number {
    return this.#slots.size;
  }

  declare(variable: Variable): number {
    this.#slots.set(variable, this.size);
    return this.size - 1;
  }

  slotOf(variable: Variable): number {
    let slot = this.#slots.get(variable);
    if (slot === undefined) {
      slot = this.declare(variable);
      this.captures.push([(this.#outer as Layout).slotOf(variable), slot]);
    }
    return slot;
  }

  getter(variable: Variable): Code {
    const slot = this.slotOf(variable);
    return variable.isCaptured ? ({ slots }) => (slots[slot] as Cell).value : ({ slots }) => slots[slot];
  }

  setter(variable: Variable): Setter {
    const slot = this.slotOf(variable);
    if (variable.isCaptured) {
      return ({ slots }, value) => {
        (slots[slot] as Cell).value = value;
      };
    }
    return ({ slots }, value) => {
      slots[slot] = value;
    };
  }

  /** Declares a scope's variables, and gives the code that makes them anew. */
  entry({ variables }: Pick<Scope, "variables">): Code<void> {
    const [cells, plain]: [number[], number[]] = [[], []];
    for (const variable of variables) (variable.isCaptured ? cells : plain).push(this.declare(variable));
    return ({ slots }) => {
      for (let index = 0; index < plain.length; index++) slots[plain[index] as number] = undefined;
      for (let index = 0; index < cells.length; index++)
        slots[cells[index] as number] = { value: undefined } satisfies Cell;
    };
  }
}
