import type { Span } from "../../errors/source.ts";
import type { Lambda, Linked, Logical, LoopFieldName, OperationName, Read, Value } from "../../ir/nodes.ts";
import type { Loop } from "../../languages/jinja/runtime/loop.ts";
import * as operations from "../../languages/jinja/runtime/operations.ts";
import { attributeReader, findAttribute, getAttribute } from "../../python/attributes.ts";
import { isTruthy } from "../../python/truth.ts";
import type { Code, Layout, Setter } from "./activation.ts";

type Callee = (...args: unknown[]) => unknown;

const OPERATIONS = operations as unknown as Readonly<Record<OperationName, Callee>>;

/** What building a closure needs: the function's layout, and a way to build the functions nested in it. */
export interface Builder {
  readonly layout: Layout;
  lambda(node: Lambda): Code;
}

/** The closure that computes a value, without pausing. Each is made apart, so that it holds only what it needs. */
export function buildValue(builder: Builder, value: Value): Code {
  const { layout } = builder;
  switch (value.kind) {
    case "literal":
    case "data":
      return constant(value.value);
    case "linked":
      return constant(linkNow(layout, value));
    case "context":
      return contextOf;
    case "local":
      return layout.getter(value.variable);
    case "assign":
      return buildAssign(buildValue(builder, value.value), layout.setter(value.variable));
    case "list":
      return buildList(buildAll(builder, value.items));
    case "element":
      return buildElement(buildValue(builder, value.list), value.index);
    case "join":
      return buildJoin(buildAll(builder, value.parts));
    case "not":
      return buildNot(buildValue(builder, value.operand));
    case "isUnset":
      return buildIsUnset(buildValue(builder, value.operand));
    case "choice":
      return buildChoice(buildAll(builder, [value.test, value.consequent, value.alternate]));
    case "sequence":
      return buildSequence(buildAll(builder, value.steps));
    case "logical":
      return buildLogical(value, buildValue(builder, value.left), buildValue(builder, value.right));
    case "read":
      return buildRead(value, buildValue(builder, value.object));
    case "operation":
      return buildCall(OPERATIONS[value.name], buildAll(builder, value.args), value.span);
    case "apply":
      if (value.callee.kind === "linked") {
        return buildCall(linkNow(layout, value.callee) as Callee, buildAll(builder, value.args), value.span);
      }
      return buildIndirectCall(buildValue(builder, value.callee), buildAll(builder, value.args), value.span);
    case "lambda":
      return builder.lambda(value);
    case "await":
      return buildValue(builder, value.value);
    case "loopField":
      return buildLoopField(layout.getter(value.cursor.variable), value.field, value.span);
  }
}

function buildAll(builder: Builder, values: readonly Value[]): Code[] {
  const codes = new Array<Code>(values.length);
  for (let index = 0; index < values.length; index++) codes[index] = buildValue(builder, values[index] as Value);
  return codes;
}

function linkNow({ link }: Layout, { name, args }: Linked): unknown {
  return OPERATIONS[name](link, ...args);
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

function buildList(items: readonly Code[]): Code<unknown[]> {
  return (activation) => items.map((item) => item(activation));
}

function buildElement(list: Code, index: number): Code {
  return (activation) => (list(activation) as unknown[])[index];
}

function buildJoin(parts: readonly Code[]): Code {
  return (activation) => parts.reduce((text, part) => text + part(activation), "");
}

function buildNot(operand: Code): Code {
  return (activation) => !operand(activation);
}

function buildIsUnset(operand: Code): Code {
  return (activation) => operand(activation) === undefined;
}

function buildChoice(parts: readonly Code[]): Code {
  const [test, consequent, alternate] = parts as [Code, Code, Code];
  return (activation) => (test(activation) ? consequent(activation) : alternate(activation));
}

function buildSequence(steps: readonly Code[]): Code {
  return (activation) => steps.reduce((_: unknown, step) => step(activation), undefined);
}

function buildLoopField(loop: Code, field: LoopFieldName, span: Span | undefined): Code {
  return (activation) => {
    activation.place = span;
    return (loop(activation) as Loop)[field];
  };
}

function buildLogical({ operator, span }: Logical, left: Code, right: Code): Code {
  const goesOnIf = operator === "and";
  return (activation) => {
    const first = left(activation);
    activation.place = span;
    return isTruthy(first) === goesOnIf ? right(activation) : first;
  };
}

function buildRead({ name, isQuiet, span }: Read, object: Code): Code {
  const read = attributeReader(name, isQuiet ? findAttribute : getAttribute);
  return (activation) => {
    const owner = object(activation);
    activation.place = span;
    return read(owner);
  };
}

/** The small arities have closures of their own, which need no array for the arguments. */
function buildCall(run: Callee, args: readonly Code[], span: Span | undefined): Code {
  if (args.length !== 1 && args.length !== 2) return buildIndirectCall(constant(run), args, span);
  const first = args[0] as Code;
  const second = args[1];
  if (!second) {
    return (activation) => {
      const a = first(activation);
      activation.place = span ?? activation.place;
      return run(a);
    };
  }
  return (activation) => {
    const a = first(activation);
    const b = second(activation);
    activation.place = span ?? activation.place;
    return run(a, b);
  };
}

function buildIndirectCall(callee: Code, args: readonly Code[], span: Span | undefined): Code {
  return (activation) => {
    const run = callee(activation) as Callee;
    const values = args.map((arg) => arg(activation));
    activation.place = span ?? activation.place;
    return run(...values);
  };
}
