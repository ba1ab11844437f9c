import type { Span } from "../../errors/source.ts";
import { local } from "../../ir/build.ts";
import type { BinaryOperator, Call, Expression, Linked, Logical, LoopField, Type, Variable } from "../../ir/nodes.ts";
import type { Link, LoopCursor } from "../../runtime/program.ts";
import type { Assembler } from "./assembler.ts";
import { CONTEXT, Label, Opcode, type Operand, type Register } from "./bytecode.ts";

/** Gives the operand that holds an expression's value. The caller gives back the temporary, if it took one. */
export function emitOperand(assembler: Assembler, node: Expression): Operand {
  switch (node.kind) {
    case "literal":
    case "data":
      return assembler.constant(node.value);
    case "linked":
      return assembler.constant(linkNow(assembler, node));
    case "context":
      return CONTEXT;
    case "local":
      if (!node.variable.isCaptured) return assembler.registerOf(node.variable);
      break;
    case "await":
      if (!assembler.resumable) return emitOperand(assembler, node.value);
      break;
    case "assign":
      return emitAssign(assembler, node.variable, node.value);
  }
  const target = assembler.temporary();
  emitInto(assembler, node, target);
  return target;
}

/** Puts an expression's value into a register. That changes only in the last step, so the expression may read it. */
export function emitInto(assembler: Assembler, node: Expression, target: Register): void {
  const { top } = assembler;
  switch (node.kind) {
    case "call":
      assembler.call(target, node.operation.run, emitOperands(assembler, node.args), node.span);
      break;
    case "apply": {
      const operands = emitOperands(assembler, [node.callee, ...node.args]);
      assembler.call(target, operands.shift(), operands, node.span);
      break;
    }
    case "await":
      if (assembler.resumable) emitAwait(assembler, node.value, node.span, target);
      else emitInto(assembler, node.value, target);
      break;
    case "local":
      assembler.load(target, node.variable);
      break;
    case "list":
      assembler.list(target, emitOperands(assembler, node.items));
      break;
    case "element":
      assembler.element(target, emitOperand(assembler, node.list), node.index);
      break;
    case "join":
      emitJoin(assembler, node.parts, target);
      break;
    case "not":
      assembler.call(target, isFalsy, [emitOperand(assembler, node.operand)]);
      break;
    case "binary":
      assembler.call(target, OPERATORS[node.operator], emitOperands(assembler, [node.left, node.right]), node.span);
      break;
    case "choice":
      emitChoice(assembler, node.test, node.consequent, node.alternate, target);
      break;
    case "logical":
      emitLogical(assembler, node, target);
      break;
    case "sequence":
      for (const part of node.parts.slice(0, -1)) emitEffect(assembler, part);
      emitInto(assembler, node.parts.at(-1) as Expression, target);
      break;
    case "lambda":
      assembler.shared.emitLambda(assembler, node, target);
      break;
    case "loopField":
      assembler.call(target, LOOP_FIELDS[node.field], [emitOperand(assembler, local(node.cursor.variable))], node.span);
      break;
    default:
      assembler.move(target, emitOperand(assembler, node));
  }
  assembler.top = top;
}

export function emitEffect(assembler: Assembler, node: Expression): void {
  const { top } = assembler;
  emitOperand(assembler, node);
  assembler.top = top;
}

/** Jumps by an expression's truth, without making its value where jumps alone will do. */
export function emitTest(assembler: Assembler, node: Expression, ifTrue: Label, ifFalse: Label): void {
  const { top } = assembler;
  if (node.kind === "not") emitTest(assembler, node.operand, ifFalse, ifTrue);
  else if (node.kind === "choice") {
    const labelOf = (arm: Expression): Label => (arm.kind !== "literal" ? new Label() : arm.value ? ifTrue : ifFalse);
    const consequent = labelOf(node.consequent);
    const alternate = labelOf(node.alternate);
    emitTest(assembler, node.test, consequent, alternate);
    emitArm(assembler, node.consequent, consequent, ifTrue, ifFalse);
    emitArm(assembler, node.alternate, alternate, ifTrue, ifFalse);
  } else if (node.kind === "logical" && !node.truth) {
    const more = new Label();
    if (node.operator === "and") emitTest(assembler, node.left, more, ifFalse);
    else emitTest(assembler, node.left, ifTrue, more);
    assembler.place(more);
    emitTest(assembler, node.right, ifTrue, ifFalse);
  } else if (node.kind === "binary" && node.operator === "===") {
    const [left, right] = emitOperands(assembler, [node.left, node.right]);
    assembler.begin(Opcode.compare).push(left, right, ifTrue, ifFalse);
  } else {
    const coercion = coercionOf(node, "boolean");
    const value = emitOperand(assembler, coercion?.args[0] ?? node);
    assembler.branch(value, ifTrue, ifFalse, coercion?.operation.run, coercion?.span);
  }
  assembler.top = top;
}

/** Adds an expression's value to the text in a register. */
export function emitAppend(assembler: Assembler, node: Expression, target: Register): void {
  const { top } = assembler;
  const coercion = coercionOf(node, "string");
  // Text is no name, and need not be interned.
  const isText = node.kind === "literal" && typeof node.value === "string";
  const value = isText ? node.value : emitOperand(assembler, coercion?.args[0] ?? node);
  assembler.begin(Opcode.append, coercion?.span).push(target, value, coercion?.operation.run ?? asText);
  assembler.top = top;
}

/** The call that an instruction can make itself, and spare where the value has the type already. */
function coercionOf(node: Expression, type: Type): Call | undefined {
  return node.kind === "call" && node.operation.coercesTo === type ? node : undefined;
}

function emitArm(assembler: Assembler, node: Expression, start: Label, ifTrue: Label, ifFalse: Label): void {
  if (node.kind === "literal") return;
  assembler.place(start);
  emitTest(assembler, node, ifTrue, ifFalse);
}

/** A variable is copied if an operand after it is computed, which might assign to it. */
export function emitOperands(assembler: Assembler, nodes: readonly Expression[]): Operand[] {
  let lastComputed = nodes.length - 1;
  while (lastComputed > 0 && isLeaf(nodes[lastComputed] as Expression)) lastComputed--;
  const operands: Operand[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const { top } = assembler;
    let operand = emitOperand(assembler, nodes[index] as Expression);
    if (index < lastComputed && typeof operand === "number" && operand !== CONTEXT && operand < top) {
      const copy = assembler.temporary();
      assembler.move(copy, operand);
      operand = copy;
    }
    operands.push(operand);
  }
  return operands;
}

function isLeaf({ kind }: Expression): boolean {
  return kind === "literal" || kind === "data" || kind === "local";
}

function emitAssign(assembler: Assembler, variable: Variable, node: Expression): Operand {
  if (variable.isCaptured) {
    const value = emitOperand(assembler, node);
    assembler.store(variable, value);
    return value;
  }
  const target = assembler.registerOf(variable);
  emitInto(assembler, node, target);
  return target;
}

function emitAwait(assembler: Assembler, node: Expression, span: Span | undefined, target: Register): void {
  const value = emitOperand(assembler, node);
  assembler.begin(Opcode.await, span).push(target, value);
  if (node.kind === "local") assembler.store(node.variable, target);
}

function emitJoin(assembler: Assembler, parts: readonly Expression[], target: Register): void {
  const text = assembler.temporary();
  assembler.move(text, "");
  for (const part of parts) emitAppend(assembler, part, text);
  assembler.move(target, text);
}

function emitChoice(
  assembler: Assembler,
  test: Expression,
  consequent: Expression,
  alternate: Expression,
  target: Register,
): void {
  const [ifTrue, ifFalse, end] = [new Label(), new Label(), new Label()];
  emitTest(assembler, test, ifTrue, ifFalse);
  assembler.place(ifTrue);
  emitInto(assembler, consequent, target);
  assembler.jump(end);
  assembler.place(ifFalse);
  emitInto(assembler, alternate, target);
  assembler.place(end);
}

function emitLogical(assembler: Assembler, { operator, left, right, truth, span }: Logical, target: Register): void {
  const [more, end] = [new Label(), new Label()];
  const value = assembler.temporary();
  emitInto(assembler, left, value);
  assembler.branch(value, operator === "and" ? more : end, operator === "and" ? end : more, truth?.run, span);
  assembler.place(more);
  emitInto(assembler, right, value);
  assembler.place(end);
  assembler.move(target, value);
}

/** A node that is used in several places is still linked once. */
function linkNow({ shared: { stateful }, routine }: Assembler, node: Linked): unknown {
  if (stateful.has(node)) return stateful.get(node);
  const value = (node.operation.run as (link: Link, ...args: unknown[]) => unknown)(routine.tiering.link, ...node.args);
  if (node.operation.isStateful) stateful.set(node, value);
  return value;
}

function asText(value: unknown): string {
  return `${value}`;
}

function isFalsy(value: unknown): boolean {
  return !value;
}

const LOOP_FIELDS: Readonly<Record<LoopField["field"], (cursor: LoopCursor) => unknown>> = {
  position: (cursor) => cursor.index0,
  length: (cursor) => cursor.length,
  isLast: (cursor) => cursor.last,
};

/** The operands may be of any type. */
const OPERATORS: Readonly<Record<BinaryOperator, (a: number, b: number) => unknown>> = {
  // biome-ignore lint/suspicious/noDoubleEquals: a language may ask for JavaScript's loose equality
  "==": (a, b) => a == b,
  // biome-ignore lint/suspicious/noDoubleEquals: as above
  "!=": (a, b) => a != b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
};
