import * as ir from "../../core/ir/build.ts";
import type { Expression, Inliner, Lambda, Operation, Variable } from "../../core/ir/nodes.ts";
import { defineOperations, type Traits } from "../../core/ir/operations.ts";
import { DATA, JSON_TEXT, MIXED, type Origin, STRING_TEXT } from "./escape.ts";
import * as functions from "./operations.ts";
import { type Derivation, type EscapingRules, operationOf } from "./rules.ts";

const TEXT = { type: "string" } as const;

/** For an operation that mostly gives one of its arguments. It gets the render's `escaping` after the others. */
function unlessMarking(given: number, also = (_first: string): string => ""): Traits {
  const inliner: Inliner = (operands) => ({
    test: `${also(operands[0] as string)}${operands.at(-1)}.marking===undefined`,
    result: operands[given] as string,
  });
  return { ...TEXT, inline: () => inliner };
}

export const OPERATIONS = /* @__PURE__ */ defineOperations(functions, {
  printInText: unlessMarking(1),
  printInQuotes: unlessMarking(1, (value) => `typeof ${value}!="object"&&`),
  takeOutput: unlessMarking(0),
  printAt: TEXT,
  resolveAt: TEXT,
  restoreMarks: unlessMarking(0),
  isMarking: { type: "boolean" },
});

const IS_OBJECT: Operation = {
  name: "isObject",
  run: (value: unknown) => typeof value === "object",
  inline: () => (operands) => ({ test: "", result: `(typeof ${operands[0]}=="object")` }),
};

/** What each filter makes of data, where that is not `MIXED`. The languages agree on these names. */
const ORIGINS: ReadonlyMap<string, Origin> = /* @__PURE__ */ new Map([
  ["e", DATA],
  ["escape", DATA],
  ["forceescape", DATA],
  ["force_escape", DATA],
  ["tojson", JSON_TEXT],
  ["dump", JSON_TEXT],
  ["escapejs", STRING_TEXT],
]);
const TRUSTS = /^(?:safe|safeseq)$/;
/** These give a value that they were given. */
const CHOOSES = /^(?:d|default|default_if_none|first|last|random|min|max|attr)$/;

/** What the rewriting of an expression needs from that of the function around it. */
export interface Surroundings {
  readonly rules: EscapingRules;
  isBuiltin(filter: string): boolean;
  /** A variable that is free until the end of the statement. */
  temporary(): Variable;
  lambda(node: Lambda): Expression;
}

/** The call that gives a value, without the wait for it. */
function callOf(node: Expression): Expression {
  if (node.kind === "await") return node.value;
  return node.kind === "call" && operationOf(node) === "release" ? callOf(node.args[0] as Expression) : node;
}

export function isConstant(node: Expression): boolean {
  if (node.kind === "choice") return isConstant(node.consequent) && isConstant(node.alternate);
  return node.kind === "literal" || node.kind === "linked";
}

/** The name of the last filter of a value. */
export function lastFilter(node: Expression, rules: EscapingRules): string {
  // Django's filters run unless the variable is missing.
  const isGuarded = node.kind === "choice" && operationOf(node.consequent) === "orInvalid";
  const derivation = rules.derivation(callOf(isGuarded ? node.alternate : node));
  return derivation?.isFilter ? derivation.name : "";
}

/** What a printed value is if it is not safe, or `undefined` if the template vouches for it. */
export function originOf(node: Expression, rules: EscapingRules): Origin | undefined {
  const filter = lastFilter(node, rules);
  if (isConstant(node) || TRUSTS.test(filter)) return undefined;
  return ORIGINS.get(filter) === JSON_TEXT ? JSON_TEXT : DATA;
}

export function whileMarking(value: Expression): Expression {
  return ir.call(OPERATIONS.endMarking, [ir.call(OPERATIONS.startMarking, [ir.literal(true)]), value]);
}

function isCall(node: Expression): boolean {
  if (node.kind === "sequence") return isCall(node.parts.at(-1) as Expression);
  if (node.kind === "apply") return node.isExact;
  return node.kind === "call" && (node.operation.callsOut === true || node.operation.name === "callSpread");
}

/**
 * The same value, which keeps track of the data in the safe text that it makes. That is needed where it `travels`, to a
 * variable or to a place that is not text. Otherwise it is needed only while output is marked.
 */
export function tracked(node: Expression, around: Surroundings, travels: boolean): Expression {
  if (node.kind === "lambda") return around.lambda(node);
  const message = around.rules.withFields?.(node, (value, escapes) => ir.call(OPERATIONS.markField, [value, escapes]));
  if (message) {
    const filled = withOperands(message, (operand) => tracked(operand, around, true));
    return ir.call(OPERATIONS.takeMessage, [filled], "span" in node ? node.span : undefined);
  }
  const call = node.kind === "await" ? node.value : node;
  const derivation = around.rules.derivation(call);
  const rewritten = derivation
    ? derive(node, derivation, around, travels)
    : withOperands(node, (operand) => tracked(operand, around, travels || isCall(call)));
  return travels && node.kind === "await" && isCall(call) ? whileMarking(rewritten) : rewritten;
}

function derive(node: Expression, derivation: Derivation, around: Surroundings, travels: boolean): Expression {
  const { name, isFilter, from, to = Number.POSITIVE_INFINITY } = derivation;
  const isOwn = isFilter && !around.isBuiltin(name) && !ORIGINS.has(name);
  if (isOwn || (isFilter && (TRUSTS.test(name) || CHOOSES.test(name)))) {
    return withOperands(node, (operand) => tracked(operand, around, travels && !TRUSTS.test(name)));
  }
  const inputs: Expression[] = [];
  const hold = (operand: Expression): Expression => {
    if (operand.kind === "list") return ir.list(operand.items.map(hold));
    if (isConstant(operand)) {
      inputs.push(ir.literal(null));
      return operand;
    }
    const held = around.temporary();
    inputs.push(ir.local(held));
    return ir.assign(held, tracked(operand, around, travels));
  };
  const call = (node.kind === "await" ? node.value : node) as Expression & { args: readonly Expression[] };
  const args = call.args.map((arg, index) => (index >= from && index < to ? hold(arg) : arg));
  const computed = node.kind === "await" ? { ...node, value: { ...call, args } } : { ...call, args };
  const held = around.temporary();
  const result = ir.local(held);
  const noted =
    name === "xmlattr"
      ? ir.call(OPERATIONS.noteAttributes, [result, inputs[0] ?? result])
      : ir.call(OPERATIONS.noteResult, [result, ir.literal(ORIGINS.get(name) ?? MIXED), ir.list(inputs)]);
  const test = travels ? ir.call(IS_OBJECT, [result]) : ir.call(OPERATIONS.isMarking, []);
  return ir.sequence([ir.assign(held, computed as Expression), ir.choice(test, noted, result)]);
}

/** A wait and what it waits for count as one node. */
function withOperands(node: Expression, change: (operand: Expression) => Expression): Expression {
  switch (node.kind) {
    case "await":
      return { ...node, value: withOperands(node.value, change) };
    case "call":
      return { ...node, args: node.args.map(change) };
    case "apply":
      return { ...node, callee: change(node.callee), args: node.args.map(change) };
    case "assign":
      return { ...node, value: change(node.value) };
    case "logical":
      return { ...node, left: change(node.left), right: change(node.right) };
    case "choice":
      return {
        ...node,
        test: change(node.test),
        consequent: change(node.consequent),
        alternate: change(node.alternate),
      };
    case "sequence":
      return { ...node, parts: node.parts.map(change) };
    case "list":
      return { ...node, items: node.items.map(change) };
    // The others give no safe text.
    default:
      return node;
  }
}
