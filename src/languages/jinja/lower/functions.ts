import {
  apply,
  assign,
  awaited,
  data,
  evaluate,
  isUnset,
  list,
  literal,
  local,
  not,
  scope,
  when,
} from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { shapeOf } from "../bind/mentions.ts";
import type { ArrowFunction, CallBlock, Clause, Comprehension, Macro } from "../syntax/tree.ts";
import type { Frame } from "./frame.ts";
import { walking } from "./loops.ts";
import { charged, deeper, lambda } from "./metering.ts";
import { operation, truthOf } from "./operations.ts";
import { bindTo } from "./targets.ts";

/** Whatever in a template is a function: macros, the bodies of `call` blocks, arrows and comprehensions. */

function unlessPassed(variable: ir.Variable, fallback: ir.Expression): ir.Statement {
  return when(isUnset(local(variable)), [evaluate(assign(variable, fallback))]);
}

function parametersOf({ scope }: Frame, names: readonly string[]): ir.Variable[] {
  return names.map((name) => scope.bindings.get(name) as ir.Variable);
}

export function lowerMacro(outer: Frame, node: Macro | CallBlock): ir.Expression {
  const frame = outer.inner(node);
  const shape = shapeOf(node, (name) => frame.lowering.symbols.specialNames.has(name));
  const specials = [
    ...(shape.usesCaller && !shape.params.includes("caller") ? ["caller"] : []),
    ...(shape.usesKwargs ? ["kwargs"] : []),
    ...(shape.usesVarargs ? ["varargs"] : []),
  ];
  const params = parametersOf(frame, [...shape.params, ...specials]);
  const defaults = charged(frame, node, () =>
    node.params.map(({ name, default: value }, slot) => {
      const fallback = value ? frame.expression(value) : operation("missingParameter", [literal(name)]);
      return when(isUnset(local(params[slot] as ir.Variable)), [evaluate(frame.store(name, fallback))]);
    }),
  );
  const entry =
    specials[0] === "caller"
      ? [unlessPassed(params[shape.params.length] as ir.Variable, operation("missingCaller", []))]
      : [];
  const body = frame.close(
    deeper(frame, [...defaults, ...frame.deferredBody(node.body)], node),
    entry,
    new Set(params),
  );
  return operation("makeMacro", [data({ ...shape }), { kind: "lambda", params, body, result: undefined }]);
}

export function lowerArrow(outer: Frame, node: ArrowFunction): ir.Expression {
  const frame = outer.inner(node);
  const names = node.params.map(({ name }) => name);
  const params = parametersOf(frame, names);
  return operation("makeArrow", [data(names), lambda(frame, params, node, () => frame.expression(node.body))]);
}

export function lowerComprehension(outer: Frame, node: Comprehension): ir.Expression {
  const firstSource = outer.expression((node.clauses[0] as Clause).iterable);
  const frame = outer.inner(node);
  const source = frame.parameter();
  const collected = frame.temporary();

  const lowerFrom = (index: number): ir.Statement[] => {
    const clause = node.clauses[index];
    if (!clause) {
      const parts = node.key ? [node.key, node.value] : [node.value];
      return parts.map((part) => evaluate(operation("collect", [local(collected), frame.expression(part)], node)));
    }
    const { target, iterable, conditions } = clause;
    const items = index === 0 ? local(source) : frame.expression(iterable);
    const item = frame.parameter();
    const statements = charged(frame, iterable, () => [
      evaluate(bindTo(frame, target, awaited(local(item), target))),
      ...conditions.map((test) => when(not(truthOf(frame.expression(test), test)), [{ kind: "continue" }])),
      ...lowerFrom(index + 1),
    ]);
    const cursor = { variable: frame.temporary(), needsObject: false, hasFields: false };
    const body = scope([item], statements);
    return [
      { kind: "for", source: items, ...walking(target, cursor), openArgs: [], cursor, item, body, span: iterable },
    ];
  };

  const body = frame.close([evaluate(assign(collected, list([]))), ...lowerFrom(0)]);
  const result = node.key ? operation("makeDict", [local(collected)], node) : local(collected);
  return awaited(apply({ kind: "lambda", params: [source], body, result }, [firstSource], node), node);
}
