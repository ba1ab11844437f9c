import { HOLE } from "../../html/tags.ts";
import { is, type Word } from "../editor/tags.ts";
import { type Branch, flatten, isExhaustive, type Part, type Section } from "../parts.ts";
import { agree, assume, commonFacts, differInOne, type Facts } from "./conditions.ts";
import { type ElementTag, indexClosedBy, needsEndTag, opened } from "./elements.ts";
import type { Page } from "./page.ts";

/** A start tag without its end tag, or the other way round. */
export interface Unpaired {
  readonly tag: ElementTag;
  /** The template or macro in which it is a loose end, for which another may have the other tag. */
  readonly looseIn?: readonly Part[] | undefined;
  /** The end tag that came in place of its own. */
  readonly cutBy?: ElementTag;
}

/** One way through the conditions so far. Paths that leave the same elements open are merged. */
interface Path {
  readonly open: readonly ElementTag[];
  readonly facts: Facts;
  /** The names of the elements that another's end tag has closed. Their own may still come. */
  readonly cut: readonly string[];
}

const MAX_PATHS = 128;

/** The tags that lack their partner on some way through the template. */
export function unpairedTags(page: Page): Unpaired[] {
  return page.isCertain ? [...new Balance(page).found.values()] : [];
}

class Balance {
  readonly found = new Map<ElementTag, Unpaired>();
  readonly #page: Page;
  readonly #skipped: ReadonlySet<string>;
  #fragment: readonly Part[] = [];

  constructor(page: Page) {
    this.#page = page;
    this.#skipped = pairedAcrossRounds(page);
    this.#checkFragment(page.parts);
  }

  #checkFragment(parts: readonly Part[]): void {
    const outer = this.#fragment;
    this.#fragment = parts;
    for (const { open } of this.#follow(parts, [{ open: [], facts: new Map(), cut: [] }])) {
      for (const tag of open.filter(needsEndTag)) this.found.set(tag, { tag, looseIn: parts });
    }
    this.#fragment = outer;
  }

  #follow(parts: readonly Part[], from: readonly Path[]): readonly Path[] {
    let paths = from;
    for (const part of parts) {
      if (part.kind === "section") paths = this.#followSection(part, paths);
      for (const tag of this.#page.tagsIn(part).filter(({ key }) => !this.#skipped.has(key))) {
        paths = paths.map((path) => (tag.closing ? this.#close(path, tag) : { ...path, open: opened(path.open, tag) }));
      }
    }
    return paths;
  }

  #close(path: Path, tag: ElementTag): Path {
    const { open, cut } = path;
    if (cut.includes(tag.key) && open.at(-1)?.key !== tag.key)
      return { ...path, cut: cut.toSpliced(cut.indexOf(tag.key), 1) };
    const index = indexClosedBy(open, tag);
    if (index < 0) {
      if (tag.key !== HOLE) this.found.set(tag, { tag, looseIn: this.#fragment });
      return path;
    }
    const inner = open.slice(index + 1).filter(needsEndTag);
    for (const each of inner) this.found.set(each, { tag: each, cutBy: tag });
    return { ...path, open: open.slice(0, index), cut: inner.length > 0 ? inner.map(({ key }) => key) : cut };
  }

  #followSection(section: Section, paths: readonly Path[]): readonly Path[] {
    const { role, branches } = section;
    if (role === "macro" || role === "capture") this.#checkFragment(branches[0].body);
    if (role === "macro" || role === "capture" || role === "opaque") return paths;
    const ends: Path[] = [];
    let rest = paths;
    for (const branch of branches) {
      const isLast = branch === branches.at(-1) && isExhaustive(section);
      const condition = conditionOf(section, branch);
      const taken = isLast ? rest : assuming(rest, condition, true);
      ends.push(...this.#follow(branch.body, taken));
      rest = isLast ? [] : assuming(rest, condition, false);
    }
    return merge(paths.flatMap((path) => outcomesOf(path, ends, rest, branches.length > 1)));
  }
}

/** What a section has made of one path. `ends` went through one of its branches, and `rest` through none. */
function outcomesOf({ facts }: Path, ends: readonly Path[], rest: readonly Path[], hasCases: boolean): Path[] {
  const own = (paths: readonly Path[]): Path[] =>
    paths
      .filter((path) => agree(path.facts, facts))
      .map((path) => ({ ...path, facts: new Map([...facts, ...path.facts]) }));
  const taken = own(ends);
  const all = [...taken, ...own(rest)];
  if (haveOneShape(all)) return [joined(all)];
  // Where each of several cases opens the same element, the author knows that there is no other case.
  return hasCases && taken.length > 1 && haveOneShape(taken) ? taken : all;
}

function conditionOf({ role }: Section, { tag }: Branch): readonly Word[] {
  const { words, start, end } = tag;
  // A loop runs if what it goes over is true.
  if (role === "loop") return words.slice(words.findIndex((word) => is(word, "in")) + 1);
  return role === "choice" && words.length > 0 ? words : [{ type: "other", text: `at ${start}`, start, end }];
}

/** With too many paths none is left, and nothing more is reported. */
function assuming(paths: readonly Path[], condition: readonly Word[], value: boolean): Path[] {
  if (paths.length > MAX_PATHS) return [];
  return paths.flatMap((path) => assume(path.facts, condition, value).map((facts) => ({ ...path, facts })));
}

/** Paths that need the same end tags become one, unless that would lose the conditions under which they do. */
function merge(paths: readonly Path[]): Path[] {
  const merged: Path[] = [];
  const add = (path: Path): void => {
    const index = merged.findIndex((other) => differInOne(path.facts, other.facts) && haveOneShape([path, other]));
    if (index < 0) merged.push(path);
    else add(joined([...merged.splice(index, 1), path]));
  };
  paths.forEach(add);
  return merged;
}

function joined(paths: readonly Path[]): Path {
  const deepest = paths.reduce((best, path) => (path.open.length > best.open.length ? path : best));
  return { ...deepest, facts: commonFacts(paths.map(({ facts }) => facts)) };
}

function haveOneShape(paths: readonly Path[]): boolean {
  return new Set(paths.map(shapeOf)).size === 1;
}

function shapeOf({ open }: Path): string {
  return open.flatMap((tag) => (needsEndTag(tag) ? tag.key : [])).join();
}

/**
 * The names of the elements that one round of a loop may open and another close, as under `loop.first` and
 * `loop.last`. Only the data decides whether those pair up.
 */
function pairedAcrossRounds(page: Page): Set<string> {
  const tagsIn = (parts: readonly Part[]): ElementTag[] => flatten(parts).flatMap((part) => page.tagsIn(part));
  const names = new Set<string>();
  const visit = (parts: readonly Part[], isInLoop: boolean): void => {
    for (const { role, branches } of parts.filter((part) => part.kind === "section")) {
      for (const { tag, body } of branches) {
        visit(body, isInLoop || role === "loop");
        if (!isInLoop || (role !== "choice" && role !== "loop")) continue;
        const surplus = new Map<string, number>();
        for (const { key, closing, isEmpty } of tagsIn(body))
          surplus.set(key, (surplus.get(key) ?? 0) + (isEmpty ? 0 : closing ? -1 : 1));
        const countsRounds = tag.words.some(({ text }) => text.endsWith("loop"));
        for (const [key, count] of surplus) if (count < 0 || (count > 0 && countsRounds)) names.add(key);
      }
    }
  };
  visit(page.parts, false);
  const all = tagsIn(page.parts);
  const has = (name: string, closing: boolean): boolean =>
    all.some((tag) => tag.key === name && tag.closing === closing);
  return new Set([...names].filter((name) => has(name, true) && has(name, false)));
}
