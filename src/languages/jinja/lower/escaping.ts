import type { Step, Value } from "../../../ir/nodes.ts";
import { escapeText } from "../../../python/escape.ts";
import { isTruthy } from "../../../python/truth.ts";
import type { Autoescape, Expression } from "../syntax/tree.ts";
import {
  apply,
  assign,
  awaited,
  CONTEXT,
  choice,
  evaluate,
  linked,
  literal,
  local,
  operation,
  textOf,
  truthOf,
  typeOf,
} from "./build.ts";
import { lowerPrintedCall } from "./calls.ts";
import type { Frame } from "./frame.ts";

/** How values become output. */

export function lowerOutput(frame: Frame, node: Expression): Value {
  const { escaping, options } = frame;
  if (node.type === "Call" && escaping !== "dynamic" && !options.finalizes) {
    const text = lowerPrintedCall(frame, node, escaping);
    if (text) return text;
  }
  const given = frame.expression(node);
  const value = options.finalizes ? awaited(apply(linked("linkFinalize"), [CONTEXT, given], node), node) : given;
  if (escaping === "dynamic") return operation("toOutput", [CONTEXT, value], node);
  return printed(value, escaping, node);
}

/** Goes into the branches of a choice, since these are often constants whose text is known now. */
function printed(value: Value, escapes: boolean, node: Expression): Value {
  if (value.kind === "choice") {
    return choice(value.test, printed(value.consequent, escapes, node), printed(value.alternate, escapes, node));
  }
  if (value.kind === "operation" && value.name === "missingElse") return literal("");
  if (!escapes || typeOf(value) === "count") return textOf(value, node);
  if (value.kind === "literal" && typeof value.value === "string") return literal(escapeText(value.value));
  return operation("toHtml", [value], node);
}

/** Filters and macros ask the context whether to escape, so it has to follow the tag while the steps run. */
export function withEscaping(frame: Frame, enabled: Value, steps: Step[]): Step[] {
  const previous = frame.scope.temporary();
  return [
    evaluate(assign(previous, operation("setAutoescape", [CONTEXT, enabled]))),
    { kind: "finally", steps, cleanup: operation("setAutoescape", [CONTEXT, local(previous)]) },
  ];
}

export function lowerAutoescape(outer: Frame, { enabled, body }: Autoescape): Step {
  const frame = outer.inner("plain");
  frame.scope.declare([enabled, ...body]);
  const setting = truthOf(frame.expression(enabled), enabled);
  frame.escaping = enabled.type === "Constant" ? isTruthy(enabled.value) : "dynamic";
  return frame.scope.close(withEscaping(frame, setting, frame.body(body)));
}
