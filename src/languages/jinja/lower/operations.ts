import type { Span } from "../../../core/errors/source.ts";
import { call, choice, linked, literal } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { defineOperations } from "../../../core/ir/operations.ts";
import { typeOf } from "../../../core/ir/types.ts";
import * as functions from "../runtime/operations.ts";
import { isFieldName } from "../runtime/reads.ts";
import * as fast from "./fast-paths.ts";

export const OPERATIONS = /* @__PURE__ */ defineOperations(functions, {
  isTruthy: { type: "boolean", coercesTo: "boolean" },
  toText: { coercesTo: "string", inline: fast.text },
  getAttribute: { inline: fast.read },
  readField: { inline: fast.read },
  findField: { inline: fast.quietRead },
  equals: { type: "boolean", inline: fast.equality },
  less: { type: "boolean", inline: fast.comparison("<") },
  lessOrEqual: { type: "boolean", inline: fast.comparison("<=") },
  greater: { type: "boolean", inline: fast.comparison(">") },
  greaterOrEqual: { type: "boolean", inline: fast.comparison(">=") },
  isIn: { type: "boolean", inline: fast.membership },
  add: { inline: fast.sum },
  subtract: { inline: fast.arithmetic("-") },
  multiply: { inline: fast.product },
  modulo: { inline: fast.remainder },
  assignAttribute: { inline: fast.namespaceWrite },
  call: { callsOut: true },
  linkPrinter: { isStateful: true },
});

/** In a sandbox the same reads have stricter fast paths. */
export const GUARDED_READS = {
  getAttribute: { ...OPERATIONS.getAttribute, inline: fast.guardedRead },
  readField: { ...OPERATIONS.readField, inline: fast.guardedRead },
  findField: { ...OPERATIONS.findField, inline: fast.guardedQuietRead },
};

export const READ_NAMESPACE = { ...OPERATIONS.readField, inline: fast.namespaceRead };

export type OperationName = keyof typeof OPERATIONS;

export function operation(name: OperationName, args: readonly ir.Expression[], span?: Span): ir.Expression {
  return call(OPERATIONS[name], args, span);
}

export function link(name: OperationName, ...args: ir.Data[]): ir.Expression {
  return linked(OPERATIONS[name], ...args);
}

export function lowerRead(object: ir.Expression, name: string, span: Span, isGuarded = false): ir.Expression {
  const reads = isGuarded ? GUARDED_READS : OPERATIONS;
  return call(isFieldName(name) ? reads.readField : reads.getAttribute, [object, literal(name)], span);
}

/** Python's truth of a value, as a boolean. */
export function truthOf(value: ir.Expression, span: Span): ir.Expression {
  if (typeOf(value) === "boolean") return value;
  if (value.kind !== "logical") return operation("isTruthy", [value], span);
  // Where only the truth is wanted, neither operand has to be kept.
  const [left, right] = [truthOf(value.left, value.span ?? span), truthOf(value.right, span)];
  return value.operator === "and" ? choice(left, right, literal(false)) : choice(left, literal(true), right);
}

/** Python's `str` of a value. */
export function textOf(value: ir.Expression, span: Span): ir.Expression {
  return typeOf(value) === "string" ? value : operation("toText", [value], span);
}
