import { is, type Word } from "../editor/tags.ts";

/** The value that each simple condition is taken to have, by its words. */
export type Facts = ReadonlyMap<string, boolean>;

/** A longer condition counts as a simple one, so that it cannot be met in too many ways. */
const MAX_WORDS = 60;
const EQUALS_TEXT = /^(.* == )".*"$/;

/** Each way in which the condition can have this value, given the facts. */
export function assume(facts: Facts, words: readonly Word[], value: boolean): Facts[] {
  const outer = words.length > MAX_WORDS ? [] : outsideBrackets(words);
  const operator = outer.find((word) => is(word, "or")) ?? outer.find((word) => is(word, "and"));
  if (operator) {
    const index = words.indexOf(operator);
    const [left, right] = [words.slice(0, index), words.slice(index + 1)];
    const deciding = operator.text === "or";
    const byRight = assume(facts, left, !deciding).flatMap((known) => assume(known, right, value));
    return value === deciding ? [...assume(facts, left, deciding), ...byRight] : byRight;
  }
  if (is(outer[0], "not")) return assume(facts, words.slice(1), !value);
  if (outer.length === 1 && is(outer[0], "(")) return assume(facts, words.slice(1, -1), value);
  const negation = outer.find((word) => is(word, "not", "!="));
  const spelled = words.flatMap((word) => {
    if (word === negation) return word.text === "!=" ? "==" : [];
    return word.type === "string" ? `"${word.text}"` : word.text;
  });
  return assumeSimple(facts, spelled.join(" "), negation ? !value : value);
}

function assumeSimple(facts: Facts, condition: string, value: boolean): Facts[] {
  if (facts.has(condition)) return facts.get(condition) === value ? [facts] : [];
  // What equals one text equals no other.
  const subject = EQUALS_TEXT.exec(condition)?.[1];
  const isRuledOut = subject && [...facts].some(([other, holds]) => holds && EQUALS_TEXT.exec(other)?.[1] === subject);
  if (isRuledOut) return value ? [] : [facts];
  return [new Map(facts).set(condition, value)];
}

/** With the opening bracket in place of each pair. */
function outsideBrackets(words: readonly Word[]): Word[] {
  let depth = 0;
  return words.filter((word) => {
    const isOutside = depth === 0;
    depth += Number(is(word, "(", "[", "{")) - Number(is(word, ")", "]", "}"));
    return isOutside;
  });
}

/** What all of them agree on. */
export function commonFacts([first, ...others]: readonly Facts[]): Facts {
  return new Map(
    [...(first ?? [])].filter(([condition, value]) => others.every((facts) => facts.get(condition) === value)),
  );
}

export function differInOne(a: Facts, b: Facts): boolean {
  return a.size === b.size && [...a.keys()].every((key) => b.has(key)) && commonFacts([a, b]).size === a.size - 1;
}

export function agree(a: Facts, b: Facts): boolean {
  return [...a].every(([condition, value]) => b.get(condition) !== !value);
}
