import type { CallSite } from "../values/builtin.ts";
import type { Meter } from "../values/render.ts";

/** An operator as generated code calls it. `right` is absent for a unary one. */
export type Operator = (site: CallSite, left: unknown, right?: unknown) => unknown;

/** What a sandbox adds to running templates, besides its `Guard`. */
export interface SandboxRuntime {
  /** A fresh budget for one render. */
  createMeter(): Meter;
  /** Stands in for an arithmetic operator or `==`. The unary `~` gets each result of joining texts, and gives it back. */
  operator(symbol: string, arity: 1 | 2): Operator;
}
