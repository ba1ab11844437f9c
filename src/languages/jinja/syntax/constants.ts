import type { Expression } from "./tree.ts";

/** What can be read off an expression without running it. */

export function literalText(node: Expression | null | undefined): string | undefined {
  return node?.type === "Constant" && typeof node.value === "string" ? node.value : undefined;
}

/** Whether a filter of this name gives a fallback for an undefined value. */
export function isDefault(filter: string): boolean {
  return filter === "default" || filter === "d";
}

/**
 * What the expression in an `extends`, `include` or `import` may come to. Each choice is a list of names, of which the
 * first that exists is taken, with `undefined` for one that is known only at run time.
 */
export function choicesOf(wanted: Expression | null): (string | undefined)[][] {
  if (wanted?.type === "Conditional") return [...choicesOf(wanted.consequent), ...choicesOf(wanted.alternate)];
  if (wanted?.type === "Logical" && wanted.operator === "or") return [[undefined], ...choicesOf(wanted.right)];
  if (wanted?.type === "Filter" && isDefault(wanted.filter.name)) {
    return [[undefined], ...choicesOf(wanted.filter.args.positional[0] ?? null)];
  }
  return [wanted?.type === "List" || wanted?.type === "Tuple" ? wanted.items.map(literalText) : [literalText(wanted)]];
}
