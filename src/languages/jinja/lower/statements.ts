import { CONTEXT, evaluate, literal, local, not, when, write } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { isDeclaration } from "../bind/declarations.ts";
import type {
  AssignBlock,
  Body,
  BuiltinCall,
  CallBlock,
  FilterBlock,
  If,
  Output,
  Statement,
  Text,
  With,
} from "../syntax/tree.ts";
import { lowerCall, lowerFilter, lowerPrintedCall } from "./calls.ts";
import { lowerExtends, lowerImport, lowerInclude, placeBlock } from "./composition.ts";
import { lowerAutoescape, lowerOutput } from "./escaping.ts";
import type { Frame } from "./frame.ts";
import { lowerMacro } from "./functions.ts";
import { lowerFor } from "./loops.ts";
import { charged, measured } from "./metering.ts";
import { operation, truthOf } from "./operations.ts";
import { assignTo, bindTo } from "./targets.ts";

export function lowerBody(frame: Frame, nodes: Body): ir.Statement[] {
  const span = nodes[0] ?? { start: 0, end: 0 };
  return charged(frame, span, () =>
    frame.scope.kind === "root" ? lowerTopLevel(frame, nodes) : lowerAll(frame, nodes),
  );
}

function lowerAll(frame: Frame, nodes: Body): ir.Statement[] {
  const statements: ir.Statement[] = [];
  for (const node of nodes) {
    frame.lowering.cost++;
    const statement = frame.options.overrides?.statement(frame, node) ?? lowerStatement(frame, node);
    if (statement) statements.push(statement);
  }
  return statements;
}

/** Ahead of a fragment the top level runs too, and skips all but its declarations. */
function lowerTopLevel(frame: Frame, nodes: Body): ir.Statement[] {
  if (frame.isPage) return lowerAll(frame, nodes);
  const statements: ir.Statement[] = [];
  for (let start = 0, end = 0; start < nodes.length; start = end) {
    const declares = isDeclaration(nodes[start] as Statement);
    while (end < nodes.length && isDeclaration(nodes[end] as Statement) === declares) end++;
    frame.isPage = !declares;
    const run = lowerAll(frame, nodes.slice(start, end));
    frame.isPage = false;
    if (declares) for (const statement of run) statements.push(statement);
    else if (run.length > 0) statements.push(when(operation("rendersPage", [CONTEXT]), run));
  }
  return statements;
}

function lowerStatement(frame: Frame, node: Statement): ir.Statement | undefined {
  switch (node.type) {
    case "Text":
    case "Output":
      return unlessExtended(frame, frame.scope.writesPage, lowerWrite, node);
    case "Block":
      return unlessExtended(frame, frame.scope.kind === "root", placeBlock, node);
    case "If":
      return lowerIf(frame, node);
    case "For":
      return lowerFor(frame, node);
    case "Assign":
      return evaluate(assignTo(frame, node.target, frame.expression(node.value)));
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
    case "Component":
      // Its extension has lowered it, unless it writes nothing.
      return undefined;
    case "Do":
      return evaluate(frame.expression(node.value));
    case "Break":
      return { kind: "break" };
    case "Continue":
      return { kind: "continue" };
  }
}

function lowerWrite(frame: Frame, node: Text | Output): ir.Statement {
  return write(node.type === "Text" ? literal(node.text) : lowerOutput(frame, node.value));
}

/** From its `extends` on, a template leaves the page to its parent. */
export function unlessExtended<N>(
  frame: Frame,
  belongsToPage: boolean,
  lower: (frame: Frame, node: N) => ir.Statement,
  node: N,
): ir.Statement | undefined {
  if (!belongsToPage || frame.extended === "no") return lower(frame, node);
  return frame.extended === "yes" ? undefined : when(not(local(frame.lowering.parent)), [lower(frame, node)]);
}

function lowerIf(frame: Frame, node: If): ir.Statement {
  // An `extends` in a branch changes how all that follows is lowered, so such a branch cannot wait.
  const mayExtend = frame.scope.kind === "root" && frame.lowering.symbols.extendsConditionally;
  const { extended } = frame;
  const lower = (body: Body): ir.Statement[] => {
    if (!mayExtend) return frame.deferredBody(body);
    const statements = frame.body(body);
    if (extended !== "yes" && frame.extended === "yes") frame.extended = "maybe";
    return statements;
  };
  const branches = node.branches.map(({ test, body }) => ({
    test: truthOf(frame.expression(test), test),
    statements: lower(body),
  }));
  return { kind: "if", branches, otherwise: node.otherwise.length > 0 ? lower(node.otherwise) : [] };
}

function lowerWith(outer: Frame, node: With): ir.Statement {
  const { bindings, body } = node;
  const frame = outer.inner(node);
  const entry = bindings.map(({ target, value }) => evaluate(bindTo(frame, target, outer.expression(value))));
  return frame.close(frame.body(body), entry);
}

function lowerCallBlock(frame: Frame, node: CallBlock): ir.Statement {
  const caller = lowerMacro(frame, node);
  return write(
    lowerPrintedCall(frame, node.call, false, caller) ??
      operation("toText", [lowerCall(frame, node.call, caller)], node),
  );
}

/** Runs a body for its text, filters that, and hands the result to `use`. */
function lowerCaptured(
  frame: Frame,
  node: AssignBlock | FilterBlock,
  use: (result: ir.Expression, text: ir.Expression) => ir.Statement,
): ir.Statement {
  const text = frame.temporary();
  const capture: ir.Statement = {
    kind: "capture",
    into: text,
    statements: measured(frame, frame.body(node.body), node),
  };
  const input = node.type === "FilterBlock" ? operation("withoutMarks", [local(text)]) : local(text);
  const start = node.filters.length > 0 ? frame.byEscaping(operation("markup", [input]), input) : input;
  const result = node.filters.reduce(
    (value: ir.Expression, filter: BuiltinCall) => lowerFilter(frame, value, filter),
    start,
  );
  return frame.close([capture, use(result, local(text))]);
}

function lowerAssignBlock(outer: Frame, node: AssignBlock): ir.Statement {
  const frame = outer.inner(node);
  return lowerCaptured(frame, node, (result) =>
    evaluate(assignTo(outer, node.target, operation("markupIfEscaping", [CONTEXT, result], node))),
  );
}

function lowerFilterBlock(outer: Frame, node: FilterBlock): ir.Statement {
  return lowerCaptured(outer.inner(node), node, (result, text) =>
    write(operation("withMarksOf", [text, operation("blockText", [result], node)])),
  );
}
