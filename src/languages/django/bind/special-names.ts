import type * as tree from "../syntax/tree.ts";

/** The fields of `forloop` that follow from a loop's position, and so need no object. */
const LOOP_FIELDS = ["counter", "counter0", "revcounter", "revcounter0", "first", "last", "length"] as const;
export type LoopField = (typeof LOOP_FIELDS)[number];

export const CONSTANTS: ReadonlyMap<string, boolean | null> = /* @__PURE__ */ new Map([
  ["True", true],
  ["False", false],
  ["None", null],
]);

export function loopFieldOf({ root, steps }: tree.Variable): LoopField | undefined {
  return root.name === "forloop" ? LOOP_FIELDS.find((field) => field === steps[0]?.name) : undefined;
}

export function isBlockSuper({ root, steps }: tree.Variable): boolean {
  return root.name === "block" && steps[0]?.name === "super";
}
