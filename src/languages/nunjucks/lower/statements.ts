import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Branch, Expression, Statement } from "../../../core/ir/nodes.ts";
import type * as tree from "../syntax/tree.ts";
import { type AnyNode, importedNames } from "../syntax/tree.ts";
import { lowerExtensionCall, lowerMacro, settled } from "./calls.ts";
import { lowerComparable } from "./classes.ts";
import { type Frame, UNDEFINED } from "./frame.ts";
import { lowerFor } from "./loops.ts";
import { OPERATIONS as op } from "./operations.ts";

export function lowerStatements(frame: Frame, node: AnyNode | null): Statement[] {
  switch (node?.typename) {
    case undefined:
      return [];
    case "Root":
    case "NodeList": {
      const statements: Statement[] = [];
      for (const child of node.children)
        for (const statement of lowerStatements(frame, child)) statements.push(statement);
      return statements;
    }
    case "Output":
      return node.children.map((child) => lowerOutput(frame, child));
    case "If":
    case "IfAsync":
      return [lowerIf(frame, node)];
    case "Switch":
      return lowerSwitch(frame, node);
    case "For":
    case "AsyncEach":
    case "AsyncAll":
      return lowerFor(frame, node);
    case "Set":
      return lowerSet(frame, node);
    case "Macro":
      return [frame.declare(node.name.value, lowerMacro(frame, node), true)];
    case "Block":
      return [lowerBlock(frame, node)];
    case "Extends":
      return [ir.evaluate(ir.call(op.extend, [load(frame, node.template, node), ir.CONTEXT], node))];
    case "Include": {
      const template = load(frame, node.template, node, node.ignoreMissing === true);
      return [{ kind: "run", part: ir.call(op.includePart, [template, ir.CONTEXT, frame.shared()], node), span: node }];
    }
    case "Import":
      return [frame.declare(node.target.value, lowerImport(frame, node), false)];
    case "FromImport": {
      const exported = frame.temporary();
      const names = importedNames(node).map(([name, local]) =>
        frame.declare(local.value, ir.call(op.importedName, [ir.local(exported), ir.literal(name.value)], name), false),
      );
      return [ir.evaluate(ir.assign(exported, lowerImport(frame, node))), ...names];
    }
    case "CallExtension":
    case "CallExtensionAsync":
      return [
        print(frame, lowerExtensionCall(frame, node), frame.lowering.autoescape && node.autoescape !== false, node),
      ];
    default:
      return [ir.evaluate(frame.expression(node as AnyNode))];
  }
}

function print(frame: Frame, value: Expression, escapes: boolean, span: Span): Statement {
  const { patches } = frame.lowering;
  if (patches.escape || patches.suppressValue)
    return ir.write(ir.call(op.printAsPatched, [value, ir.literal(escapes)], span));
  return ir.write(ir.call(escapes ? op.printEscaped : op.printPlain, [value], span));
}

function lowerOutput(frame: Frame, node: AnyNode): Statement {
  if (node.typename === "TemplateData") return ir.write(ir.literal(String(node.value ?? "")));
  const { autoescape, throwOnUndefined } = frame.lowering;
  const value = frame.expression(node);
  return print(frame, throwOnUndefined ? ir.call(op.requireDefined, [value], node) : value, autoescape, node);
}

function lowerIf(frame: Frame, first: tree.If): Statement {
  const branches: Branch[] = [];
  let node: AnyNode | null = first;
  for (; node?.typename === "If" || node?.typename === "IfAsync"; node = node.else_) {
    branches.push({ test: frame.expression(node.cond), statements: frame.body(node.body) });
  }
  return { kind: "if", branches, otherwise: frame.body(node) };
}

/** Only a case with no body at all falls through. */
function lowerSwitch(frame: Frame, node: tree.Switch): Statement[] {
  const subject = frame.temporary();
  const branches: Branch[] = [];
  let test: Expression | undefined;
  for (const { cond, body } of node.cases) {
    const matches = ir.binary("===", ir.local(subject), frame.expression(cond));
    test = test ? ir.choice(test, ir.literal(true), matches) : matches;
    if (body.children.length === 0) continue;
    branches.push({ test, statements: frame.body(body) });
    test = undefined;
  }
  const otherwise = frame.body(node.default);
  const start = ir.evaluate(ir.assign(subject, frame.expression(node.expr)));
  return branches.length > 0 ? [start, { kind: "if", branches, otherwise }] : [start, ...otherwise];
}

function lowerSet(frame: Frame, { targets, value, body }: tree.Assignment): Statement[] {
  const held = frame.temporary();
  const compute: Statement = value
    ? ir.evaluate(ir.assign(held, lowerComparable(frame, value)))
    : { kind: "capture", into: held, statements: frame.body(body?.body ?? null) };
  return [compute, ...targets.map((target) => ir.evaluate(frame.assign(target.value, ir.local(held))))];
}

/** Once a template has extended another, the blocks of its top level only wait to be asked for. */
function lowerBlock(frame: Frame, node: tree.Block): Statement {
  const part = ir.call(
    op.blockPart,
    [ir.CONTEXT, ir.literal(node.name.value), frame.shared(), ir.literal(0)],
    node.name,
  );
  const run: Statement = { kind: "run", part, span: node.name };
  return ir.when(ir.not(ir.call(op.hasParent, [ir.CONTEXT])), [run]);
}

function load(frame: Frame, name: AnyNode, span: Span, isOptional = false): Expression {
  return ir.awaited(ir.apply(ir.linked(op.linkLoad, isOptional), [frame.expression(name)], span), span);
}

function lowerImport(frame: Frame, node: tree.Import | tree.FromImport): Expression {
  const template = load(frame, node.template, node);
  const withContext = node.withContext === true;
  if (node.typename === "FromImport" && !withContext)
    return settled(ir.call(op.importShared, [template, ir.CONTEXT], node), node);
  const args = [template, ir.CONTEXT, ir.literal(withContext), withContext ? frame.shared() : UNDEFINED];
  return settled(ir.call(op.importTemplate, args, node), node);
}
