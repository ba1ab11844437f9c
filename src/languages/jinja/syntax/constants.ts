import type { Expression } from "./tree.ts";

/** What can be read off an expression without running it. */

export function literalText(node: Expression | null | undefined): string | undefined {
  return node?.type === "Constant" && typeof node.value === "string" ? node.value : undefined;
}

/** Whether a filter of this name gives a fallback for an undefined value. */
export function isDefault(filter: string): boolean {
  return filter === "default" || filter === "d";
}
