import type { Span } from "../errors/source.ts";
import type {
  BinaryOperator,
  Data,
  Deferred,
  Expression,
  Literal,
  Operation,
  Scope,
  Statement,
  Variable,
} from "./nodes.ts";

/** Constructors of the intermediate form. */

export const CONTEXT: Expression = { kind: "context" };

export function literal(value: Literal["value"]): Expression {
  return { kind: "literal", value };
}

export function data(value: Data): Expression {
  return { kind: "data", value };
}

export function local(variable: Variable): Expression {
  return { kind: "local", variable };
}

export function list(items: readonly Expression[]): Expression {
  return { kind: "list", items };
}

export function element(list: Expression, index: number): Expression {
  return { kind: "element", list, index };
}

export function call(operation: Operation, args: readonly Expression[], span?: Span): Expression {
  return { kind: "call", operation, args, span };
}

export function linked(operation: Operation, ...args: Data[]): Expression {
  return { kind: "linked", operation, args };
}

export function apply(callee: Expression, args: readonly Expression[], span: Span, isExact = false): Expression {
  return { kind: "apply", callee, args, span, isExact };
}

export function awaited(value: Expression, span: Span): Expression {
  return { kind: "await", value, span };
}

export function not(operand: Expression): Expression {
  return { kind: "not", operand };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression, span?: Span): Expression {
  return { kind: "binary", operator, left, right, span };
}

export function isUnset(operand: Expression): Expression {
  return binary("===", operand, literal(undefined));
}

export function choice(test: Expression, consequent: Expression, alternate: Expression): Expression {
  return { kind: "choice", test, consequent, alternate };
}

export function assign(variable: Variable, value: Expression): Expression {
  return { kind: "assign", variable, value };
}

export function sequence(parts: readonly Expression[]): Expression {
  return parts.length === 1 ? (parts[0] as Expression) : { kind: "sequence", parts };
}

export function evaluate(value: Expression): Statement {
  return { kind: "evaluate", value };
}

export function write(value: Expression): Statement {
  return { kind: "write", value };
}

export function when(test: Expression, statements: readonly Statement[]): Statement {
  return { kind: "if", branches: [{ test, statements }], otherwise: [] };
}

export function scope(variables: readonly Variable[], statements: readonly Statement[]): Scope {
  return { kind: "scope", variables, statements };
}

/** `lower` must give the same whenever it runs, and declare each variable that it adds. */
export function deferred(lower: () => readonly Statement[]): Statement {
  return { kind: "deferred", statements: lower };
}

export function force(node: Deferred): readonly Statement[] {
  if (typeof node.statements === "function") node.statements = node.statements();
  return node.statements;
}
