import { ParseError, type RegexParts, type Token, type TokenType } from "./lexer.ts";
import { TokenReader } from "./token-reader.ts";
import type { AnyNode, Dict, InfixName, Name, NodeList, Pair } from "./tree.ts";

const COMPARISONS: ReadonlySet<string> = /* @__PURE__ */ new Set(["==", "===", "!=", "!==", "<", ">", "<=", ">="]);

/** Each arithmetic operator has a level of its own. This shapes the tree; lower/operators.ts says what it means. */
const ARITHMETIC: ReadonlyMap<string, readonly [level: number, kind: InfixName]> = /* @__PURE__ */ new Map([
  ["~", [1, "Concat"]],
  ["+", [2, "Add"]],
  ["-", [3, "Sub"]],
  ["*", [4, "Mul"]],
  ["/", [5, "Div"]],
  ["//", [6, "FloorDiv"]],
  ["%", [7, "Mod"]],
  ["**", [8, "Pow"]],
]);

export class ExpressionParser extends TokenReader {
  /**
   * Whether `a[1:2]` is allowed.
   * @internal
   */
  hasSlices = false;

  parseExpression(): AnyNode {
    return this.parseInlineIf();
  }

  parseInlineIf(): AnyNode {
    const body = this.parseOr();
    if (!this.skipSymbol("if")) return body;
    const test = this.parseOr();
    return this.node("InlineIf", body, test, body, this.skipSymbol("else") ? this.parseOr() : null);
  }

  parseOr(): AnyNode {
    let left = this.parseAnd();
    while (this.skipSymbol("or")) left = this.node("Or", left, left, this.parseAnd());
    return left;
  }

  parseAnd(): AnyNode {
    let left = this.parseNot();
    while (this.skipSymbol("and")) left = this.node("And", left, left, this.parseNot());
    return left;
  }

  parseNot(): AnyNode {
    const token = this.peekToken() as Token;
    return this.skipSymbol("not") ? this.node("Not", token, this.parseNot()) : this.parseIn();
  }

  parseIn(): AnyNode {
    let left = this.parseIs();
    for (;;) {
      const isNegated = this.skipSymbol("not");
      if (!this.skipSymbol("in")) {
        if (isNegated) throw this.expected("'in' after 'not'");
        return left;
      }
      left = this.node("In", left, left, this.parseIs());
      if (isNegated) left = this.node("Not", left, left);
    }
  }

  parseIs(): AnyNode {
    const left = this.parseCompare();
    if (!this.skipSymbol("is")) return left;
    const isNegated = this.skipSymbol("not");
    const test = this.node("Is", left, left, this.parseCompare());
    return isNegated ? this.node("Not", left, test) : test;
  }

  parseCompare(): AnyNode {
    const first = this.parseConcat();
    const operands: AnyNode[] = [];
    for (let token = this.peekToken(); token?.type === "operator" && COMPARISONS.has(token.value); ) {
      this.nextToken();
      operands.push(this.node("CompareOperand", token, this.parseConcat(), token.value));
      token = this.peekToken();
    }
    return operands[0] ? startingAt(first, this.node("Compare", operands[0], first, operands)) : first;
  }

  parseConcat(): AnyNode {
    return this.#arithmetic(1);
  }

  parseAdd(): AnyNode {
    return this.#arithmetic(2);
  }

  parseSub(): AnyNode {
    return this.#arithmetic(3);
  }

  parseMul(): AnyNode {
    return this.#arithmetic(4);
  }

  parseDiv(): AnyNode {
    return this.#arithmetic(5);
  }

  parseFloorDiv(): AnyNode {
    return this.#arithmetic(6);
  }

  parseMod(): AnyNode {
    return this.#arithmetic(7);
  }

  parsePow(): AnyNode {
    return this.#arithmetic(8);
  }

  #arithmetic(lowest: number): AnyNode {
    let left = this.parseUnary();
    for (;;) {
      const token = this.peekToken();
      const operator = token?.type === "operator" || token?.type === "tilde" ? ARITHMETIC.get(token.value) : undefined;
      if (!operator || operator[0] < lowest) return left;
      this.nextToken();
      left = this.node(operator[1], left, left, this.#arithmetic(operator[0] + 1));
    }
  }

  parseUnary(noFilters = false): AnyNode {
    const token = this.peekToken() as Token;
    let node: AnyNode;
    if (this.skipValue("operator", "-")) node = this.node("Neg", token, this.parseUnary(true));
    else if (this.skipValue("operator", "+")) node = this.node("Pos", token, this.parseUnary(true));
    else node = this.parsePrimary();
    return noFilters ? node : this.parseFilter(node);
  }

  parseFilter(value: AnyNode): AnyNode {
    let node = value;
    while (this.skip("pipe"))
      node = startingAt(
        node,
        this.filter(() => node),
      );
    return node;
  }

  /**
   * A filter's name and arguments. `value` is asked for after them, where a `filter` tag has it.
   * @internal
   */
  protected filter(value: () => AnyNode): AnyNode {
    const name = this.parseFilterName();
    const args = this.node<NodeList>("NodeList", name, this.parseFilterArgs());
    args.children.unshift(value());
    return this.node("Filter", name, name, args);
  }

  parseFilterName(): Name {
    const name = this.name("the name of a filter");
    while (this.skipValue("operator", ".")) name.value += `.${this.name("the name of a filter").value}`;
    name.end = Math.max(name.start, this.end);
    return name;
  }

  parseFilterArgs(): AnyNode[] {
    return this.parseSignature(true)?.children ?? [];
  }

  /**
   * A parser that recovers gives an empty name for a missing one.
   * @internal
   */
  protected name(what: string): Name {
    const token = this.peekToken() as Token;
    if (this.skip("symbol")) return this.node("Symbol", token, token.value);
    this.report(this.expected(what));
    return this.node("Symbol", this.#gap(), "");
  }

  /** Stands for a token that is missing. */
  #gap(): Token {
    const { lineno, colno } = this.peekToken() ?? this.tokens;
    return { type: "none", value: "", lineno, colno, start: this.end, end: this.end };
  }

  parsePrimary(noPostfix = false): AnyNode {
    const node = this.#atom();
    return noPostfix ? node : this.parsePostfix(node);
  }

  #atom(): AnyNode {
    const token = this.peekToken();
    switch (token?.type) {
      case "symbol":
        return this.name("a name");
      case "string":
        return this.#literal(token, token.value);
      case "int":
      case "float":
        return this.#literal(token, Number(token.value));
      case "boolean":
        return this.#literal(token, token.value === "true");
      case "none":
        return this.#literal(token, null);
      case "regex":
        return this.#literal(token, regexOf(token));
      case "left-paren":
      case "left-bracket":
      case "left-curly":
        return this.parseAggregate() as AnyNode;
      default:
        this.report(
          token
            ? new ParseError("unexpected-token", `unexpected token: ${token.value}`, token)
            : this.expected("expression"),
        );
        return this.node("Literal", this.#gap(), null);
    }
  }

  #literal(token: Token, value: unknown): AnyNode {
    this.nextToken();
    return this.node("Literal", token, value);
  }

  parseAggregate(): AnyNode | null {
    const token = this.peekToken() as Token;
    const expression = (): AnyNode => this.parseExpression();
    if (this.skip("left-bracket")) return this.node("Array", token, this.#items("right-bracket", expression));
    if (this.skip("left-curly"))
      return this.node(
        "Dict",
        token,
        this.#items("right-curly", () => this.#entry()),
      );
    if (!this.skip("left-paren")) return null;
    if (this.peekToken()?.type === "right-paren") this.report(this.expected("expression"));
    return this.node("Group", token, this.#items("right-paren", expression));
  }

  #entry(): AnyNode {
    const key = this.parsePrimary();
    if (key.typename !== "Symbol" && !(key.typename === "Literal" && typeof key.value === "string")) {
      this.report(new ParseError("invalid-key", "a dict's key must be a string or a name", key));
    }
    if (!this.skip("colon")) throw this.expected("colon after dict key");
    return this.node("Pair", key, key, this.parseExpression());
  }

  /** Items with commas between, up to `closer`. It is taken too, unless it ends the tag. */
  #items(closer: TokenType, item: () => AnyNode): AnyNode[] {
    const items: AnyNode[] = [];
    while (this.peekToken()?.type !== closer) {
      if (items.length > 0 && !this.skip("comma")) {
        this.report(this.expected("comma after expression"));
        return items;
      }
      items.push(item());
    }
    if (closer !== "block-end") this.nextToken();
    return items;
  }

  parsePostfix(target: AnyNode): AnyNode {
    for (let node = target; ; ) {
      const token = this.peekToken() as Token;
      if (token?.type === "left-paren") node = this.node("FunCall", token, node, this.parseSignature());
      else if (this.skip("left-bracket")) node = this.node("LookupVal", token, node, this.#subscript(token));
      else if (this.skipValue("operator", ".")) {
        const name = this.name("name as lookup value");
        node = this.node("LookupVal", token, node, this.node("Literal", name, name.value));
      } else return node;
      node.start = target.start;
    }
  }

  /** A slice is a `Pair` of no key and the list of its bounds. */
  #subscript(bracket: Token): AnyNode {
    const bounds: AnyNode[] = [];
    do {
      const next = this.peekToken()?.type;
      const isOmitted = this.hasSlices && (next === "colon" || (next === "right-bracket" && bounds.length > 0));
      bounds.push(isOmitted ? this.node("Literal", bracket, null) : this.parseExpression());
    } while (this.hasSlices && bounds.length < 3 && this.skip("colon"));
    if (!this.skip("right-bracket")) this.report(this.expected("]"));
    return bounds.length > 1
      ? this.node("Pair", bracket, null, this.node("Array", bracket, bounds))
      : (bounds[0] as AnyNode);
  }

  /** Arguments in parentheses, or with `noParens` up to the end of the tag. Those with names come last, as one node. */
  parseSignature(tolerant?: boolean | null, noParens?: boolean | null): NodeList | null {
    const token = this.peekToken() ?? this.#gap();
    if (!noParens && !this.skip("left-paren")) {
      if (tolerant) return null;
      throw this.expected("arguments");
    }
    const all = this.#items(noParens ? "block-end" : "right-paren", () => {
      const value = this.parseExpression();
      return this.skipValue("operator", "=") ? this.node("Pair", value, value, this.parseExpression()) : value;
    });
    const keywords = all.filter((arg): arg is Pair => arg.typename === "Pair");
    if (keywords.length === 0) return this.node<NodeList>("NodeList", token, all);
    const positional = all.filter((arg) => arg.typename !== "Pair");
    return this.node<NodeList>("NodeList", token, [...positional, this.node<Dict>("KeywordArgs", token, keywords)]);
  }
}

function startingAt(first: AnyNode, node: AnyNode): AnyNode {
  node.start = first.start;
  return node;
}

function regexOf(token: Token): RegExp {
  const { body, flags } = token.value as unknown as RegexParts;
  try {
    return new RegExp(body, flags);
  } catch (error) {
    throw new ParseError("invalid-regex", (error as Error).message, token);
  }
}
