import { walk } from "../syntax/children.ts";
import type { Node } from "../syntax/tree.ts";

/**
 * Whether these nodes read the name before anything among them binds it. Jinja provides `caller`, `varargs`, `kwargs`,
 * `self` and `super` only then. Blocks are apart from what surrounds them.
 */
export function mentions(nodes: readonly Node[], name: string): boolean {
  let verdict: boolean | undefined;
  walk(nodes, (node) => {
    if (node.type === "Name" || node.type === "NameTarget") {
      if (node.name === name) verdict ??= node.type === "Name";
    } else if (node.type === "Macro" && node.params.some((param) => param.name === name)) verdict ??= false;
    return verdict === undefined && node.type !== "Block";
  });
  return verdict ?? false;
}

export function contains(nodes: readonly Node[], matches: (node: Node) => boolean): boolean {
  let found = false;
  walk(nodes, (node) => {
    found ||= matches(node);
    return !found;
  });
  return found;
}
