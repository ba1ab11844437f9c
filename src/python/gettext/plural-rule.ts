/** Gives the index of the form to use for a count. */
export type PluralRule = (count: number) => number;

/** The binary operators of C that gettext allows, from the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, (a: number, b: number) => number | boolean>>[] = [
  { "||": (a, b) => a !== 0 || b !== 0 },
  { "&&": (a, b) => a !== 0 && b !== 0 },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => Math.floor(a / b), "%": (a, b) => a - b * Math.floor(a / b) },
];

/** Keeps the recursion shallow. Python has the same bound. */
const MAX_RULE_LENGTH = 1000;

/** Reads the rule of a `Plural-Forms` header, such as `nplurals=2; plural=n != 1;`. It is never run as code. */
export function parsePluralRule(header: string): PluralRule {
  const text = /\bplural\s*=([^;]*)/.exec(header)?.[1] ?? "";
  const tokens = text.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  const refuse = (): never => {
    throw new SyntaxError(`the plural rule '${header.slice(0, MAX_RULE_LENGTH)}' is not valid`);
  };
  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const closedBy = (token: string, rule: PluralRule): PluralRule => (accept(token) ? rule : refuse());

  function conditional(): PluralRule {
    const test = binary(0);
    if (!accept("?")) return test;
    const consequent = closedBy(":", conditional());
    const alternate = conditional();
    return (n) => (test(n) ? consequent(n) : alternate(n));
  }

  function binary(level: number): PluralRule {
    const operators = LEVELS[level];
    if (!operators) return operand();
    const extend = (left: PluralRule): PluralRule => {
      const apply = operators[tokens[0] ?? ""];
      if (!apply) return left;
      tokens.shift();
      const right = binary(level + 1);
      return extend((n) => Number(apply(left(n), right(n))));
    };
    return extend(binary(level + 1));
  }

  function operand(): PluralRule {
    if (accept("n")) return (n) => n;
    if (accept("(")) return closedBy(")", conditional());
    if (accept("!")) {
      const negated = operand();
      return (n) => Number(!negated(n));
    }
    const value = Number(tokens.shift());
    return Number.isNaN(value) ? refuse() : () => value;
  }

  const rule = text.length > MAX_RULE_LENGTH ? refuse() : conditional();
  return tokens.length > 0 ? refuse() : rule;
}
