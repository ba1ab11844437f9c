import type { Span } from "../../../errors/source.ts";
import type { Cursor, LoopFieldName, Step, Value } from "../../../ir/nodes.ts";
import { contains, mentions } from "../bind/mentions.ts";
import type { Expression, For } from "../syntax/tree.ts";
import {
  apply,
  assign,
  awaited,
  evaluate,
  literal,
  local,
  not,
  operation,
  sequence,
  truthOf,
  when,
  write,
} from "./build.ts";
import type { Frame } from "./frame.ts";
import { charged, deeper, lambda } from "./metering.ts";
import { bindTo } from "./targets.ts";

const COUNTED_FIELDS = /^(index0?|first)$/;
const MEASURED_FIELDS = /^(last|length|revindex0?)$/;

/** `loop.index` and its kin, which a back end can work out from a counter and a length. */
export function loopField(frame: Frame, object: Expression, name: string, span: Span): Value | undefined {
  const binding = object.type === "Name" ? frame.scope.find(object.name) : undefined;
  if (!binding?.cursor || binding.scope.owner !== frame.scope.owner) return undefined;
  binding.cursor.hasFields = true;
  const field: Value = { kind: "loopField", cursor: binding.cursor, field: name as LoopFieldName, span };
  if (COUNTED_FIELDS.test(name)) return field;
  return MEASURED_FIELDS.test(name) ? awaited(field, span) : undefined;
}

export function lowerFor(frame: Frame, node: For): Step {
  const source = frame.expression(node.iterable);
  if (!node.recursive) return lowerLoop(frame, node, source, []);

  const recursion = frame.scope.temporary();
  recursion.isCaptured = true;
  const inner = frame.inner("function");
  inner.writesPage = frame.writesPage;
  const [iterable, depth] = [frame.lowering.names.newVariable(), frame.lowering.names.newVariable()];
  const loop = lowerLoop(inner, node, local(iterable), [local(depth), local(recursion)]);
  const body = inner.scope.close(deeper(inner, [loop], node));
  const define = assign(recursion, { kind: "lambda", params: [iterable, depth], body, result: undefined });
  return write(sequence([define, awaited(apply(local(recursion), [source, literal(0)], node), node)]));
}

function lowerLoop(outer: Frame, node: For, source: Value, recursion: readonly Value[]): Step {
  const frame = outer.inner("plain");
  const cursor: Cursor = { variable: frame.scope.temporary(), needsObject: node.recursive, hasFields: false };
  const hasRun = node.otherwise.length > 0 ? frame.scope.temporary() : undefined;
  let usesLoop: boolean | undefined;
  const showsLoop = (): boolean => {
    usesLoop ??=
      node.recursive ||
      mentions(node.body, "loop") ||
      contains(node.body, (part) => part.type === "Block" && part.scoped);
    return usesLoop;
  };

  const round = frame.inner("loop");
  const item = round.scope.temporary();
  const value = awaited(local(item), node.target);
  // Where nothing counts the items, those that fail the test can simply be passed over.
  const filtersFirst = node.test !== null && showsLoop();
  const skip = node.test && !filtersFirst ? [skipUnless(frame, node, node.test, value)] : [];
  const enter = [bindTo(round, node.target, value), ...(hasRun ? [assign(hasRun, literal(true))] : [])];
  Object.assign(round.scope.bind("loop", cursor.variable), { cursor, isShown: showsLoop });
  round.scope.declare(node.body);
  const steps = round.body(node.body);

  const loop: Step = {
    kind: "for",
    source: node.test && filtersFirst ? operation("itemsWhere", [source, predicate(frame, node, node.test)]) : source,
    recursion,
    cursor,
    item,
    unpacks: node.target.type === "TupleTarget",
    body: round.scope.close(steps, [...skip, evaluate(sequence(enter))]),
    span: node.iterable,
  };
  return frame.scope.close(hasRun ? [loop, when(not(local(hasRun)), [lowerOtherwise(frame, node)])] : [loop]);
}

/** The test sees the loop's targets, but neither its `loop` nor what its body assigns. */
function lowerTest(frame: Frame, node: For, test: Expression, item: Value): Value {
  const bound = bindTo(frame, node.target, item);
  return sequence([bound, truthOf(frame.expression(test), test)]);
}

function skipUnless(outer: Frame, node: For, test: Expression, item: Value): Step {
  const frame = outer.inner("plain");
  return frame.scope.close(
    charged(frame, test, () => [when(not(lowerTest(frame, node, test, item)), [{ kind: "continue" }])]),
  );
}

function predicate(outer: Frame, node: For, test: Expression): Value {
  const frame = outer.inner("function");
  const item = frame.lowering.names.newVariable();
  return lambda(frame, [item], test, () => lowerTest(frame, node, test, awaited(local(item), node.target)));
}

function lowerOtherwise(outer: Frame, node: For): Step {
  const frame = outer.inner("plain");
  frame.scope.declare(node.otherwise);
  return frame.scope.close(frame.body(node.otherwise));
}
