import { commaList, type Grammar, requireFeature } from "./grammar.ts";
import { floatValue, integerValue } from "./literals.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Clause, Expression, Pair, Target } from "./tree.ts";

/** Literals, names, tuples and targets: the expressions that hold no operator of their own. */

const CONSTANTS: ReadonlyMap<string, boolean | null> = new Map([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);

export function parsePrimary(grammar: Grammar): Expression {
  const { stream } = grammar;
  const { type, value, start, end } = stream.current;
  if (type === "name") {
    stream.next();
    const constant = CONSTANTS.get(value);
    return constant === undefined
      ? { type: "Name", name: value, start, end }
      : { type: "Constant", value: constant, start, end };
  }
  if (type === "string") {
    let text = "";
    while (stream.test("string")) text += stream.next().value;
    return { type: "Constant", value: text, start, end: stream.previous.end };
  }
  if (stream.skipIf("integer")) return { type: "Constant", value: integerValue(value), start, end };
  if (stream.skipIf("float")) return { type: "Float", value: floatValue(value), start, end };
  if (stream.skipIf("operator", "(")) return parseParenthesized(grammar, start);
  if (stream.skipIf("operator", "[")) return parseList(grammar, start);
  if (stream.skipIf("operator", "{")) return parseDict(grammar, start);
  stream.reportUnexpected("an expression");
  return { type: "Name", name: "", start, end: start };
}

function parseParenthesized(grammar: Grammar, start: number): Expression {
  const { stream } = grammar;
  if (stream.skipIf("operator", ")")) return { type: "Tuple", items: [], start, end: stream.previous.end };
  const inner = parseTuple(stream, () => grammar.expression());
  const { end } = stream.expect("operator", ")");
  return inner.type === "Tuple" ? { ...inner, start, end } : inner;
}

/** One item, or a tuple of several separated by commas. */
export function parseTuple(stream: TokenStream, item: () => Expression, first = item()): Expression {
  if (!stream.test("operator", ",")) return first;
  const items = [first];
  while (stream.skipIf("operator", ",") && !endsTuple(stream)) items.push(item());
  return { type: "Tuple", items, start: first.start, end: stream.previous.end };
}

function endsTuple(stream: TokenStream): boolean {
  return stream.test("variable_end") || stream.test("block_end") || stream.test("operator", ")");
}

function parseList(grammar: Grammar, start: number): Expression {
  const { stream } = grammar;
  const items = stream.test("operator", "]") ? [] : [grammar.expression()];
  if (items[0] && stream.test("name", "for")) return parseComprehension(grammar, null, items[0], "]", start);
  commaList(stream, "]", () => grammar.expression(), items);
  return { type: "List", items, start, end: stream.previous.end };
}

function parseDict(grammar: Grammar, start: number): Expression {
  const { stream } = grammar;
  const parsePair = (): Pair => {
    const key = grammar.expression();
    stream.expect("operator", ":");
    return { key, value: grammar.expression() };
  };
  const pairs = stream.test("operator", "}") ? [] : [parsePair()];
  if (pairs[0] && stream.test("name", "for"))
    return parseComprehension(grammar, pairs[0].key, pairs[0].value, "}", start);
  commaList(stream, "}", parsePair, pairs);
  return { type: "Dict", pairs, start, end: stream.previous.end };
}

function parseComprehension(
  grammar: Grammar,
  key: Expression | null,
  value: Expression,
  closer: string,
  start: number,
): Expression {
  requireFeature(grammar, "comprehensions", "comprehensions");
  const { stream } = grammar;
  const clauses: Clause[] = [];
  while (stream.skipIf("name", "for")) {
    grammar.nesting.wrap();
    const target = parseTarget(grammar, false);
    stream.expect("name", "in");
    const iterable = grammar.expression(false);
    const conditions: Expression[] = [];
    while (stream.skipIf("name", "if")) conditions.push(grammar.expression(false));
    clauses.push({ target, iterable, conditions });
  }
  return { type: "Comprehension", key, value, clauses, start, end: stream.expect("operator", closer).end };
}

/** A name or a tuple of targets; in `set`, also `namespace.attribute`. */
export function parseTarget(grammar: Grammar, allowNamespace: boolean): Target {
  const { stream } = grammar;
  const parseItem = (): Expression => {
    const object = parsePrimary(grammar);
    if (!allowNamespace || object.type !== "Name" || !stream.skipIf("operator", ".")) return object;
    const { value: name, end } = stream.expect("name");
    return { type: "Attribute", object, name, start: object.start, end };
  };
  const toTarget = (node: Expression): Target => {
    const { start, end } = node;
    if (node.type === "Name") return { type: "NameTarget", name: node.name, start, end };
    if (node.type === "Tuple") return { type: "TupleTarget", items: node.items.map(toTarget), start, end };
    if (allowNamespace && node.type === "Attribute" && node.object.type === "Name") {
      return { type: "NamespaceTarget", namespace: node.object, name: node.name, start, end };
    }
    return stream.fail("only a name or a tuple of names can be assigned to", node);
  };
  return toTarget(parseTuple(stream, parseItem));
}

/** A name that is about to be bound. */
export function parseNewName(stream: TokenStream): string {
  if (stream.test("name") && CONSTANTS.has(stream.current.value)) stream.fail("a constant cannot be assigned to");
  return stream.expect("name").value;
}
