import { DEFAULT_SYNTAX } from "../../../../languages/jinja/syntax/options.ts";
import { parse } from "../../../../languages/jinja/syntax/parse.ts";
import type { Expression, Output, Root } from "../../../../languages/jinja/syntax/tree.ts";

/** Nothing where it is unknown. */
type Truth = boolean | undefined;

/**
 * Whether an expression is true, where `truthOf` cannot say so of some parts: `unknown and false` is false, and
 * `unknown or true` is true.
 */
export function settledTruth(written: string, truthOf: (part: string) => Truth): Truth {
  const text = `{{ ${written} }}`;
  const { tree, diagnostics } = parse({ text }, DEFAULT_SYNTAX, { tags: new Map(), features: new Set() }, true);
  if (diagnostics.length > 0) return undefined;

  function settle(node: Expression): Truth {
    if (node.type === "Logical") {
      const [sides, decisive] = [[settle(node.left), settle(node.right)], node.operator === "or"];
      if (sides.includes(decisive)) return decisive;
      return sides.includes(undefined) ? undefined : !decisive;
    }
    if (node.type !== "Unary" || node.operator !== "not") return truthOf(textOf(node, tree, text));
    const truth = settle(node.operand);
    return truth === undefined ? undefined : !truth;
  }
  return settle((tree.body[0] as Output).value);
}

/** A node such as `(a or b).c` starts inside its first parentheses. */
function textOf({ start, end }: Expression, { tokens }: Root, text: string): string {
  const operators = tokens.filter((token) => token.type === "operator" && token.start >= start && token.end <= end);
  const count = (written: string): number => operators.filter(({ value }) => value === written).length;
  return "(".repeat(count(")") - count("(")) + text.slice(start, end);
}
