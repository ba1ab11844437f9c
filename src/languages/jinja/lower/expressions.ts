import type { Span } from "../../../errors/source.ts";
import type { OperationName, Value } from "../../../ir/nodes.ts";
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
import {
  apply,
  assign,
  awaited,
  CONTEXT,
  choice,
  linked,
  list,
  literal,
  local,
  not,
  operation,
  sequence,
  textOf,
  truthOf,
  typeOf,
} from "./build.ts";
import { lowerCall, lowerFilter, lowerTest } from "./calls.ts";
import type { Frame } from "./frame.ts";
import { lowerArrow, lowerComprehension } from "./functions.ts";
import { loopField } from "./loops.ts";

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

const MISSING_ELSE: Value = { kind: "operation", name: "missingElse", args: [], span: undefined };

export function lowerExpression(frame: Frame, node: Expression): Value {
  const lower = (part: Expression | null): Value => (part ? frame.expression(part) : literal(null));
  switch (node.type) {
    case "Constant":
      return literal(node.value);
    case "Float":
      return Number.isInteger(node.value) ? operation("float", [literal(node.value)]) : literal(node.value);
    case "Name":
      return frame.scope.read(node.name, node);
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
      return lowerFilter(frame, lower(node.value), node.filter);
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
      return operation("contextView", [operation("withLocals", [CONTEXT, ...frame.locals()])]);
    case "MarkSafe":
      return operation("markupIfEscaping", [CONTEXT, lower(node.value)], node);
  }
}

function lowerAccess(frame: Frame, node: Attribute | Item): Value {
  // `a["b"]` and `a.b` mean the same, and a name that is known gets a place of its own in generated code.
  const name = node.type === "Attribute" ? node.name : node.key.type === "Constant" ? node.key.value : undefined;
  const field = typeof name === "string" ? loopField(frame, node.object, name, node) : undefined;
  if (field) return field;
  const object = frame.expression(node.object);
  if (typeof name === "string") return awaited({ kind: "read", object, name, isQuiet: false, span: node }, node);
  return awaited(operation("getItem", [object, frame.expression((node as Item).key)], node), node);
}

/** A sandbox sees every operator, to intercept it or to charge for it. */
function guardedOperator(symbol: string, operands: readonly Value[], span: Span): Value {
  return awaited(apply(linked("linkOperator", symbol, operands.length), [CONTEXT, ...operands], span), span);
}

function lowerSign(frame: Frame, sign: "+" | "-", operand: Value, span: Span): Value {
  if (frame.options.isGuarded) return guardedOperator(sign, [operand], span);
  if (sign === "-" && operand.kind === "literal" && typeof operand.value === "number")
    return literal(0 - operand.value);
  return operation(sign === "-" ? "negate" : "positive", [operand], span);
}

function lowerConcat(frame: Frame, node: Concat): Value {
  const parts = node.parts.map((part) => frame.expression(part));
  const plain = (values: readonly Value[]): Value => ({
    kind: "join",
    parts: values.map((value, index) => textOf(value, node.parts[index] ?? node)),
  });
  let joined: Value;
  if (frame.escaping === false || parts.every((part) => typeOf(part) !== "unknown")) joined = plain(parts);
  else if (frame.escaping === true) joined = operation("concatMarkup", [list(parts)], node);
  else {
    const held = frame.scope.temporary();
    const elements = parts.map((_, index): Value => ({ kind: "element", list: local(held), index }));
    const marked = operation("concatMarkup", [local(held)], node);
    joined = sequence([assign(held, list(parts)), frame.byEscaping(marked, plain(elements))]);
  }
  return frame.options.isGuarded ? guardedOperator("~", [joined], node) : joined;
}

/** `equals` leaves two strings to JavaScript, and only a constant bounds how long that takes. */
function isLongComparison(frame: Frame, operator: CompareOperator, operands: readonly Value[]): boolean {
  return (
    frame.options.isGuarded && COMPARISONS[operator] === "equals" && operands.every(({ kind }) => kind !== "literal")
  );
}

/** In `a < b < c`, `b` is evaluated once, and `c` only if it is needed. */
function lowerCompare(frame: Frame, node: Compare): Value {
  let left = frame.expression(node.first);
  const links = node.rest.map(({ operator, operand }, index) => {
    const isMembership = COMPARISONS[operator] === "isIn";
    let right = frame.expression(operand);
    if (isMembership && right.kind !== "list") right = awaited(operation("prefetch", [right], operand), operand);
    const kept = index < node.rest.length - 1 ? frame.scope.temporary() : undefined;
    const operands = [left, kept ? assign(kept, right) : right];
    const holds = isLongComparison(frame, operator, operands)
      ? guardedOperator("==", operands, node)
      : operation(COMPARISONS[operator], operands, node);
    if (kept) left = local(kept);
    return operator === "!=" || operator === "not in" ? not(holds) : holds;
  });
  return links.reduceRight((rest, link) => choice(link, rest, literal(false)));
}

function lowerConditional(frame: Frame, node: Conditional): Value {
  const test = truthOf(frame.expression(node.test), node.test);
  const consequent = frame.expression(node.consequent);
  if (node.alternate) return choice(test, consequent, frame.expression(node.alternate));
  return choice(test, consequent, MISSING_ELSE);
}
