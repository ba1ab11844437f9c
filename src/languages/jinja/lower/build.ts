import type { Span } from "../../../errors/source.ts";
import type { Data, Literal, OperationName, Step, Value, Variable } from "../../../ir/nodes.ts";

/** Constructors of the intermediate form. Some leave out work that the type of their operand makes needless. */

export const CONTEXT: Value = { kind: "context" };

export function literal(value: Literal["value"]): Value {
  return { kind: "literal", value };
}

export function data(value: Data): Value {
  return { kind: "data", value };
}

export function local(variable: Variable): Value {
  return { kind: "local", variable };
}

export function list(items: readonly Value[]): Value {
  return { kind: "list", items };
}

export function operation(name: OperationName, args: readonly Value[], span?: Span): Value {
  return { kind: "operation", name, args, span };
}

export function linked(name: OperationName, ...args: Data[]): Value {
  return { kind: "linked", name, args };
}

export function apply(callee: Value, args: readonly Value[], span: Span, isExact = false): Value {
  return { kind: "apply", callee, args, span, isExact };
}

export function awaited(value: Value, span: Span): Value {
  return { kind: "await", value, span };
}

export function not(operand: Value): Value {
  return { kind: "not", operand };
}

export function choice(test: Value, consequent: Value, alternate: Value): Value {
  return { kind: "choice", test, consequent, alternate };
}

export function assign(variable: Variable, value: Value): Value {
  if (variable.isCaptured) variable.changesWhileCaptured = true;
  return { kind: "assign", variable, value };
}

export function sequence(steps: readonly Value[]): Value {
  return steps.length === 1 ? (steps[0] as Value) : { kind: "sequence", steps };
}

export function evaluate(value: Value): Step {
  return { kind: "evaluate", value };
}

export function write(value: Value): Step {
  return { kind: "write", value };
}

export function when(test: Value, steps: readonly Step[]): Step {
  return { kind: "if", cases: [{ test, steps }], otherwise: [] };
}

/** What is known of a value before it runs. A count is an int that JavaScript prints as Python does. */
export type Type = "string" | "boolean" | "count" | "unknown";

const PREDICATES = /^(equals|isIn|isTruthy|(less|greater)(OrEqual)?)$/;

export function typeOf(value: Value): Type {
  switch (value.kind) {
    case "literal":
      if (typeof value.value === "string") return "string";
      if (typeof value.value === "boolean") return "boolean";
      return Number.isSafeInteger(value.value) ? "count" : "unknown";
    case "join":
      return "string";
    case "not":
      return "boolean";
    case "loopField":
      return value.field === "first" || value.field === "last" ? "boolean" : "count";
    case "await":
      return typeOf(value.value);
    case "operation":
      return PREDICATES.test(value.name) ? "boolean" : "unknown";
    case "choice": {
      const type = typeOf(value.consequent);
      return type === typeOf(value.alternate) ? type : "unknown";
    }
    default:
      return "unknown";
  }
}

/** Python's truth of a value, as a boolean. */
export function truthOf(value: Value, span: Span): Value {
  if (typeOf(value) === "boolean") return value;
  if (value.kind !== "logical") return operation("isTruthy", [value], span);
  // Where only the truth is wanted, neither operand has to be kept.
  const [left, right] = [truthOf(value.left, value.span ?? span), truthOf(value.right, span)];
  return value.operator === "and" ? choice(left, right, literal(false)) : choice(left, literal(true), right);
}

/** Python's `str` of a value. */
export function textOf(value: Value, span: Span): Value {
  return typeOf(value) === "string" ? value : operation("toText", [value], span);
}
