import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Cursor, Expression, Statement } from "../../../core/ir/nodes.ts";
import type * as tree from "../syntax/tree.ts";
import { lowerOrNone, lowerOutput, lowerValue, position } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

/** `for`, and the tags that keep state from one turn to the next. */

export type LowerBody = (frame: Frame, body: tree.Body) => Statement[];

/** Walks an array. Django lists any other source first, since a loop always knows its length. */
function each(
  frame: Frame,
  items: Expression,
  span: Span,
  turn: (item: Expression, cursor: Cursor) => readonly Statement[],
): Statement {
  const [item, cursor] = [frame.variable(), { variable: frame.variable(), needsObject: false, hasFields: true }];
  const body = ir.scope([item], turn(ir.local(item), cursor));
  const neverCalled = { toArray: op.loopItems, open: op.loopItems, openArgs: [] };
  return ir.scope([cursor.variable], [{ kind: "for", source: items, ...neverCalled, cursor, item, body, span }]);
}

function itemsOf(source: Expression, span: Span): Expression {
  return ir.awaited(ir.call(op.loopItems, [source], span), span);
}

export function lowerFor(frame: Frame, node: tree.For, lowerBody: LowerBody): Statement {
  const { targets, source, otherwise } = node;
  const level = frame.level.child(node);
  const needsLoop = level.needsLoop || level.isShared;
  const [items, loop] = [frame.variable(), frame.variable()];
  const given = itemsOf(lowerOrNone(frame, source), source);
  const setup = [ir.assign(items, node.isReversed ? ir.call(op.reversed, [given]) : given)];
  if (needsLoop) setup.push(ir.assign(loop, ir.call(op.newLoop, [ir.local(items), frame.read("forloop", node)])));

  const turn = (inner: Frame, item: Expression): Statement[] => {
    const [only, second] = targets as [tree.Name, ...tree.Name[]];
    if (!second) return [inner.setParam(only.name, item), ...lowerBody(inner, node.body)];
    const unpacked = ir.call(op.unpack, [ir.awaited(item, source), ir.literal(targets.length)], source);
    const places = new Map(targets.map(({ name }, index) => [name, index]));
    const bound = inner.holding((parts) => {
      const values = inner.level
        .child(targets)
        .params.map((name) => ir.element(ir.local(parts), places.get(name) as number));
      return [
        ir.evaluate(ir.assign(parts, unpacked)),
        inner.enter(targets, values, (own) => lowerBody(own, node.body)),
      ];
    });
    return [bound];
  };
  const initial = level.params.map((_, index) => (index === 0 ? ir.local(loop) : ir.literal(undefined)));
  const run = frame.enter(node, initial, (inner) => [
    each(inner, ir.local(items), source, (item, cursor) => {
      if (targets.every(({ name }) => name !== "forloop")) inner.cursor = cursor;
      const advance = needsLoop ? [ir.evaluate(ir.call(op.moveLoop, [ir.local(loop), position(cursor)]))] : [];
      return [...advance, ...turn(inner, item)];
    }),
  ]);
  const statements = [...setup.map(ir.evaluate), run];
  if (otherwise.length > 0) {
    const empty = frame.enter(otherwise, [], (inner) => lowerBody(inner, otherwise));
    statements.push(ir.when(ir.not(ir.call(op.hasItems, [ir.local(items)])), [empty]));
  }
  return ir.scope([items, loop], statements);
}

/** What a tag's state is kept under. */
export function siteOf({ start }: Span): Expression {
  return ir.linked(op.linkSite, start);
}

export function lowerCycle(frame: Frame, node: tree.Cycle): Statement {
  const { values, target } = node;
  const next = ir.call(op.nextInCycle, [frame.context, siteOf(node), ir.literal(values.length)]);
  return frame.holding((index) => {
    const branches = values.map((value, own) => {
      const test = ir.binary("===", ir.local(index), ir.literal(own));
      if (!target) return { test, statements: [ir.write(lowerOutput(frame, value))] };
      const stored = ir.call(op.setUpward, [frame.context, ir.literal(target.name), lowerValue(frame, value)]);
      const printed = ir.call(op.print, [stored, frame.context], value);
      return { test, statements: [node.isSilent ? ir.evaluate(stored) : ir.write(printed)] };
    });
    return [ir.evaluate(ir.assign(index, next)), { kind: "if", branches, otherwise: [] }];
  });
}

export function lowerIfChanged(frame: Frame, node: tree.IfChanged, lowerBody: LowerBody): Statement {
  const [body, otherwise] = [lowerBody(frame, node.body), lowerBody(frame, node.otherwise)];
  const ifChanged = (value: Expression, statements: readonly Statement[], unchanged = otherwise): Statement => {
    const test = ir.call(op.hasChanged, [frame.context, frame.read("forloop", node), siteOf(node), value], node);
    return { kind: "if", branches: [{ test, statements }], otherwise: unchanged };
  };
  if (node.values.length > 0) return ifChanged(ir.list(node.values.map((value) => lowerOrNone(frame, value))), body);
  // Django runs the body a second time if it has changed to nothing, which a `cycle` in it shows.
  return frame.holding((text) => [
    each(frame, ir.data([false, true]), node, (isSecond) => {
      const finish: Statement[] = [ir.write(ir.local(text)), { kind: "break" }];
      const isEmpty = ir.binary("===", ir.local(text), ir.literal(""));
      return [
        { kind: "capture", into: text, statements: body },
        ir.when(isSecond, finish),
        ifChanged(ir.local(text), [ir.when(ir.not(isEmpty), finish)], [...otherwise, { kind: "break" }]),
      ];
    }),
  ]);
}

export function lowerRegroup(frame: Frame, { source, key, target }: tree.Regroup): Statement {
  return frame.holding((groups) => [
    ir.evaluate(ir.assign(groups, ir.list([]))),
    each(frame, itemsOf(lowerOrNone(frame, source), source), source, (item) => [
      frame.assign(target.name, item),
      ir.evaluate(ir.call(op.addToGroups, [ir.local(groups), item, lowerOrNone(frame, key)], key)),
    ]),
    frame.assign(target.name, ir.local(groups)),
  ]);
}
