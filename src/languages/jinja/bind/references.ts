import { walk } from "../syntax/children.ts";
import type { Expression, Root } from "../syntax/tree.ts";

/**
 * The names of the templates that this one extends, includes or imports, in the order of its text, with `null` for
 * each that is known only at run time.
 */
export function findReferencedTemplates(tree: Root): (string | null)[] {
  const names: (string | null)[] = [];
  walk(tree.body, (node) => {
    if ("template" in node) names.push(...namesOf(node.template));
    return true;
  });
  return names;
}

function namesOf(wanted: Expression): (string | null)[] {
  const candidates = wanted.type === "List" || wanted.type === "Tuple" ? wanted.items : [wanted];
  return candidates.flatMap((candidate) => {
    if (candidate.type !== "Constant") return [null];
    return typeof candidate.value === "string" ? [candidate.value] : candidate === wanted ? [null] : [];
  });
}
