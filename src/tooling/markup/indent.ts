import type { Span } from "../../core/errors/source.ts";
import type { Place } from "../../html/place.ts";
import { is } from "../editor/tags.ts";
import { flatten, isExhaustive, type Leaf, type Part, type Section } from "../parts.ts";
import { type ElementTag, indexClosedBy, opened, parentsOf } from "./elements.ts";
import { type Line, type Page, zoneOf } from "./page.ts";

interface Open extends ElementTag {
  /** Not if only some branches of a condition open it. */
  readonly indents: boolean;
  readonly keepsSpace: boolean;
}

export interface Indentation extends Span {
  level: number;
}

const KEEPS_SPACE = /^<(pre|listing|textarea)\b|white-?space\s*[:-]\s*(pre|break-spaces)|xml:space=.preserve/i;

/** The level of each line whose indentation means nothing to a browser, in the order of the text. */
export function indentationOf(page: Page): Indentation[] {
  // What a macro prints inside a `pre` must stay too, and the macro may stand before that use.
  for (const literalMacros = new Set<string>(); ; ) {
    const known = literalMacros.size;
    const { lines } = new Indenter(page, literalMacros);
    if (literalMacros.size === known) return lines;
  }
}

class Indenter {
  readonly lines: Indentation[] = [];
  readonly #page: Page;
  readonly #literalMacros: Set<string>;
  #open: readonly Open[] = [];
  /** How many sections are open. */
  #depth = 0;
  /** The level of the current section's body, which not even an end tag leaves. */
  #floor = 0;
  #isLiteral: boolean;
  #macro = "";
  /** The level of the last tag, less the sections around it. */
  #tag = { level: 0, keepsSpace: false };

  constructor(page: Page, literalMacros: Set<string>) {
    this.#page = page;
    this.#literalMacros = literalMacros;
    this.#isLiteral = this.#isPlainText(page.parts);
    this.#walk(page.parts);
  }

  #levelIn(open: readonly Open[]): number {
    return Math.max(this.#floor, this.#depth + open.filter(({ indents }) => indents).length);
  }

  /** For what stands at `start`, if it is first on its line. */
  #place(start: number, level: number): void {
    const line = this.lines.at(-1);
    if (line?.end === start) line.level = level;
  }

  #keepsSpace(place: Place): boolean {
    if (this.#isLiteral || zoneOf(place) === "other" || place.quote !== "") return true;
    return zoneOf(place) === "text" ? this.#open.some(({ keepsSpace }) => keepsSpace) : this.#tag.keepsSpace;
  }

  #walk(parts: readonly Part[]): void {
    for (const part of parts) {
      if (part.kind === "section") this.#section(part);
      else if (part.kind !== "text") this.#leaf(part);
      else for (const item of this.#page.itemsIn(part)) item.kind === "line" ? this.#line(item) : this.#element(item);
    }
  }

  #line({ start, end, place }: Line): void {
    if (this.#keepsSpace(place)) return;
    const endsTag = /^\/?>/.test(this.#page.text.slice(end, end + 2));
    const level =
      zoneOf(place) === "tag" ? this.#tag.level + this.#depth + Number(!endsTag) : this.#levelIn(this.#open);
    this.lines.push({ start, end, level });
  }

  #element(tag: ElementTag): void {
    const open = this.#open;
    const index = tag.closing ? indexClosedBy(open, tag) : -1;
    // A browser lets `</b>` close no `pre` inside it.
    const closes = index >= 0 && !open.slice(index + 1).some(({ key }) => key === "pre");
    const parents = tag.closing ? open.slice(0, closes ? index : undefined) : parentsOf(open, tag);
    const level = this.#levelIn(parents);
    this.#place(tag.start, level);
    this.#tag = { level: level - this.#depth, keepsSpace: parents.some(({ keepsSpace }) => keepsSpace) };
    const keepsSpace = KEEPS_SPACE.test(this.#page.text.slice(tag.start, tag.end));
    this.#open = tag.closing ? parents : opened(open, { ...tag, indents: true, keepsSpace });
  }

  #leaf(leaf: Leaf): void {
    if (!leaf.prints || !this.#keepsSpace(this.#page.placeOf(leaf))) return;
    for (const name of calleesOf(leaf)) this.#literalMacros.add(name === "caller" ? this.#macro : name);
  }

  #section(section: Section): void {
    const { role, branches, closer } = section;
    const [before, floor, wasLiteral, macro] = [this.#open, this.#floor, this.#isLiteral, this.#macro];
    const line = this.lines.at(-1);
    const level = line?.end === section.start ? line.level : this.#levelIn(before);
    if (role === "macro") this.#macro = calleesOf(branches[0].tag)[0] ?? "";
    this.#isLiteral ||= this.#hasLiteralBody(section);
    this.#depth++;
    this.#floor = level + 1;
    const ends = branches.map(({ tag, body }) => {
      this.#place(tag.start, level);
      this.#open = before;
      this.#walk(body);
      return this.#open;
    });
    if (closer) this.#place(closer.start, level);
    this.#depth--;
    [this.#floor, this.#isLiteral, this.#macro] = [floor, wasLiteral, macro];
    const isApart = role === "macro" || role === "capture" || role === "opaque";
    this.#open = isApart ? before : openAfter(before, isExhaustive(section) ? ends : [...ends, before]);
  }

  #hasLiteralBody({ role, branches: [{ tag, body }] }: Section): boolean {
    if (role === "literal" || role === "capture" || role === "opaque") return true;
    if (calleesOf(tag).some((name) => this.#literalMacros.has(name))) return role === "macro" || role === "call";
    const goesElsewhere = role === "call" || role === "macro" || (role === "block" && this.#open.length === 0);
    return goesElsewhere && this.#isPlainText(body);
  }

  /** Lines of text without any element may be a mail, or be meant for another template's `script` or `pre`. */
  #isPlainText(parts: readonly Part[]): boolean {
    const texts = flatten(parts).filter((part) => part.kind === "text");
    if (texts.some((text) => this.#page.tagsIn(text).length > 0)) return false;
    const startsWithText = texts.flatMap((text) => this.#page.itemsIn(text).filter(({ end }) => end < text.end));
    return startsWithText.length > 1;
  }
}

function calleesOf({ words }: Leaf): string[] {
  return words.filter((word, index) => word.type === "name" && is(words[index + 1], "(")).map(({ text }) => text);
}

/** Follows the branch that changes most, and among those one that opens a `pre`. */
function openAfter(before: readonly Open[], ends: readonly (readonly Open[])[]): readonly Open[] {
  const weight = (open: readonly Open[]): number =>
    Math.abs(open.length - before.length) + (open.some((each) => each.keepsSpace && !before.includes(each)) ? 1000 : 0);
  const chosen = ends.reduce((best, open) => (weight(open) > weight(best) ? open : best));
  const shared = Math.min(...ends.map(({ length }) => length));
  return chosen.map((open, index) => (index < shared ? open : { ...open, indents: false }));
}
