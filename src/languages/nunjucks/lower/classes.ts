import * as ir from "../../../core/ir/build.ts";
import type { Expression } from "../../../core/ir/nodes.ts";
import type { AnyNode } from "../syntax/tree.ts";
import type { Frame } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

/** `x.constructor` is hidden, and two hidden values would be equal. So where it may be compared, it gives a stand-in. */
export function lowerComparable(frame: Frame, node: AnyNode): Expression {
  const inner = node.typename === "Group" && node.children.length === 1 ? node.children[0] : undefined;
  if (inner) return lowerComparable(frame, inner);
  const isClass = node.typename === "LookupVal" && node.val.typename === "Literal" && node.val.value === "constructor";
  return isClass ? ir.call(op.classOf, [frame.expression(node.target)], node) : frame.expression(node);
}
