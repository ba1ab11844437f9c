import { assign, awaited, element, literal, local, sequence } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import type { Binding } from "../bind/scope.ts";
import type { Target } from "../syntax/tree.ts";
import type { Frame } from "./frame.ts";
import { operation } from "./operations.ts";

/** Assigns a value to a name, to an attribute of a namespace, or in parts to several targets. */
export function assignTo(frame: Frame, target: Target, value: ir.Expression, isEntry = false): ir.Expression {
  switch (target.type) {
    case "NameTarget":
      return isEntry
        ? assign(frame.scope.bindings.get(target.name) as Binding, value)
        : frame.store(target.name, value);
    case "NamespaceTarget":
      return operation("assignAttribute", [frame.expression(target.namespace), literal(target.name), value], target);
    case "TupleTarget": {
      const parts = frame.temporary();
      const fetched = awaited(operation("prefetch", [value], target), target);
      const unpacked = assign(parts, operation("unpack", [fetched, literal(target.items.length)], target));
      const part = (index: number): ir.Expression => awaited(element(local(parts), index), target);
      return sequence([unpacked, ...target.items.map((item, index) => assignTo(frame, item, part(index), isEntry))]);
    }
  }
}

/** Gives the names that a scope binds on entry their values. */
export function bindTo(frame: Frame, target: Target, value: ir.Expression): ir.Expression {
  return assignTo(frame, target, value, true);
}
