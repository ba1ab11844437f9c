import * as ir from "../../../core/ir/build.ts";
import type { Procedure, Statement, Unit } from "../../../core/ir/nodes.ts";
import { type BoundBlock, isDeclaration, type NunjucksSymbols } from "../bind/bind.ts";
import type { AnyNode, NodeList } from "../syntax/tree.ts";
import { lowerExpression } from "./expressions.ts";
import { Frame, type Lowering, type LoweringOptions } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";
import { lowerStatements } from "./statements.ts";

/** Turns a tree without diagnostics into the intermediate form. */
export function lower(tree: NodeList, symbols: NunjucksSymbols, options: LoweringOptions): Unit {
  const lowering = { ...options, symbols, variables: 0, expression: lowerExpression, statements: lowerStatements };
  const blocks = new Map(Array.from(symbols.blocks, ([name, block]) => [name, lowerBlock(lowering, block)]));
  const outline = {
    blocks: [...blocks.keys()],
    exports: symbols.exports,
    isStateless: tree.children.every(isStateless),
  };
  return { root: lowerRoot(lowering, tree), blocks, outline };
}

function lowerRoot(lowering: Lowering, tree: NodeList): Procedure {
  const { root, dependencies } = lowering.symbols;
  const frame = new Frame(lowering, root);
  const statements = [ir.deferred(() => frame.withTemporaries(() => lowerTopLevel(frame, tree)))];
  const parent = dependencies.find(({ kind }) => kind === "extends");
  if (!parent) return { scope: frame.close(statements), sourceLength: tree.end };

  // A child's own output is dropped, even what precedes the tag.
  const text = frame.variable();
  const run: Statement = {
    kind: "run",
    part: ir.call(op.parentPart, [ir.CONTEXT, frame.shared(true)]),
    span: parent.span,
  };
  const branches = [{ test: ir.call(op.hasParent, [ir.CONTEXT]), statements: [run] }];
  const scope = frame.close([
    { kind: "capture", into: text, statements },
    { kind: "if", branches, otherwise: [ir.write(ir.local(text))] },
  ]);
  return { scope, sourceLength: tree.end };
}

/** Ahead of a block that is rendered alone, only the declarations run. */
function lowerTopLevel(frame: Frame, tree: NodeList): Statement[] {
  const statements: Statement[] = [];
  let page: Statement[] | undefined;
  for (const node of tree.children) {
    if (isDeclaration(node)) page = undefined;
    else if (!page) {
      page = [];
      statements.push(ir.when(ir.call(op.rendersPage, [ir.CONTEXT]), page));
    }
    (page ?? statements).push(...lowerStatements(frame, node));
  }
  return statements;
}

/** What `super()` gives is rendered once, on entry. */
function lowerBlock(lowering: Lowering, { node, scope }: BoundBlock): Procedure {
  const frame = new Frame(lowering, scope);
  const statements = frame.body(node.body);
  const inherited = scope.bindings.get("super")?.kind === "implicit" && frame.declared("super");
  if (inherited) {
    const text = ir.apply(ir.linked(op.linkSuper, node.name.value), [ir.CONTEXT, frame.shared()], node.name);
    statements.unshift(ir.evaluate(ir.assign(inherited, ir.awaited(text, node.name))));
  }
  return { scope: frame.close(statements), sourceLength: node.end - node.start };
}

function isStateless(node: AnyNode): boolean {
  return node.typename === "Macro" || (node.typename === "Output" && node.children[0]?.typename === "TemplateData");
}
