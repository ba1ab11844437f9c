import type { Span } from "../../core/errors/source.ts";
import { type Place, samePlace, TEXT } from "../../html/place.ts";
import { type Tag, TagReader } from "../../html/tags.ts";
import type { Leaf, Part, Section, Text } from "../parts.ts";
import { type ElementTag, elementTag, isComponent } from "./elements.ts";

/** The indentation of a line that starts in text, and is not blank. */
export interface Line extends Span {
  readonly kind: "line";
  readonly place: Place;
}

const INDENTATION = /(?<=^|[\r\n])[ \t]*(?![ \t\r\n])/g;

/** Static site generators take it off before they render. */
const FRONT_MATTER = /^---\w*\r?\n(?:.*?\n)??---(?=\r?\n|$)/s;

/** The HTML in the text of a template. */
export class Page {
  readonly text: string;
  readonly parts: readonly Part[];
  /** False where a condition decides whether some text is a tag, a comment or a script. */
  isCertain = true;
  readonly #found = new Map<Text, (ElementTag | Line)[]>();
  readonly #places = new Map<Leaf, Place>();
  readonly #bodyStart: number;
  #reader = new TagReader((tag) => this.#add(tag));
  /** Where the tag that is being read belongs. */
  #slot = { list: [] as (ElementTag | Line)[], index: 0, place: TEXT };
  #endsComponent = false;

  constructor(text: string, parts: readonly Part[]) {
    this.text = text;
    this.parts = parts;
    this.#bodyStart = FRONT_MATTER.exec(text)?.[0].length ?? 0;
    this.#read(parts);
  }

  /** The tags and lines that start in a text, in order. */
  itemsIn(text: Text): readonly (ElementTag | Line)[] {
    return this.#found.get(text) ?? [];
  }

  tagsIn(part: Part): ElementTag[] {
    return part.kind === "text" ? this.itemsIn(part).filter((item) => item.kind === "element") : [];
  }

  placeOf(leaf: Leaf): Place {
    return this.#places.get(leaf) ?? TEXT;
  }

  #read(parts: readonly Part[]): void {
    for (const part of parts) {
      if (part.end <= this.#bodyStart) continue;
      if (part.kind === "text") this.#readText(part);
      else if (part.kind === "section") this.#readSection(part);
      else if (part.prints) this.#readValue(part);
    }
  }

  #readText(part: Text): void {
    const list: (ElementTag | Line)[] = [];
    this.#found.set(part, list);
    let offset = Math.max(part.printed.start, this.#bodyStart);
    for (const { start, end } of this.#linesIn(part)) {
      offset = this.#feed(offset, Math.min(end, part.printed.end), list);
      list.push({ kind: "line", start, end, place: this.#reader.place });
    }
    this.#feed(offset, part.printed.end, list);
  }

  #linesIn({ start, end, next }: Text): Span[] {
    // The character before shows whether a line starts with the text.
    const from = Math.max(0, start - 1);
    return [...this.text.slice(from, end).matchAll(INDENTATION)]
      .map(({ 0: space, index }) => ({ start: from + index, end: from + index + space.length }))
      .filter((line) => line.start >= Math.max(start, this.#bodyStart))
      .filter((line) => line.end < end || (next !== undefined && /\S/.test(this.text.charAt(end))));
  }

  /** Goes tag by tag, since the tokenizer takes `<Textarea>` and `<Title>` for elements that hold raw text. */
  #feed(start: number, end: number, list: (ElementTag | Line)[]): number {
    let offset = start;
    for (const chunk of this.text.slice(start, end).split(/(?=<)|(?<=>)/)) {
      const { place } = this.#reader;
      const mayOpen = chunk.startsWith("<") && /^(text|rawText|tagOpen)$/.test(place.state);
      if (mayOpen) this.#slot = { list, index: list.length, place };
      this.#reader.text(chunk, offset);
      if (this.#endsComponent) this.#reader.place = { ...TEXT, foreign: this.#slot.place.foreign };
      this.#endsComponent = false;
      offset += chunk.length;
    }
    return offset;
  }

  #add(tag: Tag): void {
    const { list, index, place } = this.#slot;
    list.splice(index, 0, elementTag(tag, this.text, place.foreign));
    this.#endsComponent = isComponent(tag.name);
  }

  #readValue(leaf: Leaf): void {
    const { state, element } = this.#reader.place;
    this.#places.set(leaf, this.#reader.place);
    // `<div{{ attributes }}>` is a div, where `<h{{ level }}>` is no h.
    if (state === "tagName" && !/^[ht]$|[-:\0]$/.test(element)) this.#reader.text(" ", leaf.start);
    this.#reader.hole(leaf.start, leaf.end);
  }

  #readSection({ role, branches }: Section): void {
    const [reader, slot] = [this.#reader, this.#slot];
    const start = reader.place;
    if (role === "macro" || role === "capture" || role === "opaque") {
      this.#reader = new TagReader((tag) => this.#add(tag));
      for (const { body } of branches) this.#read(body);
      [this.#reader, this.#slot] = [reader, slot];
      if (role === "opaque") this.#readValue(branches[0].tag);
      return;
    }
    const ends = branches.map(({ body }) => {
      reader.place = start;
      this.#read(body);
      return reader.place;
    });
    const elsewhere = ends.find((end) => zoneOf(end) !== zoneOf(start));
    if (elsewhere && (role === "choice" || role === "loop")) this.isCertain = false;
    reader.place = elsewhere ?? ends.find((end) => !samePlace(end, start)) ?? start;
  }
}

export function zoneOf({ state }: Place): "text" | "tag" | "other" {
  if (state === "text") return "text";
  return state === "rawText" || state === "comment" || state === "declaration" ? "other" : "tag";
}
