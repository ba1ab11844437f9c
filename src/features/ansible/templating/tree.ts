import type { Span } from "../../../core/errors/source.ts";
import type { Arguments, BuiltinCall, Expression, Filter, Node, Root } from "../../../languages/jinja/syntax/tree.ts";

const NO_ARGUMENTS: Arguments = { positional: [], keywords: [], spread: null, spreadKeywords: null };

export function positional(...values: Expression[]): Arguments {
  return { ...NO_ARGUMENTS, positional: values };
}

export function use(name: string, { start, end }: Span, args = NO_ARGUMENTS): BuiltinCall {
  return { name, args, start, end };
}

export function filtered(value: Filter["value"], name: string, span: Span = value, args?: Arguments): Filter {
  return { type: "Filter", value, filter: use(name, span, args), start: span.start, end: span.end };
}

type Change = (node: Node, ancestors: readonly Node[]) => Node;

/** A copy of the tree in which `change` has replaced each node, from the leaves up. */
export function mapTree(tree: Root, change: Change): Root {
  const ancestors: Node[] = [];
  function copy(part: unknown): unknown {
    if (Array.isArray(part)) return part.map(copy);
    if (typeof part !== "object" || part === null) return part;
    const isNode = "type" in part;
    if (isNode) ancestors.push(part as Node);
    const copied = Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, copy(inner)]));
    if (isNode) ancestors.pop();
    return isNode ? change(copied as unknown as Node, ancestors) : copied;
  }
  return { ...tree, body: copy(tree.body) as Root["body"] };
}
