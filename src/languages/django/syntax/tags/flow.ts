import { parseCondition } from "../conditions.ts";
import { implicitVariable, parseExpression, takeAssignments } from "../expressions.ts";
import { partOf, type Word, wordAt } from "../lexer.ts";
import type { Parser, Tag, TagParser } from "../parser.ts";
import type { Body, Condition, Cycle, Name, Node } from "../tree.ts";
import { nameOf, takeTarget } from "../words.ts";

/** The tags that choose, repeat and bind. */

function parseIf(parser: Parser, tag: Tag): Node {
  const branches: { test: Condition; body: Body }[] = [];
  let [next, otherwise]: [Tag | undefined, Body] = [tag, []];
  while (next && (next === tag || next.name === "elif")) {
    const header: Tag = next;
    const test = parser.attempt(() => parseCondition(parser, header));
    const [body, end] = parser.parseUntil("elif", "else", "endif");
    branches.push({ test: test ?? implicitVariable({ name: "False", start: header.end, end: header.end }), body });
    next = end;
  }
  if (next?.contents.text === "else") [otherwise, next] = parser.parseUntil("endif");
  if (next && next.contents.text !== "endif") parser.report("malformed-tag", `'${next.name}' takes no arguments`, next);
  return { type: "If", branches, otherwise, ...parser.spanFrom(tag) };
}

/** A body, and the one after `middle` if there is any. */
function parseTwoBodies(parser: Parser, middle: string, last: string): { body: Body; otherwise: Body } {
  const [body, end] = parser.parseUntil(middle, last);
  return { body, otherwise: end?.contents.text === middle ? parser.parseUntil(last)[0] : [] };
}

function parseFor(parser: Parser, tag: Tag): Node {
  const { words } = tag;
  const isReversed = words.at(-1)?.text === "reversed";
  const [keyword, sequence] = words.splice(isReversed ? -3 : -2);
  const [first, last] = [words[0], words.at(-1)];
  if (!first || !last || !sequence || keyword?.text !== "in") parser.expected(tag, "item in items");
  const targets = parseTargets(parser, wordAt(parser.source.text, first.start, last.end));
  const source = parseExpression(parser, sequence);
  const bodies = parseTwoBodies(parser, "empty", "endfor");
  return { type: "For", targets, source, isReversed, ...bodies, ...parser.spanFrom(tag) };
}

function parseTargets(parser: Parser, list: Word): Name[] {
  let offset = 0;
  return list.text.split(",").map((part) => {
    const name = part.trim();
    if (!/^[^\s"'|]+$/.test(name)) parser.fail("malformed-tag", `'${list.text}' is not a list of names`, list);
    const start = offset + part.indexOf(name);
    offset += part.length + 1;
    return nameOf(partOf(list, start, start + name.length));
  });
}

function parseWith(parser: Parser, tag: Tag): Node {
  const assignments = takeAssignments(parser, tag.words, true);
  if (assignments.length === 0 || tag.words.length > 0) parser.expected(tag, "name=value …");
  return { type: "With", assignments, body: parser.parseUntil("endwith")[0], ...parser.spanFrom(tag) };
}

function parseIfChanged(parser: Parser, tag: Tag): Node {
  const bodies = parseTwoBodies(parser, "else", "endifchanged");
  const values = tag.words.map((word) => parseExpression(parser, word));
  return { type: "IfChanged", values, ...bodies, ...parser.spanFrom(tag) };
}

function namedCycle(parser: Parser, name: Word): Cycle {
  return parser.namedCycles.get(name.text) ?? parser.fail("unknown-cycle", `no cycle is named '${name.text}'`, name);
}

function parseCycle(parser: Parser, tag: Tag): Node {
  const { words, start, end } = tag;
  if (!words[0]) parser.expected(tag, "first second …");
  if (words.length === 1) return { type: "NamedCycle", cycle: namedCycle(parser, words[0]), start, end };
  const canBeNamed = words.length > 3;
  const isSilent = canBeNamed && words.at(-3)?.text === "as";
  if (isSilent && words.pop()?.text !== "silent") parser.expected(tag, "first second as name silent");
  const target = canBeNamed ? takeTarget(words) : undefined;
  const values = words.map((word) => parseExpression(parser, word));
  parser.lastCycle = { type: "Cycle", values, isSilent, target, start, end };
  if (target) parser.namedCycles.set(target.name, parser.lastCycle);
  return parser.lastCycle;
}

function parseResetCycle(parser: Parser, tag: Tag): Node {
  const [name, extra] = tag.words;
  if (extra) parser.expected(tag, "name");
  const cycle = name ? namedCycle(parser, name) : parser.lastCycle;
  if (!cycle) parser.fail("unknown-cycle", "there is no cycle to reset", tag);
  return { type: "ResetCycle", cycle, ...parser.spanFrom(tag) };
}

function parseFirstOf(parser: Parser, tag: Tag): Node {
  if (tag.words.length === 0) parser.expected(tag, "first second …");
  const target = takeTarget(tag.words);
  const values = tag.words.map((word) => parseExpression(parser, word));
  return { type: "FirstOf", values, target, ...parser.spanFrom(tag) };
}

function parseRegroup(parser: Parser, tag: Tag): Node {
  const target = takeTarget(tag.words);
  const [list, by, path, extra] = tag.words;
  if (!target || !list || !path || by?.text !== "by" || extra) parser.expected(tag, "items by attribute as name");
  const source = parseExpression(parser, list);
  // The key is read from each item while that stands under the target's name.
  const prefix = `${target.name}.`;
  const key = parseExpression(parser, { text: prefix + path.text, start: path.start - prefix.length, end: path.end });
  const operand = key.operand.type === "Variable" ? { ...key.operand, root: target, start: path.start } : key.operand;
  return { type: "Regroup", source, key: { ...key, operand, start: path.start }, target, ...parser.spanFrom(tag) };
}

export const FLOW_TAGS: Readonly<Record<string, TagParser>> = {
  if: parseIf,
  for: parseFor,
  with: parseWith,
  ifchanged: parseIfChanged,
  cycle: parseCycle,
  resetcycle: parseResetCycle,
  firstof: parseFirstOf,
  regroup: parseRegroup,
};
