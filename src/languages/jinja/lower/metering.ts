import type { Span } from "../../../errors/source.ts";
import type { Step, Value, Variable } from "../../../ir/nodes.ts";
import { childrenOf } from "../syntax/children.ts";
import type { Node } from "../syntax/tree.ts";
import { assign, evaluate, local, operation } from "./build.ts";
import type { Frame } from "./frame.ts";

/** What a sandbox's limits add to a template's code. Any other environment gets the steps as they are. */

/** The number of nodes. One in a macro or a loop counts for more, since each of those searches its body for names. */
export function weigh(nodes: readonly Node[], weight = 1): number {
  let total = 0;
  for (const node of nodes) {
    const searches = node.type === "Macro" || node.type === "CallBlock" || node.type === "For";
    const names = node.type === "FromImport" ? node.names.length : "params" in node ? node.params.length : 0;
    total += weight + names + weigh(childrenOf(node), searches ? weight + 0.125 : weight);
  }
  return total;
}

/** Charges for a straight stretch of code before it runs, by its number of nodes. */
export function charged({ lowering, options }: Frame, span: Span, lower: () => Step[]): Step[] {
  if (!options.isGuarded) return lower();
  const outerCost = lowering.cost;
  lowering.cost = 1;
  const steps = lower();
  const charge: Step = { kind: "charge", cost: lowering.cost, span };
  lowering.cost = outerCost;
  return [charge, ...steps];
}

/** Checks the length of the output once the steps have written all of it. */
export function measured({ options }: Frame, steps: Step[], span: Span): Step[] {
  return options.isGuarded ? [...steps, { kind: "charge", cost: 0, span }] : steps;
}

/** Counts the body of a function towards the depth of recursion. */
export function deeper(frame: Frame, steps: Step[], span: Span): Step[] {
  if (!frame.options.isGuarded) return steps;
  const cleanup = operation("ascend", []);
  return [evaluate(operation("descend", [], span)), { kind: "finally", steps: measured(frame, steps, span), cleanup }];
}

/** A function of `frame` that gives the value of an expression. */
export function lambda(frame: Frame, params: readonly Variable[], span: Span, lower: () => Value): Value {
  const result = frame.scope.temporary();
  const steps = charged(frame, span, () => [evaluate(assign(result, lower()))]);
  return { kind: "lambda", params, body: frame.scope.close(deeper(frame, steps, span)), result: local(result) };
}
