import type { BinaryOperator, Expression, Type } from "./nodes.ts";

const COMPARISONS: ReadonlySet<BinaryOperator> = /* @__PURE__ */ new Set([
  "==",
  "!=",
  "===",
  "!==",
  "<",
  "<=",
  ">",
  ">=",
] as const);

export function typeOf(node: Expression): Type {
  switch (node.kind) {
    case "literal":
      if (typeof node.value === "string") return "string";
      if (typeof node.value === "boolean") return "boolean";
      return Number.isSafeInteger(node.value) ? "count" : "unknown";
    case "join":
      return "string";
    case "not":
      return "boolean";
    case "loopField":
      return node.field === "isLast" ? "boolean" : "count";
    case "await":
      return typeOf(node.value);
    case "call":
      return node.operation.type ?? "unknown";
    case "binary":
      if (COMPARISONS.has(node.operator)) return "boolean";
      return (node.operator === "+" || node.operator === "-") && isCounter(node) ? "count" : "unknown";
    case "choice": {
      const type = typeOf(node.consequent);
      return type === typeOf(node.alternate) ? type : "unknown";
    }
    default:
      return "unknown";
  }
}

/** A loop's position or length, a small constant, or a sum of these, which stays exact. */
export function isCounter(node: Expression): boolean {
  if (node.kind === "literal") return node.value === (Number(node.value) | 0);
  if (node.kind === "await") return isCounter(node.value);
  if (node.kind !== "binary") return node.kind === "loopField" && node.field !== "isLast";
  return (node.operator === "+" || node.operator === "-") && isCounter(node.left) && isCounter(node.right);
}
