import * as ir from "../../../core/ir/build.ts";
import type { Expression, Statement, Variable } from "../../../core/ir/nodes.ts";
import { type For, loopTargets } from "../syntax/tree.ts";
import { type Frame, UNDEFINED } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

export function lowerFor(around: Frame, node: For): Statement[] {
  const items = around.temporary();
  const source = ir.call(
    loopTargets(node).length > 1 ? op.entriesOf : op.itemsOf,
    [around.expression(node.arr)],
    node.arr,
  );
  const rounds =
    node.typename === "AsyncAll" ? concurrentRounds(around, node, items) : roundsInTurn(around, node, items);
  return [ir.evaluate(ir.assign(items, source)), ...rounds];
}

/** One frame serves all iterations, and the `else`. */
function roundsInTurn(around: Frame, node: For, items: Variable): Statement[] {
  const frame = around.child(node);
  const [item, length] = [frame.loose(), frame.variable()];
  const statements = [ir.evaluate(ir.assign(length, ir.call(op.lengthOf, [ir.local(items)])))];
  const index = frame.scope.loopUse === "none" ? undefined : frame.variable();
  frame.position = index && { index, length };
  const body = round(frame, node, item);
  if (index) {
    statements.push(ir.evaluate(ir.assign(index, ir.literal(0))));
    body.push(ir.evaluate(ir.assign(index, ir.binary("+", ir.local(index), ir.literal(1)))));
  }
  const cursor = { variable: frame.loose(), needsObject: false, hasFields: false };
  const walk = { source: ir.local(items), toArray: op.unreachable, open: op.unreachable, openArgs: [] };
  statements.push(
    ir.scope(
      [cursor.variable],
      [{ kind: "for", ...walk, cursor, item, body: ir.scope([item], body), span: undefined }],
    ),
  );
  if (node.else_) statements.push(ir.when(ir.not(ir.local(length)), frame.body(node.else_)));
  return [frame.close(statements)];
}

/** Rounds that overlap each have a frame of their own. */
function concurrentRounds(around: Frame, node: For, items: Variable): Statement[] {
  const frame = around.child(node);
  const [item, index, length] = [frame.loose(), frame.loose(true), frame.loose(true)];
  frame.position = { index, length };
  const lambda: Expression = {
    kind: "lambda",
    params: [item, index],
    body: frame.close(round(frame, node, item)),
    result: undefined,
  };
  const otherwise = around.child(node);
  const statements = [
    ir.evaluate(ir.assign(length, ir.call(op.lengthOf, [ir.local(items)]))),
    ir.write(ir.awaited(ir.call(op.allRounds, [ir.local(items), lambda], node), node)),
    ir.when(ir.not(ir.local(length)), [otherwise.close(otherwise.body(node.else_))]),
  ];
  return [ir.scope([length], statements)];
}

function round(frame: Frame, node: For, item: Variable): Statement[] {
  const targets = loopTargets(node);
  const statements = targets.map(({ value: name }, position) => {
    const part = ir.call(op.readMember, [ir.local(item), ir.literal(position)]);
    return frame.bind(name, targets.length > 1 ? part : ir.local(item));
  });
  const { position, scope } = frame;
  if (position && scope.loopUse === "object" && !scope.bindings.get("loop")?.isFixed) {
    // A `loop` that the template has assigned is not the loop's to change.
    const previous = scope.bindings.get("loop")?.definitions.length ? UNDEFINED : frame.own("loop");
    statements.push(
      ir.evaluate(
        frame.put("loop", ir.call(op.advanceLoop, [previous, ir.local(position.index), ir.local(position.length)])),
      ),
    );
  }
  return [...statements, ...frame.body(node.body)];
}
