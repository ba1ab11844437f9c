import { apply, assign, awaited, CONTEXT, choice, evaluate, literal, local } from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { typeOf } from "../../../core/ir/types.ts";
import { escapeText } from "../../../python/escape.ts";
import type { Autoescape, Expression } from "../syntax/tree.ts";
import { lowerPrintedCall } from "./calls.ts";
import type { Frame } from "./frame.ts";
import { link, OPERATIONS, operation, textOf, truthOf } from "./operations.ts";

/** How values become output. */

export function lowerOutput(frame: Frame, node: Expression): ir.Expression {
  const { escaping, options } = frame;
  if (node.type === "Call" && escaping !== "dynamic" && !options.finalizes) {
    const text = lowerPrintedCall(frame, node, escaping);
    if (text) return text;
  }
  const given = frame.expression(node);
  const value = options.finalizes ? awaited(apply(link("linkFinalize"), [CONTEXT, given], node), node) : given;
  if (escaping === "dynamic") return operation("toOutput", [CONTEXT, value], node);
  return printed(value, escaping, node);
}

/** Goes into the branches of a choice, since these are often constants whose text is known now. */
function printed(value: ir.Expression, escapes: boolean, node: Expression): ir.Expression {
  if (value.kind === "choice") {
    return choice(value.test, printed(value.consequent, escapes, node), printed(value.alternate, escapes, node));
  }
  if (value.kind === "call" && value.operation === OPERATIONS.missingElse) return literal("");
  if (!escapes || typeOf(value) === "count") return textOf(value, node);
  if (value.kind === "literal" && typeof value.value === "string") return literal(escapeText(value.value));
  return operation("toHtml", [value], node);
}

/** Filters and macros ask the context whether to escape, so it has to follow the tag while the statements run. */
export function withEscaping(frame: Frame, enabled: ir.Expression, statements: ir.Statement[]): ir.Statement[] {
  const previous = frame.temporary();
  return [
    evaluate(assign(previous, operation("setAutoescape", [CONTEXT, enabled]))),
    { kind: "finally", statements, cleanup: operation("setAutoescape", [CONTEXT, local(previous)]) },
  ];
}

export function lowerAutoescape(outer: Frame, node: Autoescape): ir.Statement {
  const { enabled, body } = node;
  const frame = outer.inner(node);
  // The setting itself is still evaluated under the old one.
  const { escaping } = frame;
  frame.escaping = outer.escaping;
  const setting = truthOf(frame.expression(enabled), enabled);
  frame.escaping = escaping;
  return frame.close(withEscaping(frame, setting, frame.body(body)));
}
