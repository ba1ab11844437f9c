import type { Lambda, Linked, Variable } from "../../ir/nodes.ts";
import type { Link } from "../../runtime/program.ts";
import type { Code, Setter } from "./activation.ts";

/** Counts the statements that a procedure has run, for the choice of its tier. */
export interface Profile {
  statements: number;
  /** Called on entry to the procedure and to each function in it. */
  onCall(): void;
}

/** What all the functions of one procedure share. */
export interface Shared {
  readonly link: Link;
  readonly profile: Profile;
  /** The results of the stateful `linked` nodes. */
  readonly stateful: Map<Linked, unknown>;
  /** Handed in to avoid an import cycle: expressions hold statements too. */
  lambda(builder: Builder, node: Lambda): Code;
}

/** The slots of one function. It grows as deferred statements are reached. */
export class Layout {
  size = 0;
  readonly slots = new Map<Variable, number>();
}

/** The captured variables of one scope. Each entry makes a new array for them, which the functions made there keep. */
interface CaptureRecord {
  readonly slot: number;
  readonly indices: ReadonlyMap<Variable, number>;
}

/** The place in a procedure for which closures are being built. It knows where each visible variable is kept. */
export class Builder {
  readonly shared: Shared;
  readonly layout: Layout;
  readonly records: readonly CaptureRecord[];

  constructor(shared: Shared, layout = new Layout(), records: readonly CaptureRecord[] = []) {
    this.shared = shared;
    this.layout = layout;
    this.records = records;
  }

  /** The builder for a function that is made here. Its first slots are for this place's records, in order. */
  function(): Builder {
    const layout = new Layout();
    return new Builder(
      this.shared,
      layout,
      this.records.map(({ indices }) => ({ slot: layout.size++, indices })),
    );
  }

  /** The builder for the inside of a scope, and the code that makes its variables anew. */
  scope(variables: readonly Variable[]): { readonly inner: Builder; readonly enter: Code<void> } {
    const { layout } = this;
    const first = layout.size;
    const indices = new Map<Variable, number>();
    for (const variable of variables) {
      if (variable.isCaptured) indices.set(variable, indices.size);
      else layout.slots.set(variable, layout.size++);
    }
    const end = layout.size;
    const clear: Code<void> = ({ slots }) => {
      for (let slot = first; slot < end; slot++) slots[slot] = undefined;
    };
    if (indices.size === 0) return { inner: this, enter: clear };
    layout.size++;
    return {
      inner: new Builder(this.shared, layout, [...this.records, { slot: end, indices }]),
      enter(activation) {
        clear(activation);
        activation.slots[end] = new Array(indices.size);
      },
    };
  }

  /** The slot of a variable that is not captured. */
  slotOf(variable: Variable): number {
    return this.layout.slots.get(variable) as number;
  }

  getter(variable: Variable): Code {
    if (!variable.isCaptured) return slotGetter(this.slotOf(variable));
    const { slot, index } = this.#placeOf(variable);
    return ({ slots }) => (slots[slot] as unknown[])[index];
  }

  setter(variable: Variable): Setter {
    if (!variable.isCaptured) return slotSetter(this.slotOf(variable));
    const { slot, index } = this.#placeOf(variable);
    return ({ slots }, value) => {
      (slots[slot] as unknown[])[index] = value;
    };
  }

  #placeOf(variable: Variable): { readonly slot: number; readonly index: number } {
    const { slot, indices } = this.records.findLast((record) => record.indices.has(variable)) as CaptureRecord;
    return { slot, index: indices.get(variable) as number };
  }
}

function slotGetter(slot: number): Code {
  return ({ slots }) => slots[slot];
}

function slotSetter(slot: number): Setter {
  return ({ slots }, value) => {
    slots[slot] = value;
  };
}
