import * as ir from "../../../core/ir/build.ts";
import type { Expression, Operation, Statement, Variable } from "../../../core/ir/nodes.ts";
import { typeOf } from "../../../core/ir/types.ts";
import type * as tree from "../syntax/tree.ts";
import { constantText, lowerOrNone } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

/** Each operator turns an error under it into false. Only a statement can catch, so a condition is lowered to those. */

const COMPARISONS: Readonly<Record<tree.Comparison, readonly [test: Operation, isNegated?: true]>> = {
  "==": [op.equals],
  "!=": [op.equals, true],
  "<": [op.less],
  "<=": [op.lessOrEqual],
  ">": [op.greater],
  ">=": [op.greaterOrEqual],
  in: [op.isIn],
  "not in": [op.isIn, true],
  is: [op.isSame],
  "is not": [op.isSame, true],
};

function truth(frame: Frame, node: tree.Expression): Expression {
  const value = lowerOrNone(frame, node);
  return typeOf(value) === "boolean" ? value : ir.call(op.isTruthy, [value], node);
}

function set(variable: Variable, value: Expression): Statement {
  return ir.evaluate(ir.assign(variable, value));
}

/** `forgive` gives false for the errors that count as that, and throws the others again. */
function guarded(frame: Frame, into: Variable, statements: readonly Statement[], forgive: Operation): Statement {
  const error = frame.scratch;
  return { kind: "catch", statements, error, handler: [set(into, ir.call(forgive, [ir.local(error)]))] };
}

function lowerInto(frame: Frame, node: tree.Condition, into: Variable): Statement {
  if (node.type === "Expression") return set(into, truth(frame, node));
  return guarded(frame, into, lowerOperator(frame, node, into), op.forgiveAny);
}

function lowerOperator(frame: Frame, node: Exclude<tree.Condition, tree.Expression>, into: Variable): Statement[] {
  const result = ir.local(into);
  if (node.type === "Not") return [lowerInto(frame, node.operand, into), set(into, ir.not(result))];
  const { operator, left, right } = node;
  if (operator === "and" || operator === "or") {
    const goesOn = operator === "and" ? result : ir.not(result);
    return [lowerInto(frame, left, into), ir.when(goesOn, [lowerInto(frame, right, into)])];
  }
  const [test, isNegated] = COMPARISONS[operator];
  const variables: Variable[] = [];
  const setup: Statement[] = [];
  const operands = [left, right].map((operand) => {
    if (operand.type === "Expression") {
      const text = test === op.isSame ? undefined : constantText(operand);
      return text === undefined ? lowerOrNone(frame, operand) : ir.literal(text);
    }
    const variable = frame.variable();
    variables.push(variable);
    setup.push(lowerInto(frame, operand, variable));
    return ir.local(variable);
  });
  const outcome = ir.call(test, operands, node);
  const finish = set(into, isNegated ? ir.not(outcome) : outcome);
  return setup.length === 0 ? [finish] : [ir.scope(variables, [...setup, finish])];
}

/** Without an operator, only a filter's missing argument counts as false. */
function isPlain(node: tree.Condition): node is tree.Expression {
  return node.type === "Expression" && node.filters.every(({ argument }) => argument?.type !== "Variable");
}

function lowerTest(frame: Frame, node: tree.Condition, into: Variable): Statement {
  const statement = lowerInto(frame, node, into);
  return node.type !== "Expression" || isPlain(node) ? statement : guarded(frame, into, [statement], op.forgiveMissing);
}

export function lowerIf(frame: Frame, node: tree.If, lowerBody: (body: tree.Body) => Statement[]): Statement {
  const otherwise = lowerBody(node.otherwise);
  if (node.branches.every(({ test }) => isPlain(test))) {
    const branches = node.branches.map(({ test, body }) => ({
      test: truth(frame, test as tree.Expression),
      statements: lowerBody(body),
    }));
    return { kind: "if", branches, otherwise };
  }
  // The branches stand one after another, so that a long chain is not deep.
  return frame.holding((isTaken) => {
    const unlessTaken = (statements: readonly Statement[]): Statement => ir.when(ir.not(ir.local(isTaken)), statements);
    const branches = node.branches.flatMap(({ test, body }, index) => {
      const branch = [lowerTest(frame, test, isTaken), ir.when(ir.local(isTaken), lowerBody(body))];
      return index === 0 ? branch : [unlessTaken(branch)];
    });
    return otherwise.length === 0 ? branches : [...branches, unlessTaken(otherwise)];
  });
}
