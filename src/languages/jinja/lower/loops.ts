import type { Span } from "../../../core/errors/source.ts";
import {
  apply,
  assign,
  awaited,
  binary,
  CONTEXT,
  evaluate,
  literal,
  local,
  not,
  scope,
  sequence,
  when,
  write,
} from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import type { LoopFieldName } from "../bind/loop-fields.ts";
import type { Call, Expression, For, Target } from "../syntax/tree.ts";
import type { Frame } from "./frame.ts";
import { charged, deeper, lambda } from "./metering.ts";
import { OPERATIONS, operation, truthOf } from "./operations.ts";
import { bindTo } from "./targets.ts";

export function loopField(cursor: ir.Cursor, name: LoopFieldName, span: Span): ir.Expression {
  const field = (field: ir.LoopField["field"]): ir.Expression => ({ kind: "loopField", cursor, field, span });
  switch (name) {
    case "index0":
      return field("position");
    case "index":
      return binary("+", field("position"), literal(1));
    case "first":
      return binary("===", field("position"), literal(0));
    case "last":
      return awaited(field("isLast"), span);
    case "length":
      return awaited(field("length"), span);
    case "revindex":
      return binary("-", loopField(cursor, "length", span), field("position"));
    case "revindex0":
      return binary("-", loopField(cursor, "length", span), loopField(cursor, "index", span));
  }
}

/** How a loop walks its source. One that unpacks each item at once need not make tuples of a dict's entries. */
export function walking(target: Target, { needsObject }: ir.Cursor): Pick<ir.For, "toArray" | "open"> {
  const { loopPairs, loopItems, openLoop, openWalk } = OPERATIONS;
  return { toArray: target.type === "TupleTarget" ? loopPairs : loopItems, open: needsObject ? openLoop : openWalk };
}

export function lowerFor(outer: Frame, node: For): ir.Statement {
  const source = outer.expression(node.iterable);
  const frame = outer.inner(node);
  if (!node.recursive) return frame.close([lowerLoop(frame, node, source, [])]);

  const recursion = outer.temporary(true);
  const [iterable, depth] = [frame.parameter(), frame.parameter()];
  frame.lowering.recursions.set(frame.scope, { run: recursion, depth });
  const loop = lowerLoop(frame, node, local(iterable), [local(depth), local(recursion)]);
  const body = frame.close(deeper(frame, [loop], node));
  const define = assign(recursion, { kind: "lambda", params: [iterable, depth], body, result: undefined });
  return write(sequence([define, awaited(apply(local(recursion), [source, literal(0)], node), node)]));
}

/** `loop(items)`, where that needs no loop object. */
export function lowerRecursion(frame: Frame, node: Call): ir.Expression | undefined {
  const recursion = frame.scope.recursionIn(node) && frame.lowering.recursions.get(frame.scope.owner);
  if (!recursion) return undefined;
  const args = [
    frame.expression(node.args.positional[0] as Expression),
    binary("+", local(recursion.depth), literal(1)),
  ];
  return operation("markupIfEscaping", [CONTEXT, awaited(apply(local(recursion.run), args, node), node)]);
}

function lowerLoop(frame: Frame, node: For, source: ir.Expression, openArgs: readonly ir.Expression[]): ir.Statement {
  const { target, test, otherwise } = node;
  const round = frame.inner(target);
  const cursor = round.scope.loop?.binding.cursor as ir.Cursor;
  const hasRun = otherwise.length > 0 ? frame.temporary() : undefined;
  const item = round.temporary();
  const value = awaited(local(item), target);

  const filtersFirst = test !== null && frame.scope.child(test).kind === "function";
  const skip = test && !filtersFirst ? [skipUnless(frame.inner(test), target, test, value)] : [];
  const enter = [bindTo(round, target, value), ...(hasRun ? [assign(hasRun, literal(true))] : [])];
  const { toArray, open } = walking(target, cursor);
  const loop: ir.Statement = {
    kind: "for",
    source: filtersFirst ? operation("itemsWhere", [source, predicate(frame.inner(test), target, test)]) : source,
    toArray,
    open,
    openArgs,
    cursor,
    item,
    body: round.close(round.deferredBody(node.body), [...skip, evaluate(sequence(enter))]),
    span: node.iterable,
  };
  if (!hasRun) return scope([cursor.variable], [loop]);
  const fallback = frame.inner(node);
  return scope([cursor.variable], [loop, when(not(local(hasRun)), [fallback.close(fallback.deferredBody(otherwise))])]);
}

/** The test sees the loop's targets, but neither its `loop` nor what its body assigns. */
function lowerTest(frame: Frame, target: Target, test: Expression, item: ir.Expression): ir.Expression {
  return sequence([bindTo(frame, target, item), truthOf(frame.expression(test), test)]);
}

function skipUnless(frame: Frame, target: Target, test: Expression, item: ir.Expression): ir.Statement {
  return frame.close(
    charged(frame, test, () => [when(not(lowerTest(frame, target, test, item)), [{ kind: "continue" }])]),
  );
}

function predicate(frame: Frame, target: Target, test: Expression): ir.Expression {
  const item = frame.parameter();
  return lambda(frame, [item], test, () => lowerTest(frame, target, test, awaited(local(item), target)));
}
