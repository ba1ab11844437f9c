import { withConvention } from "../../core/values/application.ts";
import type { Environment } from "./environment.ts";
import type { ContextView, EvalView } from "./runtime/context-views.ts";

/** How the template is being evaluated at the place of a call. */
export type EvalContext = EvalView<Environment>;

/** A read-only view of a running template's variables. */
export type RenderContext = ContextView<Environment>;

/** Marks a filter, test, global or `finalize` so that it gets the context before its own arguments. */
export function passContext<F extends (context: RenderContext, ...args: never[]) => unknown>(fn: F): F {
  return withConvention(fn, { passed: "context" });
}

/** Marks a function so that it first gets the eval context, which says whether autoescaping is on. */
export function passEvalContext<F extends (evalContext: EvalContext, ...args: never[]) => unknown>(fn: F): F {
  return withConvention(fn, { passed: "evalContext" });
}

/** Marks a function so that it first gets the environment. */
export function passEnvironment<F extends (environment: Environment, ...args: never[]) => unknown>(fn: F): F {
  return withConvention(fn, { passed: "environment" });
}
