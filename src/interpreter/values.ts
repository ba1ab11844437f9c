import type { Lambda, Logical, OperationName, Read, Value } from "../analysis/ir.ts";
import type { Span } from "../errors/source.ts";
import type { Loop } from "../runtime/loop.ts";
import * as operations from "../runtime/operations.ts";
import { attributeReader, findAttribute, getAttribute } from "../values/attributes.ts";
import { isTruthy } from "../values/truth.ts";
import type { Code, Layout } from "./activation.ts";

type Callee = (...args: unknown[]) => unknown;

const OPERATIONS = operations as unknown as Readonly<Record<OperationName, Callee>>;

/** What building a closure needs: the function's layout, and a way to build the functions nested in it. */
export interface Builder {
  readonly layout: Layout;
  lambda(node: Lambda): Code;
}

/** The closure that computes a value, without pausing. */
export function buildValue(builder: Builder, value: Value): Code {
  const { layout } = builder;
  const build = (part: Value): Code => buildValue(builder, part);
  switch (value.kind) {
    case "literal":
    case "data":
      return constant(value.value);
    case "linked":
      return constant(OPERATIONS[value.name](layout.link, ...value.args));
    case "context":
      return ({ context }) => context;
    case "local":
      return layout.getter(value.variable);
    case "assign": {
      const [compute, set] = [build(value.value), layout.setter(value.variable)];
      return (activation) => {
        const result = compute(activation);
        set(activation, result);
        return result;
      };
    }
    case "list": {
      const items = value.items.map(build);
      return (activation) => items.map((item) => item(activation));
    }
    case "element": {
      const [list, { index }] = [build(value.list), value];
      return (activation) => (list(activation) as unknown[])[index];
    }
    case "join": {
      const parts = value.parts.map(build);
      return (activation) => parts.reduce((text, part) => text + part(activation), "");
    }
    case "not": {
      const operand = build(value.operand);
      return (activation) => !operand(activation);
    }
    case "isUnset": {
      const operand = build(value.operand);
      return (activation) => operand(activation) === undefined;
    }
    case "choice": {
      const [test, consequent, alternate] = [build(value.test), build(value.consequent), build(value.alternate)];
      return (activation) => (test(activation) ? consequent(activation) : alternate(activation));
    }
    case "sequence": {
      const steps = value.steps.map(build);
      return (activation) => steps.reduce((_: unknown, step) => step(activation), undefined);
    }
    case "logical":
      return buildLogical(value, build(value.left), build(value.right));
    case "read":
      return buildRead(value, build(value.object));
    case "operation":
      return buildCall(constant(OPERATIONS[value.name]), value.args.map(build), value.span);
    case "apply":
      return buildCall(build(value.callee), value.args.map(build), value.span);
    case "lambda":
      return builder.lambda(value);
    case "await":
      return build(value.value);
    case "loopField": {
      const [loop, { field, span }] = [layout.getter(value.cursor.variable), value];
      return (activation) => {
        activation.place = span;
        return (loop(activation) as Loop)[field];
      };
    }
  }
}

function constant(value: unknown): Code {
  return () => value;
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
function buildCall(callee: Code, args: readonly Code[], span: Span | undefined): Code {
  const [a, b] = args as [Code, Code];
  if (args.length === 1) {
    return (activation) => {
      const run = callee(activation) as Callee;
      const first = a(activation);
      activation.place = span ?? activation.place;
      return run(first);
    };
  }
  if (args.length === 2) {
    return (activation) => {
      const run = callee(activation) as Callee;
      const first = a(activation);
      const second = b(activation);
      activation.place = span ?? activation.place;
      return run(first, second);
    };
  }
  return (activation) => {
    const run = callee(activation) as Callee;
    const values = args.map((arg) => arg(activation));
    activation.place = span ?? activation.place;
    return run(...values);
  };
}
