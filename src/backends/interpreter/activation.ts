import type { Span } from "../../errors/source.ts";
import type { BaseContext } from "../../runtime/context.ts";
import type { Sink } from "../../runtime/program.ts";

/** One call of a function of the template. */
export class Activation {
  readonly context: BaseContext;
  /** The variables, and for each open scope that has captured ones the record that holds those. */
  readonly slots: unknown[];
  /** Where output goes. A capture puts another in its place for a while. */
  sink: Sink;
  /** Where an error would be reported. */
  location: Span | undefined = undefined;

  constructor(context: BaseContext, size: number, sink: Sink) {
    this.context = context;
    this.slots = new Array(size);
    this.sink = sink;
  }
}

export type Code<T = unknown> = (activation: Activation) => T;
export type Setter = (activation: Activation, value: unknown) => void;
