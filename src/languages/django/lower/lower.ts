import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Procedure, Statement, Unit } from "../../../core/ir/nodes.ts";
import type { DjangoSymbols } from "../bind/bind.ts";
import type { Level } from "../bind/level.ts";
import { rawPartKey } from "../runtime/raw-tags.ts";
import type * as tree from "../syntax/tree.ts";
import type { DjangoOutline } from "../template.ts";
import { lowerValue } from "./expressions.ts";
import { Frame, type Inside } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";
import { lowerBody, lowerNode, OWNER } from "./statements.ts";

/** A JavaScript engine runs out of stack on code that is nested much deeper. */
const MAX_COMPILED_DEPTH = 60;

/** Blocks, partials and the parts of raw tags are each a procedure among the unit's blocks. */
export function lower(root: tree.Root, symbols: DjangoSymbols): Unit {
  const ids = { next: 0 };
  const procedure = (level: Level, { start, end }: Span, inside: Inside): Procedure => ({
    scope: ir.scope([], [ir.deferred(() => [Frame.procedure(level, ids, inside)])]),
    sourceLength: end - start,
  });
  const blocks = new Map<string, Procedure>();
  const partials: [name: string, key: string][] = [];
  for (const [node, level] of symbols.procedures) {
    const add = (key: string, inside: Inside): unknown => blocks.set(key, procedure(level, node, inside));
    if (node.type === "Block") add(node.name.name, (frame) => [lowerBlock(frame, node)]);
    else if (node.type === "PartialDefinition") {
      // Under its own name, `renderBlock` finds it. No name holds a space.
      const { name } = node.name;
      const key = symbols.blocks.get(name) === symbols.partials.get(name) ? name : `partial ${name}`;
      partials.push([name, key]);
      add(key, (frame) => lowerBody(frame, node.body));
    } else {
      for (const [index, body] of node.bodies.entries()) {
        add(rawPartKey(node.start, "body", index), (frame) => lowerBody(frame, body));
      }
      for (const [index, value] of node.expressions.entries()) {
        add(rawPartKey(node.start, "value", index), (frame) => [
          ir.evaluate(ir.call(op.giveResult, [frame.context, lowerValue(frame, value)])),
        ]);
      }
    }
  }
  const outline: DjangoOutline = { blocks: [...symbols.blocks.keys()], partials, exports: [], isStateless: false };
  return {
    root: procedure(symbols.root, root, (frame) => lowerRoot(frame, root.body)),
    blocks,
    outline,
    isOversized: symbols.depth > MAX_COMPILED_DEPTH,
  };
}

/** Ahead of a block that is rendered alone, only `extends` runs. */
function lowerRoot(frame: Frame, body: tree.Body): Statement[] {
  const parent = body.find(({ type }) => type === "Extends");
  const page = lowerBody(frame, parent ? body.slice(0, body.indexOf(parent)) : body);
  return [ir.when(ir.call(op.rendersPage, [frame.context]), page), parent ? lowerNode(frame, parent) : []].flat();
}

function lowerBlock(frame: Frame, node: tree.Block): Statement {
  const { isShared, reads } = frame.level.child(node);
  const args = [frame.context, OWNER, ir.literal(node.name.name)];
  const block = isShared || reads.has("block") ? ir.call(op.newBlock, args) : ir.literal(undefined);
  return frame.enter(node, [block], (inner) => lowerBody(inner, node.body));
}
