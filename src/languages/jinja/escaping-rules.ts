import * as ir from "../../core/ir/build.ts";
import { operandsOf } from "../../core/ir/effects.ts";
import type { Apply, Call, Data, Expression, Linked, Operation, Operations } from "../../core/ir/nodes.ts";
import { type EscapingRules, flagOf, operationOf } from "../../html/escaping/rules.ts";

const TRUE = /* @__PURE__ */ ir.literal(true);
const AUTOESCAPES = /* @__PURE__ */ flagOf("autoescape");
const TEXT_METHODS = /^(?:format|format_map|join|replace|[lr]?strip|lower|upper)$/;

/** The name by which a call finds its function. */
function calleeName(node: Expression | undefined): unknown {
  if (node?.kind === "await" || node?.kind === "assign") return calleeName(node.value);
  if (node?.kind === "sequence") return calleeName(node.parts[0]);
  if (node?.kind === "apply") return calleeName(node.callee.kind === "apply" ? node.callee.args[1] : undefined);
  if (node?.kind === "call") return calleeName(node.args[operationOf(node) === "call" ? 1 : 0]);
  return node?.kind === "local" ? Reflect.get(node.variable, "name") : undefined;
}

/** For a call of `gettext` or its like, the same with `change` made to the call itself. */
function ofGettext(node: Expression, change: (call: Expression) => Expression | undefined): Expression | undefined {
  if (node.kind !== "await" || !/^(?:_|n?p?gettext)$/.test(`${calleeName(node)}`)) return undefined;
  const parts = node.value.kind === "sequence" ? node.value.parts : [node.value];
  const call = change(parts.at(-1) as Expression);
  return call && { ...node, value: ir.sequence([...parts.slice(0, -1), call]) };
}

function withItems(
  call: Call,
  at: number,
  change: (item: Expression, index: number, count: number) => Expression,
): Call {
  const list = call.args[at];
  if (list?.kind !== "list") return call;
  return { ...call, args: call.args.with(at, ir.list(list.items.map((item, n, all) => change(item, n, all.length)))) };
}

/** As the `cache` tag does. */
function callsExtension(node: Expression): boolean {
  return operationOf(node) === "extensionMember" || operandsOf(node).some(callsExtension);
}

export const jinjaEscaping: EscapingRules = {
  capturesAreSafe: true,

  writesBodies: callsExtension,

  printOf(call) {
    if (operationOf(call) === "toHtml") return { at: 0, escapes: TRUE };
    return operationOf(call) === "toOutput" ? { at: 1, escapes: ir.call(AUTOESCAPES, [ir.CONTEXT]) } : undefined;
  },

  derivation(node) {
    const operation = operationOf(node) ?? "";
    if (/^(?:add|modulo|concatMarkup|linkOperator)$/.test(operation) && node.kind !== "linked")
      return { name: "", from: 0 };
    if (node.kind !== "apply" || node.callee.kind !== "linked") return undefined;
    const [first, name] = node.callee.args;
    if (operation === "linkMethod" && TEXT_METHODS.test(`${first}`)) return { name: "", from: 1 };
    return operation === "linkBuiltin" && first === "filter" ? { name: `${name}`, from: 1, isFilter: true } : undefined;
  },

  withFields(node, wrap) {
    // The old style fills the message in with `%`.
    if (node.kind === "call" && operationOf(node) === "modulo") {
      const [message, fields] = node.args as [Expression, Call];
      if (operationOf(message) !== "markupIfEscaping" || operationOf(fields) !== "makeDict") return undefined;
      return { ...node, args: [message, withItems(fields, 0, (item, index) => (index % 2 ? wrap(item, TRUE) : item))] };
    }
    return ofGettext(node, (call) => {
      if (call.kind !== "call" || operationOf(call) !== "call") return undefined;
      const keywords = (call.args[3] as { value: readonly Data[] }).value.length;
      const wrapKeyword = (item: Expression, index: number, count: number): Expression =>
        index < count - keywords ? item : wrap(item, TRUE);
      return keywords > 0 ? withItems(call, 2, wrapKeyword) : undefined;
    });
  },

  spellOut(value, operations: Operations) {
    const { call, toHtml } = operations as Record<string, Operation>;
    const result = ofGettext(value, (printed) => {
      if (printed.kind !== "apply" || operationOf(printed) !== "linkPrinter") return undefined;
      const { callee, args } = printed.callee as Apply;
      const [, keywords = [], escapes] = (callee as Linked).args;
      if (!escapes) return undefined;
      return ir.call(call as Operation, [...args, ir.list(printed.args), ir.data(keywords)], printed.span);
    });
    return result?.kind === "await" ? ir.call(toHtml as Operation, [result], result.span) : value;
  },
};
