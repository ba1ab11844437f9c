import type { Unit } from "../analysis/ir.ts";
import type { Parsed } from "./front-end.ts";

/** What an environment tells the precompiler of one template. */
export interface Analysed extends Parsed {
  readonly autoescape: boolean;
  readonly unit: Unit;
}
