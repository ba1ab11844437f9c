import type { Span } from "../../../core/errors/source.ts";
import { assign, evaluate, local } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import type { Frame } from "./frame.ts";
import { operation } from "./operations.ts";

/** What a sandbox's limits add to a template's code. Any other environment gets the statements as they are. */

/** Charges for a run of statements before it runs, by its number of nodes. */
export function charged({ lowering, options }: Frame, span: Span, lower: () => ir.Statement[]): ir.Statement[] {
  if (!options.isGuarded) return lower();
  const outerCost = lowering.cost;
  lowering.cost = 1;
  const statements = lower();
  const charge: ir.Statement = { kind: "charge", cost: lowering.cost, span };
  lowering.cost = outerCost;
  return [charge, ...statements];
}

/** Checks the length of the output once the statements have written all of it. */
export function measured({ options }: Frame, statements: ir.Statement[], span: Span): ir.Statement[] {
  return options.isGuarded ? [...statements, { kind: "charge", cost: 0, span }] : statements;
}

/** Counts the body of a function towards the depth of recursion. */
export function deeper(frame: Frame, statements: ir.Statement[], span: Span): ir.Statement[] {
  if (!frame.options.isGuarded) return statements;
  const cleanup = operation("ascend", []);
  return [
    evaluate(operation("descend", [], span)),
    { kind: "finally", statements: measured(frame, statements, span), cleanup },
  ];
}

/** A function of `frame` that gives the value of an expression. */
export function lambda(
  frame: Frame,
  params: readonly ir.Variable[],
  span: Span,
  lower: () => ir.Expression,
): ir.Expression {
  const result = frame.temporary();
  const statements = charged(frame, span, () => [evaluate(assign(result, lower()))]);
  return {
    kind: "lambda",
    params,
    body: frame.close(deeper(frame, statements, span), [], new Set(params)),
    result: local(result),
  };
}
