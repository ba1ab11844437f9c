import type { Span } from "../../errors/source.ts";
import type { BinaryOperator, Call, Expression, Linked, Logical, LoopField } from "../../ir/nodes.ts";
import type { LoopCursor } from "../../runtime/program.ts";
import { interned } from "../../values/interning.ts";
import type { Code, Setter } from "./activation.ts";
import type { Builder } from "./builder.ts";
import type { ChainLink } from "./calls.ts";
import { buildCall, buildChain, buildIndirectCall, buildList, type Callee } from "./calls.ts";
import { A_CONSTANT, Operand, THE_CONTEXT } from "./operands.ts";

/** The closure that computes a value, without pausing. Each is made apart, so that it holds only what it needs. */
export function buildExpression(builder: Builder, node: Expression): Code {
  switch (node.kind) {
    case "await":
      return buildExpression(builder, node.value);
    case "call":
      return buildOperation(builder, node);
    case "local":
      return builder.getter(node.variable);
    case "literal":
    case "data":
      return constant(node.value);
    case "context":
      return contextOf;
    case "apply":
      if (node.callee.kind === "linked") {
        return buildKnownCall(builder, linkNow(builder, node.callee) as Callee, node.args, node.span);
      }
      return buildIndirectCall(buildExpression(builder, node.callee), buildOperands(builder, node.args), node.span);
    case "linked":
      return constant(linkNow(builder, node));
    case "assign":
      if (!node.variable.isCaptured)
        return buildStore(buildExpression(builder, node.value), builder.slotOf(node.variable));
      return buildAssign(buildExpression(builder, node.value), builder.setter(node.variable));
    case "list":
      return buildList(buildOperands(builder, node.items));
    case "element":
      return buildElement(buildExpression(builder, node.list), node.index);
    case "join":
      return buildJoin(buildAll(builder, node.parts));
    case "not":
      return buildNot(buildExpression(builder, node.operand));
    case "choice": {
      const test = buildExpression(builder, node.test);
      return buildChoice(test, buildExpression(builder, node.consequent), buildExpression(builder, node.alternate));
    }
    case "sequence":
      return buildSequence(buildAll(builder, node.parts));
    case "binary":
      return buildKnownCall(builder, OPERATORS[node.operator] as Callee, [node.left, node.right], node.span);
    case "logical":
      return buildLogical(node, buildExpression(builder, node.left), buildExpression(builder, node.right));
    case "lambda":
      return builder.shared.lambda(builder, node);
    case "loopField":
      return buildLoopField(builder.getter(node.cursor.variable), node);
  }
}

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

function buildAll(builder: Builder, nodes: readonly Expression[]): Code[] {
  const codes: Code[] = [];
  for (let index = 0; index < nodes.length; index++) codes.push(buildExpression(builder, nodes[index] as Expression));
  return codes;
}

/** A longer text is no name. */
const MAX_NAME_LENGTH = 100;

function constantOf(value: unknown): unknown {
  return typeof value === "string" && value.length <= MAX_NAME_LENGTH ? interned(value) : value;
}

function buildOperand(builder: Builder, node: Expression): Operand {
  if (node.kind === "await") return buildOperand(builder, node.value);
  if (node.kind === "literal" || node.kind === "data")
    return new Operand(undefined, A_CONSTANT, constantOf(node.value));
  if (node.kind === "context") return new Operand(undefined, THE_CONTEXT);
  if (node.kind === "local" && !node.variable.isCaptured) return new Operand(undefined, builder.slotOf(node.variable));
  return new Operand(buildExpression(builder, node), A_CONSTANT);
}

export function buildOperands(builder: Builder, nodes: readonly Expression[]): Operand[] {
  const operands: Operand[] = [];
  for (let index = 0; index < nodes.length; index++) operands.push(buildOperand(builder, nodes[index] as Expression));
  return operands;
}

function buildKnownCall(builder: Builder, run: Callee, args: readonly Expression[], span: Span | undefined): Code {
  return buildCall(run, buildOperands(builder, args), span);
}

/** Nested calls of one operation with constants, as the reads in `a.b.c` are, become a single closure. */
function buildOperation(builder: Builder, node: Call): Code {
  const links: ChainLink[] = [];
  let first: Expression = node;
  while (first.kind === "call" && first.operation === node.operation && first.args.length === 2) {
    const second = first.args[1] as Expression;
    if (second.kind !== "literal") break;
    links.unshift({ constant: constantOf(second.value), span: first.span });
    first = first.args[0] as Expression;
    while (first.kind === "await") first = first.value;
  }
  const run = node.operation.run as Callee;
  return links.length > 0
    ? buildChain(run, buildOperand(builder, first), links)
    : buildKnownCall(builder, run, node.args, node.span);
}

/** A node that is used in several places is still linked once. */
function linkNow({ shared }: Builder, node: Linked): unknown {
  const link = (): unknown => (node.operation.run as Callee)(shared.link, ...node.args);
  if (!node.operation.isStateful) return link();
  if (!shared.stateful.has(node)) shared.stateful.set(node, link());
  return shared.stateful.get(node);
}

const contextOf: Code = ({ context }) => context;

function constant(value: unknown): Code {
  return () => value;
}

function buildStore(compute: Code, slot: number): Code {
  return (activation) => {
    const result = compute(activation);
    activation.slots[slot] = result;
    return result;
  };
}

function buildAssign(compute: Code, set: Setter): Code {
  return (activation) => {
    const result = compute(activation);
    set(activation, result);
    return result;
  };
}

function buildElement(list: Code, index: number): Code {
  return (activation) => (list(activation) as unknown[])[index];
}

function buildJoin(parts: readonly Code[]): Code {
  return (activation) => {
    let text = "";
    for (let index = 0; index < parts.length; index++) text += (parts[index] as Code)(activation);
    return text;
  };
}

function buildNot(operand: Code): Code {
  return (activation) => !operand(activation);
}

function buildChoice(test: Code, consequent: Code, alternate: Code): Code {
  return (activation) => (test(activation) ? consequent(activation) : alternate(activation));
}

function buildSequence(parts: readonly Code[]): Code {
  return (activation) => {
    let result: unknown;
    for (let index = 0; index < parts.length; index++) result = (parts[index] as Code)(activation);
    return result;
  };
}

function buildLoopField(cursor: Code, { field, span }: LoopField): Code {
  if (field === "position") return (activation) => (cursor(activation) as LoopCursor).index0;
  return (activation) => {
    activation.location = span;
    const loop = cursor(activation) as LoopCursor;
    return field === "isLast" ? loop.last : loop.length;
  };
}

/** Whether a logical operator goes on to its right operand. */
export function continuesAfter({ operator, truth }: Logical): (left: unknown) => boolean {
  const isTrue = (truth?.run ?? Boolean) as (value: unknown) => boolean;
  return operator === "and" ? isTrue : (left) => !isTrue(left);
}

function buildLogical(node: Logical, left: Code, right: Code): Code {
  const continues = continuesAfter(node);
  const { span } = node;
  return (activation) => {
    const first = left(activation);
    activation.location = span;
    return continues(first) ? right(activation) : first;
  };
}
