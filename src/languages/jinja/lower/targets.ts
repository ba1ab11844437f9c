import type { Value } from "../../../ir/nodes.ts";
import type { Target } from "../syntax/tree.ts";
import { assign, awaited, literal, local, operation, sequence } from "./build.ts";
import type { Frame } from "./frame.ts";

export function namesIn(target: Target): string[] {
  if (target.type === "TupleTarget") return target.items.flatMap(namesIn);
  return target.type === "NameTarget" ? [target.name] : [];
}

/** Assigns a value to a name, to an attribute of a namespace, or in parts to several targets. */
export function assignTo(frame: Frame, target: Target, value: Value): Value {
  switch (target.type) {
    case "NameTarget":
      return frame.store(target.name, value);
    case "NamespaceTarget":
      return operation("assignAttribute", [frame.expression(target.namespace), literal(target.name), value], target);
    case "TupleTarget": {
      const parts = frame.scope.temporary();
      const fetched = awaited(operation("prefetch", [value], target), target);
      const unpacked = assign(parts, operation("unpack", [fetched, literal(target.items.length)], target));
      const part = (index: number): Value => awaited({ kind: "element", list: local(parts), index }, target);
      return sequence([unpacked, ...target.items.map((item, index) => assignTo(frame, item, part(index)))]);
    }
  }
}

/** Makes the target's names new variables of this frame, and assigns them. */
export function bindTo(frame: Frame, target: Target, value: Value): Value {
  for (const name of namesIn(target)) if (!frame.scope.bindings.has(name)) frame.scope.bind(name);
  return assignTo(frame, target, value);
}
