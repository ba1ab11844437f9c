import { nodesOf } from "../../languages/jinja/syntax/children.ts";
import type { Expression, Root } from "../../languages/jinja/syntax/tree.ts";

/** One template that a tag may ask for. */
export interface Reference {
  /** `undefined` where it is known only at run time. */
  readonly name: string | undefined;
  /** Whether the tag can do without it. */
  readonly isOptional: boolean;
  /** Where it stands in the text. */
  readonly span: Expression;
}

export function referencesOf(tree: Root): Reference[] {
  return nodesOf(tree).flatMap((node) =>
    "template" in node ? choicesOf(node.template, node.type === "Include" && node.ignoreMissing) : [],
  );
}

function choicesOf(wanted: Expression | null, isOptional: boolean): Reference[] {
  switch (wanted?.type) {
    case undefined:
      return [];
    case "Constant":
      return typeof wanted.value === "string" ? [{ name: wanted.value, isOptional, span: wanted }] : [];
    case "List":
    case "Tuple":
      return wanted.items.flatMap((item) => choicesOf(item, true));
    case "Conditional":
      return [wanted.consequent, wanted.alternate].flatMap((branch) => choicesOf(branch, isOptional));
    case "Logical":
      return [wanted.left, wanted.right].flatMap((side) => choicesOf(side, isOptional));
    default: {
      const fallback = wanted?.type === "Filter" && /^d(efault)?$/.test(wanted.filter.name);
      const known = fallback ? choicesOf(wanted.filter.args.positional[0] ?? null, isOptional) : [];
      return [{ name: undefined, isOptional, span: wanted as Expression }, ...known];
    }
  }
}
