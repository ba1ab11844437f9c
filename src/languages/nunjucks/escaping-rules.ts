import { literal } from "../../core/ir/build.ts";
import { type EscapingRules, operationOf } from "../../html/escaping/rules.ts";

export const nunjucksEscaping: EscapingRules = {
  capturesAreSafe: false,
  printOf: (call) => (operationOf(call) === "printEscaped" ? { at: 0, escapes: literal(true) } : undefined),

  derivation(node) {
    const builtin = node.kind === "call" && operationOf(node) === "invoke" ? node.args[0] : undefined;
    if (builtin?.kind !== "linked" || builtin.args[0] !== "filter") return undefined;
    return { name: `${builtin.args[1]}`, from: 2, isFilter: true };
  },
};
