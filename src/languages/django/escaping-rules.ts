import * as ir from "../../core/ir/build.ts";
import type { Expression } from "../../core/ir/nodes.ts";
import { type EscapingRules, flagOf, operationOf } from "../../html/escaping/rules.ts";

const AUTOESCAPES = /* @__PURE__ */ flagOf("session", "autoescape");

export const djangoEscaping: EscapingRules = {
  capturesAreSafe: true,

  printOf(call) {
    const operation = operationOf(call);
    if (operation === "str") return { at: 0, escapes: ir.literal(false) };
    const isPrint = operation === "print" || operation === "printPlain";
    return isPrint ? { at: 0, escapes: ir.call(AUTOESCAPES, call.args.slice(1)) } : undefined;
  },

  derivation(node) {
    const operation = operationOf(node);
    if (operation === "printed" || operation === "printedMessage") return { name: "escape", from: 0, to: 1 };
    if (node.kind !== "apply" || node.callee.kind !== "linked" || operation !== "linkFilter") return undefined;
    return { name: `${node.callee.args[0]}`, from: 0, to: 2, isFilter: true };
  },

  withFields(node, wrap) {
    if (node.kind !== "call" || operationOf(node) !== "translateBlock") return undefined;
    const escapes = ir.call(AUTOESCAPES, node.args.slice(0, 1));
    const { items } = node.args[4] as Expression & { kind: "list" };
    return { ...node, args: node.args.with(4, ir.list(items.map((item) => wrap(item, escapes)))) };
  },
};
