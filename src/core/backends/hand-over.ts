import type { Variable } from "../ir/nodes.ts";
import type { Body } from "../runtime/program.ts";

/**
 * One long loop can be all of a program's work, so the interpreter hands the rest of it over to generated code. That
 * reads and assigns the variables around the loop where the interpreter keeps them, and so nothing is copied.
 */

/** Each is an element of one of some arrays. */
export interface OuterVariables {
  readonly arrays: number;
  readonly places: ReadonlyMap<Variable, readonly [array: number, index: number]>;
}

/** Takes those arrays, and gives the code that runs the loop on from where its cursor stands. */
export type LoopRest = (...arrays: unknown[][]) => Body;
