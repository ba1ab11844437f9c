import { fail } from "../../../core/errors/errors.ts";
import { isRegExp } from "../../../core/errors/realms.ts";
import * as ir from "../../../core/ir/build.ts";
import type { Expression } from "../../../core/ir/nodes.ts";
import type { LoopField, Scope } from "../bind/scope.ts";
import { KEYWORDS } from "../runtime/keywords.ts";
import type { AnyNode, Dict, LookupVal, Name } from "../syntax/tree.ts";
import { lowerBuiltin, lowerCall, lowerMacro } from "./calls.ts";
import { type Frame, orElse } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";
import { lowerOperators } from "./operators.ts";

const PYTHON_CONSTANTS: ReadonlyMap<string, boolean | null> = /* @__PURE__ */ new Map([
  ["True", true],
  ["False", false],
  ["None", null],
]);

export function lowerExpression(frame: Frame, node: AnyNode): Expression {
  switch (node.typename) {
    case "Literal":
    case "TemplateData": {
      const { value } = node;
      if (!isRegExp(value)) return ir.literal(value);
      return ir.call(op.makeRegex, [ir.literal(value.source), ir.literal(value.flags)]);
    }
    case "Symbol": {
      const value = frame.read(node.value, node);
      const constant = frame.lowering.jinjaCompat ? PYTHON_CONSTANTS.get(node.value) : undefined;
      return constant === undefined ? value : orElse(value, ir.literal(constant));
    }
    case "LookupVal":
      return lowerMember(frame, node);
    case "Filter":
      return lowerBuiltin(frame, "filter", node.name.value, node.args.children, {
        start: node.name.start,
        end: node.args.end,
      });
    case "FunCall":
      return lowerCall(frame, node);
    case "Group":
      return ir.sequence(node.children.map((child) => frame.expression(child)));
    case "Array":
      return ir.list(node.children.map((child) => frame.expression(child)));
    case "Dict":
    case "KeywordArgs":
      return lowerDict(frame, node);
    case "InlineIf": {
      const otherwise = node.else_ ? frame.expression(node.else_) : ir.literal("");
      return ir.choice(frame.expression(node.cond), frame.expression(node.body), otherwise);
    }
    case "In":
      return ir.call(op.contains, [frame.expression(node.left), frame.expression(node.right)], node);
    case "Pow":
      return ir.binary("**", frame.expression(node.left), frame.expression(node.right), node);
    case "Caller":
      return lowerMacro(frame, node);
    case "Capture":
      return ir.awaited(ir.apply(frame.textOf(node.body), [], node), node);
    case "Or":
    case "And":
    case "Not":
    case "Is":
    case "Compare":
    case "Concat":
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
    case "FloorDiv":
    case "Mod":
    case "Neg":
    case "Pos":
      return lowerOperators(frame, node);
    default:
      fail(`an extension gave a ${node.typename} node where an expression must stand`);
  }
}

function lowerDict(frame: Frame, { typename, children }: Dict): Expression {
  const parts = children.flatMap(({ key, value }) => [
    ir.literal(String((key as Name).value)),
    frame.expression(value),
  ]);
  return ir.call(op.makeDict, typename === "Dict" ? parts : [...parts, ir.literal(KEYWORDS), ir.literal(true)]);
}

function lowerMember(frame: Frame, node: LookupVal): Expression {
  const { target, val } = node;
  const { symbols, jinjaCompat, patches } = frame.lowering;
  const loop = symbols.loopFields.get(node);
  if (loop) return lowerLoopField(frame, loop, (val as Name).value as LoopField);
  const owner = frame.expression(target);
  if (val.typename === "Pair") return ir.call(op.getSlice, [owner, frame.expression(val.value)], node);
  const get = patches.memberLookup ? op.getMemberAsPatched : jinjaCompat ? op.getPythonMember : op.getMember;
  return ir.call(get, [owner, frame.expression(val)], node);
}

function lowerLoopField(frame: Frame, loop: Scope, field: LoopField): Expression {
  if (frame.scope !== loop || !frame.position) return lowerLoopField(frame.outer as Frame, loop, field);
  const [index, length, one] = [ir.local(frame.position.index), ir.local(frame.position.length), ir.literal(1)];
  const remaining = ir.binary("-", length, index);
  const fields: Record<LoopField, Expression> = {
    index: ir.binary("+", index, one),
    index0: index,
    revindex: remaining,
    revindex0: ir.binary("-", remaining, one),
    first: ir.binary("===", index, ir.literal(0)),
    last: ir.binary("===", remaining, one),
    length,
  };
  return fields[field];
}
