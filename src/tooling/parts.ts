import type { Span } from "../core/errors/source.ts";
import { valueFor } from "./editor/grouping.ts";
import { isAssignment, type Word, wordsOf } from "./editor/tags.ts";
import type { Body, Mark, Role, TagSyntax } from "./tag-syntax.ts";

/** A template as a tree of text and tags, in terms that fit every language. Unlike a parser's, it covers every character. */
export type Part = Text | Leaf | Section;

export interface Text extends Span {
  readonly kind: "text";
  readonly previous: Mark | undefined;
  readonly next: Mark | undefined;
  /** What whitespace marks leave of it. */
  readonly printed: Span;
}

export interface Leaf extends Mark {
  /** The first word of a statement, and otherwise empty. */
  readonly name: string;
  /** Those after the name. */
  readonly words: readonly Word[];
  readonly prints: boolean;
}

export interface Branch extends Span {
  readonly tag: Leaf;
  readonly body: Part[];
  end: number;
}

/** A tag with its body and its end tag. */
export interface Section extends Span {
  readonly kind: "section";
  readonly role: Role;
  readonly branches: [Branch, ...Branch[]];
  closer: Leaf | undefined;
  end: number;
}

const OPAQUE: Body = { role: "opaque", dividers: ["elif", "else"] };

export function partsOf(text: string, syntax: TagSyntax, options: object): Part[] {
  const leaves = syntax.scan(text, options).map((mark) => leafOf(text, mark, syntax));
  const bodies = bodiesAmong(leaves, syntax);
  const root: Part[] = [];
  const open: { section: Section; body: Body }[] = [];
  const add = (part: Part): unknown => (open.at(-1)?.section.branches.at(-1)?.body ?? root).push(part);
  const branchAt = (tag: Leaf): Branch => ({ tag, body: [], start: tag.end, end: text.length });
  for (const [index, leaf] of leaves.entries()) {
    add(textBetween(text, leaves[index - 1], leaf));
    const [inner, body] = [open.at(-1), bodies.get(leaf)];
    if (inner?.body.dividers?.includes(leaf.name)) {
      (inner.section.branches.at(-1) as Branch).end = leaf.start;
      inner.section.branches.push(branchAt(leaf));
    } else if (inner && leaf.name === inner.body.end) {
      (inner.section.branches.at(-1) as Branch).end = leaf.start;
      Object.assign(inner.section, { closer: leaf, end: leaf.end });
      open.pop();
    } else if (body) {
      const span = { start: leaf.start, end: text.length };
      const section: Section = {
        kind: "section",
        role: body.role,
        branches: [branchAt(leaf)],
        closer: undefined,
        ...span,
      };
      add(section);
      open.push({ section, body });
    } else add(leaf);
  }
  add(textBetween(text, leaves.at(-1), undefined));
  return root;
}

function leafOf(text: string, mark: Mark, { silent, jumps = [] }: TagSyntax): Leaf {
  const words = mark.kind === "comment" ? [] : wordsOf(text, mark.contents);
  const name = mark.kind === "statement" ? (words.shift()?.text ?? "") : "";
  return { ...mark, name, words, prints: mark.kind !== "comment" && !silent.includes(name) && !jumps.includes(name) };
}

function textBetween(text: string, previous: Mark | undefined, next: Mark | undefined): Text {
  const [start, end] = [previous?.end ?? 0, next?.start ?? text.length];
  const written = text.slice(start, end);
  const from = previous?.after === "all" ? end - written.trimStart().length : start;
  const to = next?.before === "all" ? start + written.trimEnd().length : end;
  return { kind: "text", start, end, previous, next, printed: { start: from, end: Math.max(from, to) } };
}

/** The tags that an end tag closes. So the application's own need not be known. */
function bodiesAmong(leaves: readonly Leaf[], { bodies }: TagSyntax): Map<Leaf, Body> {
  const found = new Map<Leaf, Body>();
  const waiting = new Map<string, [Leaf, Body][]>();
  for (const leaf of leaves.filter((each) => each.name !== "" && !isAssignment(each))) {
    const opener = waiting.get(leaf.name)?.pop();
    if (opener) found.set(opener[0], { ...opener[1], end: leaf.name });
    else {
      const body = Object.hasOwn(bodies, leaf.name) ? (bodies[leaf.name] as Body) : OPAQUE;
      const openers = valueFor(waiting, body.end ?? `end${leaf.name}`, (): [Leaf, Body][] => []);
      openers.push([leaf, body]);
      if (body === OPAQUE) waiting.set(`end_${leaf.name}`, openers);
    }
  }
  return found;
}

/** Whether one of its branches always runs. */
export function isExhaustive({ role, branches }: Section): boolean {
  return (role !== "choice" && role !== "loop") || (branches.length > 1 && branches.at(-1)?.tag.words.length === 0);
}

/** These parts and all inside them, in the order of the text. A section comes before its own tags. */
export function flatten(parts: readonly Part[], all: Part[] = []): Part[] {
  for (const part of parts) {
    all.push(part);
    if (part.kind !== "section") continue;
    for (const { tag, body } of part.branches) flatten([tag, ...body], all);
    if (part.closer) all.push(part.closer);
  }
  return all;
}
