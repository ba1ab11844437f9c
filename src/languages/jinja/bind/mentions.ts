import type { MacroShape } from "../runtime/macro.ts";
import { walk } from "../syntax/children.ts";
import type { CallBlock, Macro, Node } from "../syntax/tree.ts";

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

/** What is known of a macro at compile time. `mayMention` spares the search for names that are known to be absent. */
export function shapeOf(node: Macro | CallBlock, mayMention: (name: string) => boolean = () => true): MacroShape {
  const params = node.params.map(({ name }) => name);
  const uses = (name: string): boolean => mayMention(name) && mentions(node.body, name);
  return {
    name: node.type === "Macro" ? node.name : null,
    params,
    usesCaller: uses("caller"),
    usesKwargs: !params.includes("kwargs") && uses("kwargs"),
    usesVarargs: !params.includes("varargs") && uses("varargs"),
  };
}
