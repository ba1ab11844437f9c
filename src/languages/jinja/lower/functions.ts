import type { Step, Value, Variable } from "../../../ir/nodes.ts";
import { mentions } from "../bind/mentions.ts";
import type { MacroShape } from "../runtime/macro.ts";
import { defaultNodes } from "../syntax/children.ts";
import type { ArrowFunction, CallBlock, Clause, Comprehension, Macro } from "../syntax/tree.ts";
import {
  apply,
  assign,
  awaited,
  data,
  evaluate,
  list,
  literal,
  local,
  not,
  operation,
  truthOf,
  when,
} from "./build.ts";
import type { Frame } from "./frame.ts";
import { charged, deeper, lambda } from "./metering.ts";
import { bindTo, namesIn } from "./targets.ts";

/** Whatever in a template is a function: macros, the bodies of `call` blocks, arrows and comprehensions. */

function bindParameter(frame: Frame, name: string): Variable {
  const variable = frame.lowering.names.newVariable();
  frame.scope.bind(name, variable);
  return variable;
}

function unlessPassed(variable: Variable, fallback: Value): Step {
  return when({ kind: "isUnset", operand: local(variable) }, [evaluate(assign(variable, fallback))]);
}

export function shapeOf(node: Macro | CallBlock): MacroShape {
  const params = node.params.map(({ name }) => name);
  const uses = (special: string): boolean => !params.includes(special) && mentions(node.body, special);
  return {
    name: node.type === "Macro" ? node.name : null,
    params,
    usesCaller: mentions(node.body, "caller"),
    usesKwargs: uses("kwargs"),
    usesVarargs: uses("varargs"),
  };
}

export function lowerMacro(outer: Frame, node: Macro | CallBlock): Value {
  const frame = outer.inner("function");
  const { scope } = frame;
  const shape = shapeOf(node);
  const { params: names } = shape;
  const specials = [
    ...(shape.usesCaller && !names.includes("caller") ? ["caller"] : []),
    ...(shape.usesKwargs ? ["kwargs"] : []),
    ...(shape.usesVarargs ? ["varargs"] : []),
  ];
  const params = [...names, ...specials].map((name) => bindParameter(frame, name));
  scope.declare([...defaultNodes(node.params), ...node.body]);

  // A default may read a parameter after its own, which is then still unset if it was left out.
  const bindings = names.map((name) => scope.bindings.get(name));
  for (const binding of bindings) if (binding) binding.isSet = false;
  const defaults = charged(frame, node, () =>
    node.params.map(({ name, default: value }, slot) => {
      const fallback = value ? frame.expression(value) : operation("missingParameter", [literal(name)]);
      return when({ kind: "isUnset", operand: local(params[slot] as Variable) }, [
        evaluate(scope.store(name, fallback)),
      ]);
    }),
  );
  if (specials[0] === "caller")
    defaults.unshift(unlessPassed(params[names.length] as Variable, operation("missingCaller", [])));

  const body = scope.close(deeper(frame, [...defaults, ...frame.body(node.body)], node));
  return operation("makeMacro", [data({ ...shape }), { kind: "lambda", params, body, result: undefined }]);
}

export function lowerArrow(outer: Frame, node: ArrowFunction): Value {
  const frame = outer.inner("function");
  const names = node.params.map(({ name }) => name);
  const params = names.map((name) => bindParameter(frame, name));
  return operation("makeArrow", [data(names), lambda(frame, params, node, () => frame.expression(node.body))]);
}

/** As in Python, it is a function of its first iterable, in which all its targets are local. */
export function lowerComprehension(outer: Frame, node: Comprehension): Value {
  const firstSource = outer.expression((node.clauses[0] as Clause).iterable);
  const frame = outer.inner("function");
  const { scope } = frame;
  const source = frame.lowering.names.newVariable();
  const collected = scope.temporary();
  for (const { target } of node.clauses) for (const name of namesIn(target)) scope.bind(name);

  const lowerFrom = (index: number): Step[] => {
    const clause = node.clauses[index];
    if (!clause) {
      const parts = node.key ? [node.key, node.value] : [node.value];
      return parts.map((part) => evaluate(operation("collect", [local(collected), frame.expression(part)], node)));
    }
    const { target, iterable, conditions } = clause;
    const items = index === 0 ? local(source) : frame.expression(iterable);
    const item = frame.lowering.names.newVariable();
    const steps = charged(frame, iterable, () => [
      evaluate(bindTo(frame, target, awaited(local(item), target))),
      ...conditions.map((test) => when(not(truthOf(frame.expression(test), test)), [{ kind: "continue" }])),
      ...lowerFrom(index + 1),
    ]);
    const cursor = { variable: scope.temporary(), needsObject: false, hasFields: false };
    const body = { kind: "scope", variables: [item], steps } as const;
    const unpacks = target.type === "TupleTarget";
    return [{ kind: "for", source: items, recursion: [], cursor, item, unpacks, body, span: iterable }];
  };

  const body = scope.close([evaluate(assign(collected, list([]))), ...lowerFrom(0)]);
  const result = node.key ? operation("makeDict", [local(collected)], node) : local(collected);
  return awaited(apply({ kind: "lambda", params: [source], body, result }, [firstSource], node), node);
}
