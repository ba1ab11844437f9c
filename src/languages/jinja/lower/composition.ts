import type { Step, Value } from "../../../ir/nodes.ts";
import { mentions } from "../bind/mentions.ts";
import type { Block, Extends, FromImport, Import, Include } from "../syntax/tree.ts";
import { assign, awaited, CONTEXT, evaluate, linked, list, literal, local, operation, sequence } from "./build.ts";
import { withEscaping } from "./escaping.ts";
import type { Frame } from "./frame.ts";
import { deeper } from "./metering.ts";

/** The tags by which templates are put together. */

const THIS_TEMPLATE = /* @__PURE__ */ linked("linkTemplate");

export function lowerExtends(frame: Frame, node: Extends): Step {
  const { lowering } = frame;
  const wanted = frame.expression(node.template);
  const parent = lowering.parent ?? frame.scope.temporary();
  lowering.parent = parent;
  lowering.parentSpan ??= node;
  lowering.hasCertainParent ||= frame.conditions === 0;
  const part = operation("extend", [CONTEXT, THIS_TEMPLATE, wanted, local(parent)], node);
  return evaluate(assign(parent, awaited(part, node)));
}

/** Binds `self`, or in a block `super`, if the body has a use for it. */
function bindSpecial(frame: Frame, body: Block["body"], name: string, value: Value): Step[] {
  if (!mentions(body, name)) return [];
  frame.scope.bind(name);
  return [evaluate(frame.scope.store(name, value))];
}

export function bindSelf(frame: Frame, body: Block["body"]): Step[] {
  return bindSpecial(frame, body, "self", operation("selfReference", [CONTEXT]));
}

/** Each block is a function of its own, which sees none of the variables around it. */
export function defineBlock(outer: Frame, node: Block): void {
  const frame = outer.inner("block");
  const parentBlock = operation("superBlock", [CONTEXT, THIS_TEMPLATE, literal(node.name)]);
  const entry = [...bindSelf(frame, node.body), ...bindSpecial(frame, node.body, "super", parentBlock)];
  // Outer blocks come before the inner ones in the list of blocks.
  frame.lowering.blocks.set(node.name, frame.scope.close([]));
  frame.scope.declare(node.body);
  let steps = frame.body(node.body);
  // A fragment, or a parent's page, runs the block without the `autoescape` tag that stands around it here.
  if (frame.escaping === !frame.options.autoescape) steps = withEscaping(frame, literal(frame.escaping), steps);
  frame.lowering.blocks.set(node.name, frame.scope.close(deeper(frame, steps, node), entry));
}

export function placeBlock(frame: Frame, node: Block): Step {
  const context = node.scoped ? operation("withLocals", [CONTEXT, ...frame.locals()]) : CONTEXT;
  return {
    kind: "run",
    part: operation("blockPart", [context, literal(node.name), literal(node.required)], node),
    span: node,
  };
}

function handedOver(frame: Frame, withContext: boolean): Value[] {
  return withContext ? frame.locals() : [literal(null), list([])];
}

export function lowerInclude(frame: Frame, node: Include): Step {
  const wanted = frame.expression(node.template);
  const args = [CONTEXT, THIS_TEMPLATE, wanted, literal(node.ignoreMissing), ...handedOver(frame, node.withContext)];
  return { kind: "run", part: awaited(operation("include", args, node), node), span: node };
}

export function lowerImport(frame: Frame, node: Import | FromImport): Step {
  const args = [CONTEXT, THIS_TEMPLATE, frame.expression(node.template), ...handedOver(frame, node.withContext)];
  const module = awaited(operation("importModule", args, node), node);
  if (node.type === "Import") return evaluate(frame.store(node.alias, module, false));
  const held = frame.scope.temporary();
  const names = node.names.map(({ name, alias }) =>
    frame.store(
      alias,
      operation("importedName", [local(held), literal(name), THIS_TEMPLATE, literal(node.start)]),
      false,
    ),
  );
  return evaluate(sequence([assign(held, module), ...names]));
}
