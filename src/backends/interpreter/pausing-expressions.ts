import type { Value, Variable } from "../../ir/nodes.ts";
import { assign, local, not } from "../../languages/jinja/lower/build.ts";
import { isTruthy } from "../../python/truth.ts";
import { isThenable, type Task } from "../../values/maybe-promise.ts";
import type { Code } from "./activation.ts";
import { type Builder, buildValue } from "./expressions.ts";

export type Pausing<T = unknown> = Code<Task<T>>;

/**
 * The generator that computes a value and pauses for promises. Only the nodes that choose what to evaluate have a
 * second form here. Any other has its operands computed into variables, and then runs as its plain closure.
 */
export function buildPausingValue(builder: Builder, value: Value): Pausing {
  const build = (part: Value): Pausing => buildPausingValue(builder, part);
  switch (value.kind) {
    case "await": {
      const [compute, { span }] = [build(value.value), value];
      const keep = value.value.kind === "local" ? builder.layout.setter(value.value.variable) : undefined;
      return function* (activation) {
        const found = yield* compute(activation);
        if (!isThenable(found)) return found;
        activation.place = span;
        const result = yield found;
        keep?.(activation, result);
        return result;
      };
    }
    case "choice": {
      const [test, consequent, alternate] = [build(value.test), build(value.consequent), build(value.alternate)];
      return function* (activation) {
        return yield* ((yield* test(activation)) ? consequent : alternate)(activation);
      };
    }
    case "logical": {
      const [left, right, { operator, span }] = [build(value.left), build(value.right), value];
      return function* (activation) {
        const first = yield* left(activation);
        activation.place = span;
        return isTruthy(first) === (operator === "and") ? yield* right(activation) : first;
      };
    }
    default:
      return buildOperandsFirst(builder, value);
  }
}

function buildOperandsFirst(builder: Builder, value: Value): Pausing {
  const operands: { compute: Pausing; slot: number }[] = [];
  const finish = buildValue(
    builder,
    mapOperands(value, (operand) => {
      if (/^(literal|data|linked|context)$/.test(operand.kind)) return operand;
      const held: Variable = { id: -1, isCaptured: false };
      operands.push({ compute: buildPausingValue(builder, operand), slot: builder.layout.declare(held) });
      return local(held);
    }),
  );
  return function* (activation) {
    for (const { compute, slot } of operands) activation.slots[slot] = yield* compute(activation);
    return finish(activation);
  };
}

/** The node with each operand replaced, in the order in which they are evaluated. */
function mapOperands(value: Value, replace: (operand: Value) => Value): Value {
  switch (value.kind) {
    case "operation":
      return { ...value, args: value.args.map(replace) };
    case "apply":
      return { ...value, callee: replace(value.callee), args: value.args.map(replace) };
    case "read":
      return { ...value, object: replace(value.object) };
    case "list":
      return { ...value, items: value.items.map(replace) };
    case "join":
      return { ...value, parts: value.parts.map(replace) };
    case "sequence":
      return { ...value, steps: value.steps.map(replace) };
    case "assign":
      return assign(value.variable, replace(value.value));
    case "not":
      return not(replace(value.operand));
    default:
      return value;
  }
}
