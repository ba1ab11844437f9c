import { MAX_CHAIN, parseExpression } from "./expressions.ts";
import type { Word } from "./lexer.ts";
import type { Parser, Tag } from "./parser.ts";
import type { Comparison, Condition } from "./tree.ts";

const NOT = 3;
/** How tightly each infix operator binds. All group to the left. */
const PRECEDENCE: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ["or", 1],
  ["and", 2],
  ["in", 4],
  ["not in", 4],
  ...["is", "is not", "==", "!=", "<", "<=", ">", ">="].map((operator) => [operator, 5] as const),
]);

/** Makes one word of `not in` and of `is not`. */
function joinOperators(words: readonly Word[]): Word[] {
  const joined: Word[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    const text = `${last?.text} ${word.text}`;
    if (last && PRECEDENCE.has(text)) joined[joined.length - 1] = { text, start: last.start, end: word.end };
    else joined.push(word);
  }
  return joined;
}

/** The condition of an `if` or `elif` tag. */
export function parseCondition(parser: Parser, tag: Tag): Condition {
  const words = joinOperators(tag.words);
  if (words.length > 2 * MAX_CHAIN) parser.fail("too-deep", `a condition may have ${2 * MAX_CHAIN} words at most`, tag);
  let position = 0;

  function operand(): Condition {
    const word = words[position++] ?? parser.fail("expected-expression", "the condition ends too early", tag);
    if (PRECEDENCE.has(word.text)) parser.fail("expected-expression", `expected a value before '${word.text}'`, word);
    if (word.text !== "not") return parseExpression(parser, word);
    const negated = condition(NOT);
    return { type: "Not", operand: negated, start: word.start, end: negated.end };
  }

  function condition(floor: number): Condition {
    let left = operand();
    for (;;) {
      const operator = words[position]?.text as Comparison;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence <= floor) return left;
      position++;
      const right = condition(precedence);
      left = { type: "Infix", operator, left, right, start: left.start, end: right.end };
    }
  }

  const whole = condition(0);
  const extra = words[position];
  if (extra) parser.report("unexpected-token", `expected an operator, got '${extra.text}'`, extra);
  return whole;
}
