import type { Expression } from "./nodes.ts";

/**
 * Whether an expression runs code that may be slow or have effects, so that a stream first hands on the output before
 * it. The body of a function that it only makes does not count.
 */
export function callsOut(node: Expression): boolean {
  if (node.kind === "call" ? node.operation.callsOut : node.kind === "apply" && node.isExact) return true;
  return operandsOf(node).some(callsOut);
}

const NONE: readonly Expression[] = [];

export function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "call":
      return node.args;
    case "apply":
      return [node.callee, ...node.args];
    case "await":
    case "assign":
      return [node.value];
    case "binary":
    case "logical":
      return [node.left, node.right];
    case "choice":
      return [node.test, node.consequent, node.alternate];
    case "join":
    case "sequence":
      return node.parts;
    case "list":
      return node.items;
    case "element":
      return [node.list];
    case "not":
      return [node.operand];
    case "literal":
    case "data":
    case "linked":
    case "context":
    case "local":
    case "loopField":
    case "lambda":
      return NONE;
  }
}
