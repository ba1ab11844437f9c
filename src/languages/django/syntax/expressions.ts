import type { Span } from "../../../core/errors/source.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { parseFloatText, parseIntText } from "../../../python/number-parsing.ts";
import { WORD } from "../../../python/strings/unicode.ts";
import { SPACE } from "../../../python/whitespace.ts";
import type { FilterArgument } from "../library.ts";
import { partOf, type Word } from "./lexer.ts";
import type { Arguments, Assignment, Expression, FilterCall, Name, Operand, Variable } from "./tree.ts";
import { nameOf, STRING } from "./words.ts";

/** What the parser knows of a filter. */
export interface FilterSyntax {
  readonly id: string;
  readonly argument: FilterArgument;
}

/** What the parser of tags lends to that of expressions. */
export interface ExpressionHost {
  readonly filters: ReadonlyMap<string, FilterSyntax>;
  report(code: string, message: string, span: Span): void;
  fail(code: string, message: string, span: Span): never;
  loadHint(kind: "filters", name: string): string | undefined;
}

/** Of filters in a row, steps of a variable, or operators in a condition. Each is one level of the tree. */
export const MAX_CHAIN = 200;

const OPERAND = String.raw`_\((?:${STRING})\)|${STRING}|[${WORD}.+\-]+`;
const FIRST_OPERAND = /* @__PURE__ */ new RegExp(`^(?:${OPERAND})`, "su");
const FILTER = /* @__PURE__ */ new RegExp(`([${SPACE}]*\\|[${SPACE}]*)([${WORD}]+)(?::(${OPERAND}))?`, "suy");
const KEYWORD = /* @__PURE__ */ new RegExp(`^[${WORD}]+(?==.)`, "su");

/** What to say to someone who has typed Jinja, by the text that is left over. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^\(/, "a function is called without parentheses and takes no arguments"],
  [/^\[/, "an item is read with a dot, as in items.0"],
  [/^(\s+:|:\s)/, "no space may stand around the colon"],
  [/^\s+if\s/, "use {% if %}, or the filter 'yesno'"],
  [/^\s+or\s/, "use the filter 'default'"],
  [/^\s*[+*/%~-]/, "there is no arithmetic; use a filter such as 'add'"],
  [/^[=!<>]/, "an operator needs a space on each side"],
];

export function parseExpression(parser: ExpressionHost, word: Word): Expression {
  const first = FIRST_OPERAND.exec(word.text)?.[0];
  if (first === undefined) {
    const hint = /^[([{]/.test(word.text) ? "; Django's language has no parentheses, lists or dicts" : "";
    parser.fail("expected-expression", `expected a variable or a constant, got '${word.text}'${hint}`, word);
  }
  const operand = parseOperand(parser, partOf(word, 0, first.length));
  return { type: "Expression", operand, filters: parseFilters(parser, word, first.length), ...spanOf(word) };
}

export function spanOf({ start, end }: Word | Name | Operand): { start: number; end: number } {
  return { start, end };
}

/** The filters from `offset` to the end of the word, each after its `|`. */
export function parseFilters(parser: ExpressionHost, word: Word, from: number): FilterCall[] {
  const filters: FilterCall[] = [];
  for (let offset = from; offset < word.text.length; ) {
    FILTER.lastIndex = offset;
    const [whole, bar = "", name = "", argument] = FILTER.exec(word.text) ?? [];
    if (whole === undefined) {
      reportRest(parser, word, offset, filters.at(-1));
      break;
    }
    if (filters.length === MAX_CHAIN) parser.fail("too-deep", `more than ${MAX_CHAIN} filters in a row`, word);
    const call = partOf(word, offset + bar.length, offset + whole.length);
    offset += whole.length;
    const operand = argument === undefined ? undefined : parseOperand(parser, partOf(call, name.length + 1));
    // A missing argument is better explained by what stands in its place.
    const isCutShort = /^[(:]/.test(word.text.slice(offset, offset + 1));
    filters.push(filterCall(parser, call, nameOf(partOf(call, 0, name.length)), operand, isCutShort));
  }
  return filters;
}

function reportRest(parser: ExpressionHost, word: Word, offset: number, filter: FilterCall | undefined): void {
  const rest = partOf(word, offset);
  const hint =
    filter && rest.text[0] === "("
      ? `a filter's argument follows a colon, as in ${filter.name.name}:"text"`
      : HINTS.find(([pattern]) => pattern.test(rest.text))?.[1];
  parser.report(
    "unexpected-token",
    `unexpected '${rest.text.trim()}' in '${word.text}'${hint ? `; ${hint}` : ""}`,
    rest,
  );
}

function filterCall(
  parser: ExpressionHost,
  call: Word,
  name: Name,
  argument: Operand | undefined,
  isCutShort: boolean,
): FilterCall {
  const filter = parser.filters.get(name.name);
  if (!filter) {
    const hint = parser.loadHint("filters", name.name) ?? suggestion(name.name, parser.filters.keys());
    parser.report("unknown-filter", `unknown filter '${name.name}'${hint}`, name);
  } else if (argument && filter.argument === "none") {
    parser.report("wrong-arguments", `the filter '${name.name}' takes no argument`, call);
  } else if (!argument && filter.argument === "required" && !isCutShort) {
    parser.report("wrong-arguments", `the filter '${name.name}' needs an argument, as in ${name.name}:value`, call);
  }
  return { name, id: filter?.id ?? name.name, argument, ...spanOf(call) };
}

function parseOperand(parser: ExpressionHost, word: Word): Operand {
  const { text, start, end } = word;
  if (/^(_\()?["']/.test(text)) {
    const isTranslated = text[0] === "_";
    const quoted = isTranslated ? text.slice(2, -1) : text;
    const quote = quoted.charAt(0);
    const value = quoted.slice(1, -1).replaceAll(`\\${quote}`, quote).replaceAll("\\\\", "\\");
    return { type: "String", value, isTranslated, start, end };
  }
  if (/^[\p{Nd}.+-]/u.test(text) && !text.endsWith(".")) {
    const isFloat = /[.e]/i.test(text);
    const value = isFloat ? parseFloatText(text) : parseIntText(text, 10);
    if (value !== undefined) return { type: "Number", value, isFloat, start, end };
  }
  if (text[0] === "_" || text.includes("._")) {
    parser.report("private-name", `a variable or attribute may not start with an underscore: '${text}'`, word);
  } else if (/[+-]/.test(text)) {
    parser.report("unexpected-token", `a name may not hold '+' or '-': '${text}'; to add, use the filter 'add'`, word);
  }
  return parseVariable(parser, word);
}

function parseVariable(parser: ExpressionHost, word: Word): Variable {
  let offset = 0;
  const [root, ...steps] = word.text.split(".").map((part) => {
    offset += part.length + 1;
    return nameOf(partOf(word, offset - part.length - 1, offset - 1));
  });
  if (steps.length > MAX_CHAIN) parser.fail("too-deep", `more than ${MAX_CHAIN} dots in a variable`, word);
  return { type: "Variable", root: root as Name, steps, ...spanOf(word) };
}

/** An expression for a name that a tag reads without its being written. */
export function implicitVariable(root: Name, filters: readonly FilterCall[] = []): Expression {
  return {
    type: "Expression",
    operand: { type: "Variable", root, steps: [], ...spanOf(root) },
    filters,
    ...spanOf(root),
  };
}

function parseKeyword(parser: ExpressionHost, word: Word | undefined): Assignment | undefined {
  const name = word && KEYWORD.exec(word.text)?.[0];
  if (!word || !name) return undefined;
  return {
    target: nameOf(partOf(word, 0, name.length)),
    value: parseExpression(parser, partOf(word, name.length + 1)),
  };
}

/** Takes `a=1 b=2` off the start of `words`, or with `allowsAs` the older `1 as a and 2 as b`. */
export function takeAssignments(parser: ExpressionHost, words: Word[], allowsAs: boolean): Assignment[] {
  const byName = new Map<string, Assignment>();
  let taken = 0;
  if (KEYWORD.test(words[0]?.text ?? "")) {
    for (let next = parseKeyword(parser, words[0]); next; next = parseKeyword(parser, words[++taken])) {
      byName.set(next.target.name, next);
    }
  } else if (allowsAs) {
    for (;;) {
      const [value, as, target, and] = words.slice(taken, taken + 4);
      if (!value || !target || as?.text !== "as") break;
      byName.set(target.text, { target: nameOf(target), value: parseExpression(parser, value) });
      taken += and?.text === "and" ? 4 : 3;
      if (and?.text !== "and") break;
    }
  }
  words.splice(0, taken);
  return [...byName.values()];
}

/** With `isStrict`, keywords must come last and only once. */
export function parseArguments(parser: ExpressionHost, words: readonly Word[], isStrict: boolean): Arguments {
  const positional: Expression[] = [];
  const keywords = new Map<string, Assignment>();
  for (const word of words) {
    const keyword = parseKeyword(parser, word);
    if (!keyword) {
      if (isStrict && keywords.size > 0)
        parser.report("wrong-arguments", `'${word.text}' follows a keyword argument`, word);
      positional.push(parseExpression(parser, word));
      continue;
    }
    const { name } = keyword.target;
    if (isStrict && keywords.has(name)) parser.report("wrong-arguments", `'${name}' is given twice`, word);
    keywords.set(name, keyword);
  }
  return { positional, keywords: [...keywords.values()] };
}
