import { checkDepth } from "../filters/arguments.ts";
import { refuseQuery, type Token, tokenize } from "./tokens.ts";
import type { Comparator, Query, Spread, Subscript } from "./tree.ts";

const CURRENT: Query = { type: "Current" };

/** How tightly each kind of operator binds. What binds more loosely than `projection` ends one. */
const POWER = {
  pipe: 1,
  or: 2,
  and: 3,
  comparison: 4,
  flatten: 5,
  projection: 6,
  filter: 7,
  dot: 8,
  not: 9,
  index: 10,
};

const INFIX_POWERS: Readonly<Record<string, number>> = {
  "|": POWER.pipe,
  "||": POWER.or,
  "&&": POWER.and,
  "==": POWER.comparison,
  "!=": POWER.comparison,
  "<": POWER.comparison,
  "<=": POWER.comparison,
  ">": POWER.comparison,
  ">=": POWER.comparison,
  "[]": POWER.flatten,
  "[?": POWER.filter,
  ".": POWER.dot,
  "[": POWER.index,
};

/** Reads the JMESPath of the original specification, which has no arithmetic, variables or root. */
export function parseQuery(text: string): Query {
  return new QueryParser(text).whole();
}

class QueryParser {
  readonly #text: string;
  readonly #tokens: readonly Token[];
  #position = 0;
  #depth = 0;

  constructor(text: string) {
    this.#text = text;
    this.#tokens = tokenize(text);
  }

  whole(): Query {
    const query = this.#expression();
    this.#expect("end");
    return query;
  }

  #expression(floor = 0): Query {
    const outer = this.#depth;
    checkDepth(++this.#depth);
    let query = this.#operand();
    while ((INFIX_POWERS[this.#next.kind] ?? 0) > floor) {
      checkDepth(++this.#depth);
      query = this.#continued(query);
    }
    this.#depth = outer;
    return query;
  }

  #operand(): Query {
    const { kind, value } = this.#next;
    if (kind === "[]" || kind === "[?" || (kind === "[" && this.#startsSubscript())) return this.#continued(CURRENT);
    if (this.#accept("name") && this.#accept("(")) {
      const args = this.#accept(")") ? [] : this.#listUpTo(")", () => this.#expression());
      return { type: "Call", name: value as string, args };
    }
    if (kind === "name" || this.#accept("quoted")) return { type: "Field", name: value as string };
    if (this.#accept("literal")) return { type: "Literal", value };
    if (this.#accept("@")) return CURRENT;
    if (this.#accept("*")) return this.#projection(CURRENT, "values", POWER.projection);
    if (this.#accept("!")) return { type: "Not", operand: this.#expression(POWER.not) };
    if (this.#accept("&")) return { type: "Reference", operand: this.#expression() };
    if (!this.#accept("(")) return this.#selection();
    const inner = this.#expression();
    this.#expect(")");
    return inner;
  }

  #startsSubscript(): boolean {
    const [first, second] = this.#tokens.slice(this.#position + 1, this.#position + 3).map(({ kind }) => kind);
    return first === "number" || first === ":" || (first === "*" && second === "]");
  }

  #continued(left: Query): Query {
    const { kind } = this.#expect(this.#next.kind);
    switch (kind) {
      case ".":
        if (this.#accept("*")) return this.#projection(left, "values", POWER.dot);
        return { type: "Chain", left, right: this.#afterDot(POWER.dot) };
      case "[]":
        return this.#projection(left, "flattened", POWER.flatten);
      case "[?": {
        const where = this.#expression();
        this.#expect("]");
        return this.#projection(left, "items", POWER.filter, where);
      }
      case "[":
        return this.#bracketed(left);
      default: {
        const type = kind === "|" ? "Chain" : (kind as Comparator | "||" | "&&");
        return { type, left, right: this.#expression(INFIX_POWERS[kind]) };
      }
    }
  }

  #bracketed(of: Query): Query {
    const subscript = this.#accept("*") ? undefined : this.#subscript();
    this.#expect("]");
    if (subscript === undefined) return this.#projection(of, "items", POWER.projection);
    const part: Query = { type: "Subscript", of, subscript };
    // In Python's library a slice right after an index starts no projection.
    const projects = typeof subscript !== "number" && of.type !== "Subscript";
    return projects ? this.#projection(part, "items", POWER.projection) : part;
  }

  #subscript(): Subscript {
    const bound = (): number | null => (this.#accept("number")?.value as number | undefined) ?? null;
    const bounds = [bound()];
    while (bounds.length < 3 && this.#accept(":")) bounds.push(bound());
    return bounds.length > 1 ? bounds : (bounds[0] ?? this.#refuse());
  }

  #projection(of: Query, spread: Spread, floor: number, where?: Query): Query {
    let each = CURRENT;
    if (this.#accept(".")) each = this.#afterDot(floor);
    else if (["[", "[?"].includes(this.#next.kind)) each = this.#expression(floor);
    return { type: "Projection", of, spread, where, each };
  }

  #afterDot(floor: number): Query {
    return ["name", "quoted", "*"].includes(this.#next.kind) ? this.#expression(floor) : this.#selection();
  }

  /** `[a, b]` or `{x: a, y: b}`. */
  #selection(): Query {
    if (this.#accept("[")) return { type: "List", items: this.#listUpTo("]", () => this.#expression()) };
    this.#expect("{");
    const entries = this.#listUpTo("}", (): [string, Query] => {
      const { value } = this.#accept("quoted") ?? this.#expect("name");
      this.#expect(":");
      return [value as string, this.#expression()];
    });
    return { type: "Dict", entries };
  }

  /** As in Python's library, only a list in square brackets insists on its commas. */
  #listUpTo<T>(closer: string, item: () => T): T[] {
    const items = [item()];
    while (!this.#accept(closer)) {
      if (!this.#accept(",") && closer === "]") this.#refuse();
      if (closer !== ")" || this.#next.kind !== closer) items.push(item());
    }
    return items;
  }

  get #next(): Token {
    return this.#tokens[this.#position] as Token;
  }

  #accept(kind: string): Token | undefined {
    return this.#next.kind === kind ? this.#tokens[this.#position++] : undefined;
  }

  #expect(kind: string): Token {
    return this.#accept(kind) ?? this.#refuse();
  }

  #refuse(): never {
    const { kind, offset } = this.#next;
    const found = /^[a-z]/.test(kind) ? kind.replace("quoted", "name") : `'${kind}'`;
    refuseQuery(this.#text, offset, `has an unexpected ${found}`);
  }
}
