import type { Span } from "../../../core/errors/source.ts";
import type { Grammar } from "./grammar.ts";
import { hasNextItem } from "./grammar.ts";
import { integerValue } from "./literals.ts";
import { parsePrimary } from "./primary.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Arguments, BuiltinCall, Expression, Keyword } from "./tree.ts";

/** What follows an operand: attributes, subscripts, calls, filters and tests. */

const NO_ARGUMENTS: Arguments = { positional: [], keywords: [], spread: null, spreadKeywords: null };

export function parsePostfix(grammar: Grammar, operand: Expression): Expression {
  const { stream } = grammar;
  let node = operand;
  for (; stream.current.type === "operator"; grammar.nesting.wrap()) {
    if (stream.skipIf("operator", ".")) node = parseDotted(stream, node);
    else if (stream.current.value === "(") node = parseCall(grammar, node);
    else if (stream.skipIf("operator", "[")) node = parseSubscript(grammar, node);
    else break;
  }
  return node;
}

export function parseFiltersAndTests(grammar: Grammar, operand: Expression): Expression {
  const { stream } = grammar;
  for (let node = operand; ; grammar.nesting.wrap()) {
    const { type, value } = stream.current;
    if (type === "operator" && value === "|") {
      stream.next();
      const filter = parseFilter(grammar);
      node = { type: "Filter", value: node, filter, start: node.start, end: filter.end };
    } else if (type === "name" && value === "is") {
      stream.next();
      const negated = stream.skipIf("name", "not");
      const test = parseTest(grammar);
      node = { type: "Test", value: node, test, negated, start: node.start, end: test.end };
    } else if (type === "operator" && value === "(") node = parseCall(grammar, node);
    else return node;
  }
}

function parseDotted(stream: TokenStream, object: Expression): Expression {
  const { value, start, end } = stream.current;
  if (stream.skipIf("name")) {
    return { type: "Attribute", object, name: value, nameSpan: { start, end }, start: object.start, end };
  }
  if (!stream.skipIf("integer")) {
    const gap = stream.previous.end;
    stream.reportUnexpected("a name or an index after '.'");
    return { type: "Attribute", object, name: "", nameSpan: { start: gap, end: gap }, start: object.start, end: gap };
  }
  return {
    type: "Item",
    object,
    key: { type: "Constant", value: integerValue(value), start, end },
    start: object.start,
    end,
  };
}

function parseSubscript(grammar: Grammar, object: Expression): Expression {
  const { stream } = grammar;
  const { start } = object;

  const from = parseBound(grammar);
  if (stream.skipIf("operator", ":")) {
    const to = parseBound(grammar);
    const step = stream.skipIf("operator", ":") ? parseBound(grammar) : null;
    return { type: "Slice", object, from, to, step, start, end: stream.expect("operator", "]").end };
  }
  const items = from ? [from] : [];
  while (stream.skipIf("operator", ",")) items.push(grammar.expression());
  const { end } = stream.expect("operator", "]");
  const key: Expression = from && items.length === 1 ? from : { type: "Tuple", items, start: object.end, end };
  return { type: "Item", object, key, start, end };
}

function parseBound(grammar: Grammar): Expression | null {
  const { type, value } = grammar.stream.current;
  return type === "operator" && (value === ":" || value === "]") ? null : grammar.expression();
}

function parseCall(grammar: Grammar, callee: Expression): Expression {
  const args = parseArguments(grammar);
  return { type: "Call", callee, args, start: callee.start, end: grammar.stream.previous.end };
}

function parseArguments(grammar: Grammar): Arguments {
  const { stream } = grammar;
  const opener = stream.expect("operator", "(");
  const positional: Expression[] = [];
  let keywords: Map<string, Keyword> | undefined;
  let spread: Expression | null = null;
  let spreadKeywords: Expression | null = null;

  for (let count = 0; hasNextItem(stream, ")", count); count++) {
    const { type, value: name, start } = stream.current;
    if (spreadKeywords) failOrder(stream, opener);
    if (type === "operator" && stream.skipIf("operator", "**")) spreadKeywords = grammar.expression();
    else if (type === "operator" && stream.skipIf("operator", "*"))
      spread = spread ? failOrder(stream, opener) : grammar.expression();
    else if (type === "name" && stream.look().value === "=" && stream.look().type === "operator") {
      if (keywords?.has(name)) stream.fail(`the keyword argument '${name}' is given twice`);
      stream.next();
      stream.next();
      keywords ??= new Map();
      keywords.set(name, { name, value: grammar.expression(), start, end: stream.previous.end });
    } else positional.push(spread || keywords ? failOrder(stream, opener) : grammar.expression());
  }
  return { positional, keywords: keywords ? [...keywords.values()] : NO_ARGUMENTS.keywords, spread, spreadKeywords };
}

function failOrder(stream: TokenStream, opener: Span): never {
  stream.fail("arguments must come in the order: positional, then keywords and one '*', then one '**'", opener);
}

function parseDottedName(stream: TokenStream): string {
  let name = stream.expect("name").value;
  while (stream.skipIf("operator", ".")) name += `.${stream.expect("name").value}`;
  return name;
}

/** One filter, from its name on. */
export function parseFilter(grammar: Grammar): BuiltinCall {
  const { stream } = grammar;
  const { start } = stream.current;
  const name = parseDottedName(stream);
  const args = stream.test("operator", "(") ? parseArguments(grammar) : NO_ARGUMENTS;
  return { name, args, start, end: stream.previous.end };
}

function parseTest(grammar: Grammar): BuiltinCall {
  const { stream } = grammar;
  const test = parseFilter(grammar);
  if (test.args !== NO_ARGUMENTS || !startsBareArgument(grammar)) return test;
  if (stream.test("name", "is")) stream.fail("tests cannot be chained; put the first in parentheses");
  const argument = parsePostfix(grammar, parsePrimary(grammar));
  return { ...test, args: { ...NO_ARGUMENTS, positional: [argument] }, end: stream.previous.end };
}

/** A test may take one argument without parentheses: `n is divisibleby 3`. */
function startsBareArgument({ stream, features }: Grammar): boolean {
  const { type, value } = stream.current;
  if (type === "operator") return value === "[" || value === "{";
  if (type !== "name") return type === "string" || type === "integer" || type === "float";
  if (value === "for" || (value === "if" && features.has("comprehensions"))) return false;
  return value !== "else" && value !== "or" && value !== "and";
}
