import { type Place, type Quote, TEXT } from "./place.ts";
import { advance, type Token } from "./tokenizer.ts";

/** Stands in a name for what a template prints there. No browser keeps this character in a name. */
export const HOLE = "\0";

export interface Attribute {
  /** As it is written. */
  name: string;
  start: number;
  /** After the value and its quote. */
  end: number;
  /** Without the quotes. */
  value?: { start: number; end: number; quote: Quote };
}

export interface Tag {
  /** As it is written. */
  name: string;
  start: number;
  end: number;
  closing: boolean;
  selfClosing: boolean;
  attributes: Attribute[];
}

/** Puts whole tags together from the pieces of a template's text. Offsets are those of the template. */
export class TagReader {
  /** Where the last piece ended. Set it to read on from elsewhere, such as the start of another branch. */
  place: Place = TEXT;
  #tag: Tag | undefined;
  readonly #report: (tag: Tag) => void;

  constructor(report: (tag: Tag) => void) {
    this.#report = report;
  }

  /** Reads a piece of text that starts at `offset`. */
  text(text: string, offset: number): void {
    this.place = advance(this.place, text, (token) => {
      this.#take(token, text.slice(token.start, token.end), offset + token.start, offset + token.end);
    });
  }

  /** Reads over a printed value, which is taken to be one word. */
  hole(start: number, end: number): void {
    const place: Place = this.place.state === "tagOpen" ? { ...this.place, state: "tagName" } : this.place;
    this.place = advance(place, HOLE, (token) => this.#take(token, HOLE, start, end));
  }

  #take({ kind, before, after }: Token, text: string, start: number, end: number): void {
    if (kind === "tagOpen" && before.state === "text") {
      this.#tag = { name: "", start, end, closing: false, selfClosing: false, attributes: [] };
    }
    const tag = this.#tag;
    if (!tag) return;
    if (kind === "tagName") tag.name += text;
    if (kind === "attributeName" && before.state === "tag") tag.attributes.push({ name: "", start, end });
    if (kind === "tagEnd") {
      this.#tag = undefined;
      this.#report({ ...tag, end, closing: before.closing, selfClosing: text === "/>" });
    }
    const attribute = tag.attributes.at(-1);
    if (!attribute) return;
    if (kind === "attributeName") attribute.name += text;
    else if (kind === "value") attribute.value = { start: attribute.value?.start ?? start, end, quote: before.quote };
    else if (kind === "quote") attribute.value ??= { start: end, end, quote: after.quote };
    else if (kind !== "equals") return;
    attribute.end = end;
  }
}
