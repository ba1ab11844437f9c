import type { Activation, Code } from "./activation.ts";

/**
 * Where a closure gets a value from. A call of a closure costs more than most nodes' own work, so constants, variables
 * and the context are read on the spot.
 */
export class Operand {
  readonly code: Code | undefined;
  /** A variable's slot, or one of the two marks below. */
  readonly slot: number;
  readonly constant: unknown;

  constructor(code: Code | undefined, slot: number, constant?: unknown) {
    this.code = code;
    this.slot = slot;
    this.constant = constant;
  }
}

export const A_CONSTANT = -1;
export const THE_CONTEXT = -2;

export function load(operand: Operand, activation: Activation): unknown {
  const { code, slot } = operand;
  if (code !== undefined) return code(activation);
  if (slot >= 0) return activation.slots[slot];
  return slot === A_CONSTANT ? operand.constant : activation.context;
}
