import type { Span } from "../../../core/errors/source.ts";
import {
  apply,
  assign,
  awaited,
  CONTEXT,
  call,
  choice,
  element,
  list,
  literal,
  local,
  not,
  sequence,
} from "../../../core/ir/build.ts";
import type * as ir from "../../../core/ir/nodes.ts";
import { typeOf } from "../../../core/ir/types.ts";
import { isPythonMemberName } from "../../../python/methods/names.ts";
import { attributeName, isLoopField } from "../bind/loop-fields.ts";
import { isFieldName } from "../runtime/reads.ts";
import type {
  Attribute,
  BinaryOperator,
  Compare,
  CompareOperator,
  Concat,
  Conditional,
  Expression,
  Item,
} from "../syntax/tree.ts";
import { lowerCall, lowerFilter, lowerTest } from "./calls.ts";
import type { Frame } from "./frame.ts";
import { lowerArrow, lowerComprehension } from "./functions.ts";
import { loopField } from "./loops.ts";
import type { OperationName } from "./operations.ts";
import { link, lowerRead, OPERATIONS, operation, READ_NAMESPACE, textOf, truthOf } from "./operations.ts";
import { lowerPipeline } from "./pipelines.ts";

const ARITHMETIC: Readonly<Record<BinaryOperator, OperationName>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "//": "floorDivide",
  "%": "modulo",
  "**": "power",
};

const COMPARISONS: Readonly<Record<CompareOperator, OperationName>> = {
  "==": "equals",
  "!=": "equals",
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  in: "isIn",
  "not in": "isIn",
};

export function lowerExpression(frame: Frame, node: Expression): ir.Expression {
  const lower = (part: Expression | null): ir.Expression => (part ? frame.expression(part) : literal(null));
  switch (node.type) {
    case "Constant":
      return literal(node.value);
    case "Float":
      return Number.isInteger(node.value) ? operation("float", [literal(node.value)]) : literal(node.value);
    case "Name":
      return frame.read(node);
    case "List":
      return list(node.items.map(lower));
    case "Tuple":
      return operation("tuple", [list(node.items.map(lower))]);
    case "Dict":
      return operation("makeDict", [list(node.pairs.flatMap(({ key, value }) => [lower(key), lower(value)]))], node);
    case "Attribute":
    case "Item":
      return lowerAccess(frame, node);
    case "Slice":
      return operation("slice", [node.object, node.from, node.to, node.step].map(lower), node);
    case "Call":
      return lowerCall(frame, node);
    case "Filter":
      return lowerPipeline(frame, node) ?? lowerFilter(frame, lower(node.value), node.filter);
    case "Test":
      return lowerTest(frame, node);
    case "Unary":
      if (node.operator === "not") return not(truthOf(lower(node.operand), node.operand));
      return lowerSign(frame, node.operator, lower(node.operand), node);
    case "Binary": {
      const operands = [lower(node.left), lower(node.right)];
      if (frame.options.isGuarded) return guardedOperator(node.operator, operands, node);
      return operation(ARITHMETIC[node.operator], operands, node);
    }
    case "Logical":
      return {
        kind: "logical",
        operator: node.operator,
        left: lower(node.left),
        right: lower(node.right),
        truth: OPERATIONS.isTruthy,
        span: node.left,
      };
    case "Concat":
      return lowerConcat(frame, node);
    case "Compare":
      return lowerCompare(frame, node);
    case "Conditional":
      return lowerConditional(frame, node);
    case "Arrow":
      return lowerArrow(frame, node);
    case "Comprehension":
      return lowerComprehension(frame, node);
    case "ExtensionMember":
      return operation("extensionMember", [CONTEXT, literal(node.extension), literal(node.name)], node);
    case "ContextReference":
      return operation("contextView", [operation("withLocals", frame.handOver())]);
    case "MarkSafe":
      return operation("markupIfEscaping", [CONTEXT, lower(node.value)], node);
  }
}

function lowerAccess(frame: Frame, node: Attribute | Item): ir.Expression {
  const name = attributeName(node);
  const cursor = frame.scope.cursorOf(node.object);
  if (cursor && isLoopField(name)) return loopField(cursor, name, node);
  const object = frame.expression(node.object);
  if (name === undefined)
    return awaited(operation("getItem", [object, frame.expression((node as Item).key)], node), node);
  if (frame.options.methodsFirst && node.type === "Attribute" && isPythonMemberName(name)) {
    return awaited(operation("getMemberFirst", [object, literal(name)], node), node);
  }
  const isNamespace = node.object.type === "Name" && frame.lowering.symbols.namespaces.has(node.object.name);
  if (isNamespace && isFieldName(name) && !frame.options.isGuarded) {
    return awaited(call(READ_NAMESPACE, [object, literal(name)], node), node);
  }
  return awaited(lowerRead(object, name, node, frame.options.isGuarded), node);
}

/** A sandbox sees every operator, to intercept it or to charge for it. */
function guardedOperator(symbol: string, operands: readonly ir.Expression[], span: Span): ir.Expression {
  return awaited(apply(link("linkOperator", symbol, operands.length), [CONTEXT, ...operands], span), span);
}

function lowerSign(frame: Frame, sign: "+" | "-", operand: ir.Expression, span: Span): ir.Expression {
  if (frame.options.isGuarded) return guardedOperator(sign, [operand], span);
  if (sign === "-" && operand.kind === "literal" && typeof operand.value === "number")
    return literal(0 - operand.value);
  return operation(sign === "-" ? "negate" : "positive", [operand], span);
}

function lowerConcat(frame: Frame, node: Concat): ir.Expression {
  const parts = node.parts.map((part) => frame.expression(part));
  const plain = (values: readonly ir.Expression[]): ir.Expression => ({
    kind: "join",
    parts: values.map((value, index) => textOf(value, node.parts[index] ?? node)),
  });
  let joined: ir.Expression;
  if (frame.escaping === false || parts.every((part) => typeOf(part) !== "unknown")) joined = plain(parts);
  else if (frame.escaping === true) joined = operation("concatMarkup", [list(parts)], node);
  else {
    const held = frame.temporary();
    const elements = parts.map((_, index) => element(local(held), index));
    const marked = operation("concatMarkup", [local(held)], node);
    joined = sequence([assign(held, list(parts)), frame.byEscaping(marked, plain(elements))]);
  }
  return frame.options.isGuarded ? guardedOperator("~", [joined], node) : joined;
}

/** `equals` leaves two strings to JavaScript, and only a constant bounds how long that takes. */
function isLongComparison(frame: Frame, operator: CompareOperator, operands: readonly ir.Expression[]): boolean {
  return (
    frame.options.isGuarded && COMPARISONS[operator] === "equals" && operands.every(({ kind }) => kind !== "literal")
  );
}

/** In `a < b < c`, `b` is evaluated once, and `c` only if it is needed. */
function lowerCompare(frame: Frame, node: Compare): ir.Expression {
  let left = frame.expression(node.first);
  const links = node.rest.map(({ operator, operand }, index) => {
    const isMembership = COMPARISONS[operator] === "isIn";
    let right = frame.expression(operand);
    if (isMembership && right.kind !== "list") right = awaited(operation("prefetch", [right], operand), operand);
    const kept = index < node.rest.length - 1 ? frame.temporary() : undefined;
    const operands = [left, kept ? assign(kept, right) : right];
    const holds = isLongComparison(frame, operator, operands)
      ? guardedOperator("==", operands, node)
      : operation(COMPARISONS[operator], operands, node);
    if (kept) left = local(kept);
    return operator === "!=" || operator === "not in" ? not(holds) : holds;
  });
  return links.reduceRight((rest, link) => choice(link, rest, literal(false)));
}

function lowerConditional(frame: Frame, node: Conditional): ir.Expression {
  const test = truthOf(frame.expression(node.test), node.test);
  const consequent = frame.expression(node.consequent);
  if (node.alternate) return choice(test, consequent, frame.expression(node.alternate));
  return choice(test, consequent, operation("missingElse", []));
}
