import * as ir from "../../../core/ir/build.ts";
import type { Cursor, Expression } from "../../../core/ir/nodes.ts";
import { isBlockSuper, type LoopField, loopFieldOf } from "../bind/special-names.ts";
import type * as tree from "../syntax/tree.ts";
import type { Frame } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

export function position(cursor: Cursor): Expression {
  return { kind: "loopField", cursor, field: "position", span: undefined };
}

function loopField(cursor: Cursor, field: LoopField): Expression {
  const [index, one] = [position(cursor), ir.literal(1)];
  const length: Expression = { kind: "loopField", cursor, field: "length", span: undefined };
  const fields: Record<LoopField, Expression> = {
    counter0: index,
    counter: ir.binary("+", index, one),
    revcounter: ir.binary("-", length, index),
    revcounter0: ir.binary("-", ir.binary("-", length, index), one),
    first: ir.binary("===", index, ir.literal(0)),
    last: { kind: "loopField", cursor, field: "isLast", span: undefined },
    length,
  };
  return fields[field];
}

/** The variable as it is written. */
function pathOf({ root, steps }: tree.Variable): Expression {
  return ir.literal([root, ...steps].map(({ name }) => name).join("."));
}

function knownLoopField(frame: Frame, node: tree.Variable): Expression | undefined {
  const field = loopFieldOf(node);
  const holder = field && frame.holderOf("forloop");
  return field && holder?.cursor && !holder.level.assigned.has("forloop") ? loopField(holder.cursor, field) : undefined;
}

/** Gives `undefined` where a step finds nothing. */
function lowerVariable(frame: Frame, node: tree.Variable): Expression {
  const { root, steps } = node;
  let value = knownLoopField(frame, node);
  let rest = steps.slice(1);
  if (!value) {
    value = frame.read(root.name, root);
    if (value.kind !== "literal") {
      value = ir.awaited(ir.call(op.called, [value, ir.literal(root.name), frame.context], root), root);
    }
    if (isBlockSuper(node)) value = ir.awaited(ir.call(op.blockSuper, [value, frame.context], node), node);
    else rest = [...steps];
  }
  return rest.reduce((owner, { name, end }) => {
    const span = { start: node.start, end };
    return ir.awaited(ir.call(op.read, [owner, ir.literal(name), frame.context], span), span);
  }, value);
}

function lowerOperand(frame: Frame, node: tree.Operand): Expression {
  if (node.type === "Variable") return lowerVariable(frame, node);
  if (node.type === "Number") {
    const isWholeFloat = node.isFloat && Number.isInteger(node.value);
    return isWholeFloat ? ir.call(op.float, [ir.literal(node.value)]) : ir.literal(node.value);
  }
  const text = ir.linked(op.linkLiteral, node.value);
  return node.isTranslated ? ir.call(op.translate, [text, ir.literal(null), frame.context], node) : text;
}

function applyFilters(frame: Frame, input: Expression, filters: readonly tree.FilterCall[]): Expression {
  return filters.reduce((value, filter) => {
    const { argument } = filter;
    let given = argument ? lowerOperand(frame, argument) : ir.literal(undefined);
    if (argument?.type === "Variable") given = ir.call(op.required, [given, pathOf(argument)], argument);
    const result = ir.apply(ir.linked(op.linkFilter, filter.id), [value, given, frame.context], filter);
    return ir.awaited(result, filter);
  }, input);
}

/** The value where a missing variable is None, as in `if` and `for`. */
export function lowerOrNone(frame: Frame, { operand, filters }: tree.Expression): Expression {
  const value = lowerOperand(frame, operand);
  const mayBeMissing = operand.type === "Variable" && value.kind !== "literal" && !isLoopField(frame, operand);
  return applyFilters(frame, mayBeMissing ? ir.call(op.orNone, [value]) : value, filters);
}

function isLoopField(frame: Frame, node: tree.Variable): boolean {
  return node.steps.length === 1 && knownLoopField(frame, node) !== undefined;
}

/** The value where a missing variable is `stringIfInvalid`. `prepare` comes between the operand and the filters. */
export function lowerValue(
  frame: Frame,
  { operand, filters }: tree.Expression,
  prepare = (value: Expression): Expression => value,
): Expression {
  const value = prepare(lowerOperand(frame, operand));
  if (operand.type !== "Variable" || isLoopField(frame, operand)) return applyFilters(frame, value, filters);
  const orInvalid = (found: Expression): Expression => ir.call(op.orInvalid, [found, pathOf(operand), frame.context]);
  if (filters.length === 0) return orInvalid(value);
  const input = ir.assign(frame.scratch, ir.call(op.orBlank, [value, frame.context]));
  const filtered = applyFilters(frame, ir.local(frame.scratch), filters);
  return ir.choice(ir.isUnset(input), orInvalid(ir.literal(undefined)), filtered);
}

/** The value where a missing variable stays missing, whatever its filters would make of it, unless one is `default`. */
export function lowerOrMissing(frame: Frame, node: tree.Expression): Expression {
  const { operand, filters } = node;
  if (filters.length === 0 || filters.some(({ id }) => id === "default")) return lowerValue(frame, node);
  const input = ir.assign(frame.scratch, lowerOperand(frame, operand));
  return ir.choice(ir.isUnset(input), ir.literal(undefined), applyFilters(frame, ir.local(frame.scratch), filters));
}

export function lowerValues(frame: Frame, nodes: readonly tree.Expression[]): Expression[] {
  return nodes.map((node) => lowerValue(frame, node));
}

/** The text of a string literal that has no filters. */
export function constantText({ operand, filters }: tree.Expression): string | undefined {
  return operand.type === "String" && !operand.isTranslated && filters.length === 0 ? operand.value : undefined;
}

/** The text that `{{ node }}` writes. */
export function lowerOutput(frame: Frame, node: tree.Expression): Expression {
  const text = constantText(node);
  return text === undefined ? ir.call(op.print, [lowerValue(frame, node), frame.context], node) : ir.literal(text);
}
