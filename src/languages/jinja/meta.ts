import { bind } from "./bind/bind.ts";
import type { Expression, Root } from "./syntax/tree.ts";

/** The globals of the environment that parsed each tree. */
export const globalsOfTree = /* @__PURE__ */ new WeakMap<Root, ReadonlyMap<string, unknown>>();

/** The names that a template may look up in its context, apart from its environment's globals. */
export function findUndeclaredVariables(tree: Root): Set<string> {
  const globals = globalsOfTree.get(tree);
  return new Set([...bind(tree).contextNames].filter((name) => !globals?.has(name)));
}

/**
 * The names of the templates that this one extends, includes or imports, in the order of its text, with `null` for
 * each that is known only at run time.
 */
export function findReferencedTemplates(tree: Root): (string | null)[] {
  return bind(tree).dependencies.flatMap(({ node }) => namesAsInJinja2(node.template));
}

/** Jinja2 looks only at constants and lists of them, and so sees less than a dependency's `choices`. */
function namesAsInJinja2(wanted: Expression): (string | null)[] {
  const candidates = wanted.type === "List" || wanted.type === "Tuple" ? wanted.items : [wanted];
  return candidates.flatMap((candidate) => {
    if (candidate.type !== "Constant") return [null];
    return typeof candidate.value === "string" ? [candidate.value] : candidate === wanted ? [null] : [];
  });
}
