import type { Unit } from "../../../ir/nodes.ts";
import { contains } from "../bind/mentions.ts";
import { Names } from "../bind/scope.ts";
import type { Root, Statement } from "../syntax/tree.ts";
import { local } from "./build.ts";
import { bindSelf } from "./composition.ts";
import { lowerExpression } from "./expressions.ts";
import { Frame, type Lowering, type LoweringOptions } from "./frame.ts";
import { deeper, weigh } from "./metering.ts";
import { lowerBody } from "./statements.ts";

/** Turns a tree that has no faults into the intermediate form. */
export function lower(tree: Root, options: LoweringOptions): Unit {
  const lowering: Lowering = {
    options,
    names: new Names(),
    blocks: new Map(),
    exported: new Map(),
    topLevel: undefined,
    parent: undefined,
    parentSpan: undefined,
    hasCertainParent: false,
    cost: 0,
    size: options.isGuarded ? weigh(tree.body) : 0,
    expression: lowerExpression,
    body: lowerBody,
  };
  options.checkSize?.(lowering.size);
  const frame = new Frame(lowering, "root");
  lowering.topLevel = frame.scope;
  const entry = bindSelf(frame, tree.body);
  frame.scope.declare(tree.body);
  const steps = frame.body(tree.body);
  if (lowering.parent) steps.push({ kind: "run", part: local(lowering.parent), span: lowering.parentSpan });

  return {
    root: frame.scope.close(deeper(frame, steps, tree.body[0] ?? tree), entry),
    blocks: lowering.blocks,
    outline: {
      blocks: [...lowering.blocks.keys()],
      exports: [...lowering.exported].filter(([, isExported]) => isExported).map(([name]) => name),
      isStateless: tree.body.every(isStateless),
    },
    isGuarded: options.isGuarded,
    size: lowering.size,
    contextNames: lowering.names.fromContext,
  };
}

function isStateless(node: Statement): boolean {
  if (node.type === "Assign") return node.target.type === "NameTarget" && node.value.type === "Constant";
  // The `autoescape` tag changes the context, which renders would then share.
  return node.type === "Text" || (node.type === "Macro" && !contains([node], ({ type }) => type === "Autoescape"));
}
