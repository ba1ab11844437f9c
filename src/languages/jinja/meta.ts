import { lower } from "./lower/lower.ts";
import type { Root } from "./syntax/tree.ts";

/** The globals of the environment that parsed each tree. */
export const globalsOfTree = /* @__PURE__ */ new WeakMap<Root, ReadonlyMap<string, unknown>>();

/** The names that a template may look up in its context, apart from its environment's globals. */
export function findUndeclaredVariables(tree: Root): Set<string> {
  const options = { autoescape: false, finalizes: false, isGuarded: false, isMethodName: (): boolean => false };
  const globals = globalsOfTree.get(tree);
  return new Set([...lower(tree, options).contextNames].filter((name) => !globals?.has(name)));
}
