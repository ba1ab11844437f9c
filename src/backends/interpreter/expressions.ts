import type { Span } from "../../errors/source.ts";
import type { BinaryOperator, Expression, Linked, Logical, LoopField } from "../../ir/nodes.ts";
import type { LoopCursor } from "../../runtime/program.ts";
import type { Code, Setter } from "./activation.ts";
import type { Builder } from "./builder.ts";
import { buildCall, buildIndirectCall, buildList, buildWithConstant, type Callee } from "./calls.ts";

/** The closure that computes a value, without pausing. Each is made apart, so that it holds only what it needs. */
export function buildExpression(builder: Builder, node: Expression): Code {
  switch (node.kind) {
    case "await":
      return buildExpression(builder, node.value);
    case "call":
      return buildKnownCall(builder, node.operation.run as Callee, node.args, node.span);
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
      return buildIndirectCall(buildExpression(builder, node.callee), buildAll(builder, node.args), node.span);
    case "linked":
      return constant(linkNow(builder, node));
    case "assign":
      return buildAssign(buildExpression(builder, node.value), builder.setter(node.variable));
    case "list":
      return buildList(buildAll(builder, node.items));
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

function buildKnownCall(builder: Builder, run: Callee, args: readonly Expression[], span: Span | undefined): Code {
  const second = args.length === 2 ? args[1] : undefined;
  if (second?.kind !== "literal") return buildCall(run, buildAll(builder, args), span);
  return buildWithConstant(run, buildExpression(builder, args[0] as Expression), second.value, span);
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
