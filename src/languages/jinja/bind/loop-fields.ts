import { isSpread } from "../syntax/children.ts";
import { literalText } from "../syntax/constants.ts";
import type { Attribute, Call, Expression, Item } from "../syntax/tree.ts";

/** The uses of `loop` that a back end can work out from a counter and a length, with no loop object. */

const LOOP_FIELDS = ["index", "index0", "first", "last", "length", "revindex", "revindex0"] as const;

export type LoopFieldName = (typeof LOOP_FIELDS)[number];

export function isLoopField(name: string | undefined): name is LoopFieldName {
  return LOOP_FIELDS.includes(name as LoopFieldName);
}

/** `a["b"]` and `a.b` mean the same. */
export function attributeName(node: Attribute | Item): string | undefined {
  return node.type === "Attribute" ? node.name : literalText(node.key);
}

/** The `x` of a plain `x.cycle(…)`. */
export function cycleOwner({ callee, args }: Call): Expression | undefined {
  const isCycle = callee.type === "Attribute" && callee.name === "cycle";
  return isCycle && !isSpread(args) && args.keywords.length === 0 ? callee.object : undefined;
}
