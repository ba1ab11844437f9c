import { apply, assign, awaited, CONTEXT, evaluate, list, literal, local, sequence } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { literalText } from "../syntax/constants.ts";
import type { Block, Extends, FromImport, Import, Include } from "../syntax/tree.ts";
import { withEscaping } from "./escaping.ts";
import type { Frame } from "./frame.ts";
import { deeper } from "./metering.ts";
import { link, operation } from "./operations.ts";

/** The tags by which templates are put together. */

const THIS_TEMPLATE = /* @__PURE__ */ link("linkTemplate");

export function lowerExtends(frame: Frame, node: Extends): ir.Statement {
  const { parent } = frame.lowering;
  const part = operation("extend", [CONTEXT, THIS_TEMPLATE, frame.expression(node.template), local(parent)], node);
  frame.extended = "yes";
  return evaluate(assign(parent, awaited(part, node)));
}

/** Gives `self`, or in a block `super`, its value if the body has a use for it. */
function provide({ scope }: Frame, name: string, value: ir.Expression): ir.Statement[] {
  const binding = scope.bindings.get(name);
  return binding?.kind === "implicit" ? [evaluate(assign(binding, value))] : [];
}

export function provideSelf(frame: Frame): ir.Statement[] {
  return provide(frame, "self", operation("selfReference", [CONTEXT]));
}

export function lowerBlock(frame: Frame, node: Block): ir.Scope {
  const parentBlock = operation("superBlock", [CONTEXT, THIS_TEMPLATE, literal(node.name)]);
  let statements = frame.deferredBody(node.body);
  // A fragment, or a parent's page, runs the block without the `autoescape` tag that stands around it here.
  if (frame.escaping === !frame.options.autoescape)
    statements = withEscaping(frame, literal(frame.escaping), statements);
  return frame.close(deeper(frame, statements, node), [...provideSelf(frame), ...provide(frame, "super", parentBlock)]);
}

export function placeBlock(frame: Frame, node: Block): ir.Statement {
  const context = node.scoped ? operation("withLocals", frame.handOver()) : CONTEXT;
  return {
    kind: "run",
    part: operation("blockPart", [context, literal(node.name), literal(node.required)], node),
    span: node,
  };
}

function handedOver(frame: Frame, withContext: boolean): ReturnType<Frame["handOver"]> {
  return withContext ? frame.handOver() : [CONTEXT, literal(null), list([])];
}

export function lowerInclude(frame: Frame, node: Include): ir.Statement {
  const wanted = frame.expression(node.template);
  const [context, names, values] = handedOver(frame, node.withContext);
  const name = node.ignoreMissing || names.kind !== "data" ? undefined : literalText(node.template);
  const part =
    name === undefined
      ? operation("include", [context, THIS_TEMPLATE, wanted, literal(node.ignoreMissing), names, values], node)
      : apply(link("linkInclude", name), [context, names, values], node);
  return { kind: "run", part: awaited(part, node), span: node };
}

export function lowerImport(frame: Frame, node: Import | FromImport): ir.Statement {
  const [context, ...locals] = handedOver(frame, node.withContext);
  const args = [context, THIS_TEMPLATE, frame.expression(node.template), ...locals];
  const module = awaited(operation("importModule", args, node), node);
  if (node.type === "Import") return evaluate(frame.store(node.alias, module));
  const held = frame.temporary();
  const names = node.names.map(({ name, alias }) =>
    frame.store(alias, operation("importedName", [local(held), literal(name), THIS_TEMPLATE, literal(node.start)])),
  );
  return evaluate(sequence([assign(held, module), ...names]));
}
