import type { Span } from "../../../core/errors/source.ts";
import * as ir from "../../../core/ir/build.ts";
import type { BinaryOperator, Expression } from "../../../core/ir/nodes.ts";
import type { AnyNode } from "../syntax/tree.ts";
import { lowerTest } from "./calls.ts";
import { lowerComparable } from "./classes.ts";
import type { Frame } from "./frame.ts";
import { OPERATIONS as op } from "./operations.ts";

/**
 * Nunjucks writes operators into JavaScript without brackets, so JavaScript's precedence decides, and not its own
 * tree: `not a == b` is `(not a) == b`. So the tree is flattened here, and grouped again.
 */

type Infix = Exclude<BinaryOperator, "**"> | "and" | "or";
type Prefix = "Not" | "Neg" | "Pos";
type Piece = Expression | { readonly kind: "operator"; readonly symbol: Infix | Prefix; readonly span: Span };

const SYMBOLS = { Or: "or", And: "and", Add: "+", Sub: "-", Mul: "*", Div: "/", Mod: "%" } as const;

const PRECEDENCE: Readonly<Record<Infix, number>> = {
  or: 1,
  and: 2,
  "==": 3,
  "!=": 3,
  "===": 3,
  "!==": 3,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
};

class Pieces {
  readonly #frame: Frame;
  readonly #pieces: Piece[] = [];
  #next = 0;

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  operator(symbol: Infix | Prefix, span: Span): this {
    this.#pieces.push({ kind: "operator", symbol, span });
    return this;
  }

  operand(value: Expression): this {
    this.#pieces.push(value);
    return this;
  }

  add(node: AnyNode, isCompared = false): this {
    switch (node.typename) {
      case "Or":
      case "And":
      case "Add":
      case "Sub":
      case "Mul":
      case "Div":
      case "Mod":
        return this.add(node.left).operator(SYMBOLS[node.typename], node).add(node.right);
      case "Concat":
        return this.add(node.left).operator("+", node).operand(ir.literal("")).operator("+", node).add(node.right);
      case "Not":
      case "Neg":
      case "Pos":
        return this.operator(node.typename, node).add(node.target);
      case "Compare":
        this.add(node.expr, true);
        for (const { type, expr } of node.ops) this.operator(type as Infix, node).add(expr, true);
        return this;
      case "Is":
        return this.operand(lowerTest(this.#frame, node)).operator("===", node).operand(ir.literal(true));
      case "FloorDiv": {
        const quotient = new Pieces(this.#frame).add(node.left).operator("/", node).add(node.right);
        return this.operand(ir.call(op.floor, [quotient.group()], node));
      }
      default:
        return this.operand(isCompared ? lowerComparable(this.#frame, node) : this.#frame.expression(node));
    }
  }

  group(lowest = 1): Expression {
    let left = this.#unary();
    for (let piece = this.#pieces[this.#next]; piece?.kind === "operator"; piece = this.#pieces[this.#next]) {
      const { span } = piece;
      const operator = piece.symbol as Infix;
      if (PRECEDENCE[operator] < lowest) break;
      this.#next++;
      const right = this.group(PRECEDENCE[operator] + 1);
      if (operator === "and" || operator === "or")
        left = { kind: "logical", operator, left, right, truth: undefined, span };
      else left = ir.binary(operator, left, right, span);
    }
    return left;
  }

  #unary(): Expression {
    const piece = this.#pieces[this.#next++] as Piece;
    if (piece.kind !== "operator") return piece;
    if (piece.symbol === "Not") return ir.not(this.#unary());
    return ir.call(piece.symbol === "Neg" ? op.negate : op.toNumber, [this.#unary()], piece.span);
  }
}

export function lowerOperators(frame: Frame, node: AnyNode): Expression {
  return new Pieces(frame).add(node).group();
}
