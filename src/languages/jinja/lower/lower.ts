import { local } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import type { JinjaSymbols } from "../bind/bind.ts";
import type { Root, Statement } from "../syntax/tree.ts";
import { lowerBlock, provideSelf } from "./composition.ts";
import { lowerExpression } from "./expressions.ts";
import { Frame, type Lowering, type LoweringOptions } from "./frame.ts";
import { deeper } from "./metering.ts";
import { lowerBody } from "./statements.ts";

/** A JavaScript engine may take seconds over the code of a larger template, and a sandbox cannot stop it. */
const MAX_COMPILED_NODES = 10_000;

export function startLowering(symbols: JinjaSymbols, options: LoweringOptions): Lowering {
  const parent = { id: symbols.root.template.variables++, isCaptured: symbols.extendsConditionally };
  return { options, symbols, parent, recursions: new Map(), cost: 0, expression: lowerExpression, body: lowerBody };
}

/** Turns a tree without diagnostics into the intermediate form. */
export function lower(tree: Root, symbols: JinjaSymbols, options: LoweringOptions): ir.Unit {
  const lowering = startLowering(symbols, options);
  const { parent } = lowering;
  const frame = new Frame(lowering, symbols.root);
  const statements = frame.body(tree.body);
  const extension = symbols.dependencies.find(({ kind }) => kind === "extends");
  if (extension) statements.push({ kind: "run", part: local(parent), span: extension.node });
  const root = frame.close(deeper(frame, statements, tree.body[0] ?? { start: 0, end: 0 }), provideSelf(frame));

  const blocks = new Map<string, ir.Procedure>();
  for (const [name, { span, scope }] of symbols.blocks) {
    blocks.set(name, { scope: lowerBlock(new Frame(lowering, scope), span), sourceLength: span.end - span.start });
  }
  return {
    root: { scope: extension ? { ...root, variables: [parent, ...root.variables] } : root, sourceLength: tree.end },
    blocks,
    outline: {
      blocks: [...blocks.keys()],
      exports: symbols.exports,
      // The `autoescape` tag changes the context, which renders would then share.
      isStateless: !symbols.hasAutoescape && tree.body.every(isStateless),
    },
    isOversized: options.isGuarded && symbols.size > MAX_COMPILED_NODES,
  };
}

function isStateless(node: Statement): boolean {
  if (node.type === "Assign") return node.target.type === "NameTarget" && node.value.type === "Constant";
  return node.type === "Text" || node.type === "Macro";
}
