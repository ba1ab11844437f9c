import { commaList, type Grammar, requireFeature } from "./grammar.ts";
import { parseFiltersAndTests, parsePostfix } from "./postfix.ts";
import { parseNewName, parsePrimary } from "./primary.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Token } from "./tokens.ts";
import type { BinaryOperator, CompareOperator, Comparison, Expression, Name } from "./tree.ts";

/** Operators, by precedence climbing. */

const OR = 1;
const AND = 2;
const NOT = 3;
const COMPARE = 4;
const CONCAT = 6;

/** Unlike in Python, `**` groups from the left and binds less tightly than a sign. */
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  [
    ["or"],
    ["and"],
    [],
    ["==", "!=", "<", "<=", ">", ">=", "in"],
    ["+", "-"],
    ["~"],
    ["*", "/", "//", "%"],
    ["**"],
  ].flatMap((operators, index) => operators.map((operator): [string, number] => [operator, index + 1])),
);

export function parseExpression(grammar: Grammar, withConditional: boolean): Expression {
  const { stream, nesting } = grammar;
  const outer = nesting.enter();
  let node = grammar.mayHoldArrows && startsArrow(stream) ? parseArrow(grammar) : parseOperators(grammar, OR);
  while (withConditional && stream.skipIf("name", "if")) {
    const test = grammar.expression(false);
    const alternate = stream.skipIf("name", "else") ? grammar.expression() : null;
    node = { type: "Conditional", test, consequent: node, alternate, start: node.start, end: stream.previous.end };
    nesting.wrap();
  }
  nesting.leave(outer);
  return node;
}

function precedenceAt(stream: TokenStream): number {
  const { type, value } = stream.current;
  if (type !== "operator" && type !== "name") return 0;
  if (type === "name" && value === "not")
    return stream.look().type === "name" && stream.look().value === "in" ? COMPARE : 0;
  return PRECEDENCE.get(value) ?? 0;
}

function parseOperand(grammar: Grammar, lowest: number): Expression {
  const outer = grammar.nesting.enter();
  const operand = parseOperators(grammar, lowest);
  grammar.nesting.leave(outer);
  return operand;
}

/** An expression whose operators all have at least the precedence `lowest`. */
function parseOperators(grammar: Grammar, lowest: number): Expression {
  const { stream } = grammar;
  const { start } = stream.current;
  let left: Expression =
    lowest <= NOT && stream.skipIf("name", "not")
      ? { type: "Unary", operator: "not", operand: parseOperand(grammar, NOT), start, end: stream.previous.end }
      : parseFiltersAndTests(grammar, parseSigned(grammar));

  for (let level = precedenceAt(stream); level >= lowest; level = precedenceAt(stream)) {
    grammar.nesting.wrap();
    if (level === COMPARE) {
      left = { type: "Compare", first: left, rest: parseComparisons(grammar), start, end: stream.previous.end };
    } else if (level === CONCAT) {
      const parts: Expression[] = [left];
      while (stream.skipIf("operator", "~")) parts.push(parseOperand(grammar, CONCAT + 1));
      left = { type: "Concat", parts, start, end: stream.previous.end };
    } else {
      const operator = stream.next().value;
      const right = parseOperand(grammar, level + 1);
      const { end } = stream.previous;
      left =
        level <= AND
          ? { type: "Logical", operator: operator as "and" | "or", left, right, start, end }
          : { type: "Binary", operator: operator as BinaryOperator, left, right, start, end };
    }
  }
  return left;
}

function parseComparisons(grammar: Grammar): Comparison[] {
  const { stream } = grammar;
  const comparisons: Comparison[] = [];
  while (precedenceAt(stream) === COMPARE) {
    grammar.nesting.wrap();
    const negation = stream.skipIf("name", "not") ? "not " : "";
    const operator = (negation + stream.next().value) as CompareOperator;
    comparisons.push({ operator, operand: parseOperand(grammar, COMPARE + 1) });
  }
  return comparisons;
}

/** A sign binds more tightly than a filter: `-n|abs` is `(-n)|abs`. */
function parseSigned(grammar: Grammar): Expression {
  const { stream, nesting } = grammar;
  const { type, value: operator, start } = stream.current;
  if (type !== "operator" || (operator !== "-" && operator !== "+"))
    return parsePostfix(grammar, parsePrimary(grammar));
  stream.next();
  const outer = nesting.enter();
  const operand = parseSigned(grammar);
  nesting.leave(outer);
  return { type: "Unary", operator, operand, start, end: stream.previous.end };
}

function isOperator({ type, value }: Token, operator: string): boolean {
  return type === "operator" && value === operator;
}

function startsArrow(stream: TokenStream): boolean {
  if (stream.test("name")) return isOperator(stream.look(), "=>");
  if (!stream.test("operator", "(")) return false;
  let distance = 1;
  while (stream.look(distance).type === "name" || isOperator(stream.look(distance), ",")) distance++;
  return isOperator(stream.look(distance), ")") && isOperator(stream.look(distance + 1), "=>");
}

function parseArrow(grammar: Grammar): Expression {
  const { stream } = grammar;
  const { start } = stream.current;
  const seen = new Set<string>();
  const parseParam = (): Name => {
    const { start, end, value } = stream.current;
    if (seen.has(value)) stream.fail(`the parameter '${value}' is named twice`);
    seen.add(value);
    return { type: "Name", name: parseNewName(stream), start, end };
  };
  const params = stream.skipIf("operator", "(") ? commaList(stream, ")", parseParam) : [parseParam()];
  requireFeature(grammar, "arrows", "arrow functions");
  stream.next();
  return { type: "Arrow", params, body: grammar.expression(), start, end: stream.previous.end };
}
