import type { Step, Value } from "../../../ir/nodes.ts";
import type { Binding } from "../bind/scope.ts";
import type {
  AssignBlock,
  Body,
  BuiltinCall,
  CallBlock,
  FilterBlock,
  If,
  Output,
  Statement,
  Target,
  Text,
  With,
} from "../syntax/tree.ts";
import { CONTEXT, evaluate, literal, local, not, operation, truthOf, when, write } from "./build.ts";
import { lowerCall, lowerFilter, lowerPrintedCall } from "./calls.ts";
import { defineBlock, lowerExtends, lowerImport, lowerInclude, placeBlock } from "./composition.ts";
import { lowerAutoescape, lowerOutput } from "./escaping.ts";
import type { Frame } from "./frame.ts";
import { lowerMacro } from "./functions.ts";
import { lowerFor } from "./loops.ts";
import { charged, measured } from "./metering.ts";
import { assignTo, bindTo, namesIn } from "./targets.ts";

export function lowerBody(frame: Frame, nodes: Body): Step[] {
  const span = nodes[0] ?? { start: 0, end: 0 };
  return charged(frame, span, () => (frame.kind === "root" ? lowerTopLevel(frame, nodes) : lowerAll(frame, nodes)));
}

function lowerAll(frame: Frame, nodes: Body): Step[] {
  const steps: Step[] = [];
  for (const node of nodes) {
    frame.lowering.cost++;
    const step = lowerStatement(frame, node);
    if (step) steps.push(step);
  }
  return steps;
}

/** Whether a statement at the top level does something that the blocks depend on. */
export function isDeclaration(node: Statement): boolean {
  if (node.type !== "If") return /^(Assign|AssignBlock|Macro|Import|FromImport|Extends)$/.test(node.type);
  return node.otherwise.some(isDeclaration) || node.branches.some(({ body }) => body.some(isDeclaration));
}

/** Ahead of a fragment the top level runs too, and skips all but its declarations. */
function lowerTopLevel(frame: Frame, nodes: Body): Step[] {
  if (frame.isPage) return lowerAll(frame, nodes);
  const steps: Step[] = [];
  for (let start = 0, end = 0; start < nodes.length; start = end) {
    const declares = isDeclaration(nodes[start] as Statement);
    while (end < nodes.length && isDeclaration(nodes[end] as Statement) === declares) end++;
    frame.isPage = !declares;
    const run = lowerAll(frame, nodes.slice(start, end));
    frame.isPage = false;
    if (declares) for (const step of run) steps.push(step);
    else if (run.length > 0) steps.push(when(operation("rendersPage", [CONTEXT]), run));
  }
  return steps;
}

function lowerStatement(frame: Frame, node: Statement): Step | undefined {
  switch (node.type) {
    case "Text":
    case "Output":
      return unlessExtended(frame, frame.writesPage, lowerWrite, node);
    case "Block":
      defineBlock(frame, node);
      return unlessExtended(frame, frame.kind === "root", placeBlock, node);
    case "If":
      return lowerIf(frame, node);
    case "For":
      return lowerFor(frame, node);
    case "Assign":
      return lowerSet(frame, node.target, frame.expression(node.value));
    case "AssignBlock":
      return lowerAssignBlock(frame, node);
    case "With":
      return lowerWith(frame, node);
    case "Macro":
      return evaluate(frame.store(node.name, lowerMacro(frame, node)));
    case "CallBlock":
      return lowerCallBlock(frame, node);
    case "FilterBlock":
      return lowerFilterBlock(frame, node);
    case "Autoescape":
      return lowerAutoescape(frame, node);
    case "Extends":
      return lowerExtends(frame, node);
    case "Include":
      return lowerInclude(frame, node);
    case "Import":
    case "FromImport":
      return lowerImport(frame, node);
    case "Do":
      return evaluate(frame.expression(node.value));
    case "Break":
      return { kind: "break" };
    case "Continue":
      return { kind: "continue" };
  }
}

function lowerWrite(frame: Frame, node: Text | Output): Step {
  return write(node.type === "Text" ? literal(node.text) : lowerOutput(frame, node.value));
}

/** From its `extends` on, a template leaves the page to its parent. */
function unlessExtended<N>(
  frame: Frame,
  belongsToPage: boolean,
  lower: (frame: Frame, node: N) => Step,
  node: N,
): Step | undefined {
  const { parent, hasCertainParent } = frame.lowering;
  if (!belongsToPage || !parent) return lower(frame, node);
  if (hasCertainParent) return undefined;
  if (frame.scope.owner !== frame.lowering.topLevel) parent.isCaptured = true;
  return when(not(local(parent)), [lower(frame, node)]);
}

function lowerIf(frame: Frame, node: If): Step {
  frame.conditions++;
  const cases = node.branches.map(({ test, body }) => ({
    test: truthOf(frame.expression(test), test),
    steps: frame.body(body),
  }));
  const otherwise = node.otherwise.length > 0 ? frame.body(node.otherwise) : [];
  frame.conditions--;
  return { kind: "if", cases, otherwise };
}

function lowerSet(frame: Frame, target: Target, value: Value): Step {
  const { assigned, bindings } = frame.scope;
  for (const name of namesIn(target)) assigned.add(bindings.get(name) as Binding);
  return evaluate(assignTo(frame, target, value));
}

function lowerWith(outer: Frame, { bindings, body }: With): Step {
  const frame = outer.inner("plain");
  const entry = bindings.map(({ target, value }) => evaluate(bindTo(frame, target, outer.expression(value))));
  frame.scope.declare(body);
  return frame.scope.close(frame.body(body), entry);
}

function lowerCallBlock(frame: Frame, node: CallBlock): Step {
  const caller = lowerMacro(frame, node);
  return write(
    lowerPrintedCall(frame, node.call, false, caller) ??
      operation("toText", [lowerCall(frame, node.call, caller)], node),
  );
}

/** Runs a body for its text, filters that, and hands the result to `use`. */
function lowerCaptured(frame: Frame, node: AssignBlock | FilterBlock, use: (result: Value) => Step): Step {
  const text = frame.scope.temporary();
  frame.scope.declare(node.body);
  const capture: Step = { kind: "capture", into: text, steps: measured(frame, frame.body(node.body), node) };
  const start =
    node.filters.length > 0 ? frame.byEscaping(operation("markup", [local(text)]), local(text)) : local(text);
  const result = node.filters.reduce((value: Value, filter: BuiltinCall) => lowerFilter(frame, value, filter), start);
  return frame.scope.close([capture, use(result)]);
}

function lowerAssignBlock(outer: Frame, node: AssignBlock): Step {
  const frame = outer.inner("plain");
  frame.writesPage = false;
  return lowerCaptured(frame, node, (result) =>
    lowerSet(outer, node.target, operation("markupIfEscaping", [CONTEXT, result], node)),
  );
}

function lowerFilterBlock(outer: Frame, node: FilterBlock): Step {
  return lowerCaptured(outer.inner("plain"), node, (result) => write(operation("blockText", [result], node)));
}
