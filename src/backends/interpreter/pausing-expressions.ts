import { local } from "../../ir/build.ts";
import type { Expression, Variable } from "../../ir/nodes.ts";
import { isThenable, type Task } from "../../values/maybe-promise.ts";
import type { Code } from "./activation.ts";
import type { Builder } from "./builder.ts";
import { buildExpression, continuesAfter } from "./expressions.ts";

export type Pausing<T = unknown> = Code<Task<T>>;

const CONSTANT_KINDS: ReadonlySet<Expression["kind"]> = /* @__PURE__ */ new Set([
  "literal",
  "data",
  "linked",
  "context",
] as const);

/**
 * The generator that computes a value and pauses for promises. Only the nodes that choose what to evaluate have a
 * second form here. Any other has its operands computed into variables, and then runs as its plain closure.
 */
export function buildPausingExpression(builder: Builder, node: Expression): Pausing {
  const build = (part: Expression): Pausing => buildPausingExpression(builder, part);
  switch (node.kind) {
    case "await": {
      const compute = build(node.value);
      const keep = node.value.kind === "local" ? builder.setter(node.value.variable) : undefined;
      return function* (activation) {
        const found = yield* compute(activation);
        if (!isThenable(found)) return found;
        activation.location = node.span;
        const result = yield found;
        keep?.(activation, result);
        return result;
      };
    }
    case "choice": {
      const [test, consequent, alternate] = [build(node.test), build(node.consequent), build(node.alternate)];
      return function* (activation) {
        return yield* ((yield* test(activation)) ? consequent : alternate)(activation);
      };
    }
    case "logical": {
      const [left, right, continues] = [build(node.left), build(node.right), continuesAfter(node)];
      return function* (activation) {
        const first = yield* left(activation);
        activation.location = node.span;
        return continues(first) ? yield* right(activation) : first;
      };
    }
    default:
      return buildOperandsFirst(builder, node);
  }
}

function buildOperandsFirst(builder: Builder, node: Expression): Pausing {
  const operands: { compute: Pausing; slot: number }[] = [];
  const plain = mapOperands(node, (operand) => {
    if (CONSTANT_KINDS.has(operand.kind)) return operand;
    const held: Variable = { id: -1, isCaptured: false };
    builder.scope([held]);
    operands.push({ compute: buildPausingExpression(builder, operand), slot: builder.slotOf(held) });
    return local(held);
  });
  const finish = buildExpression(builder, plain);
  return function* (activation) {
    for (const { compute, slot } of operands) activation.slots[slot] = yield* compute(activation);
    return finish(activation);
  };
}

/** The node with each operand replaced, in the order in which they are evaluated. */
function mapOperands(node: Expression, replace: (operand: Expression) => Expression): Expression {
  switch (node.kind) {
    case "call":
      return { ...node, args: node.args.map(replace) };
    case "apply":
      return { ...node, callee: replace(node.callee), args: node.args.map(replace) };
    case "binary":
      return { ...node, left: replace(node.left), right: replace(node.right) };
    case "list":
      return { ...node, items: node.items.map(replace) };
    case "element":
      return { ...node, list: replace(node.list) };
    case "join":
    case "sequence":
      return { ...node, parts: node.parts.map(replace) };
    case "assign":
      return { ...node, value: replace(node.value) };
    case "not":
      return { ...node, operand: replace(node.operand) };
    default:
      return node;
  }
}
