import type { Span } from "../../../core/errors/source.ts";
import { type Attribute, type Tag, TagReader } from "../../../html/tags.ts";
import { skipSpace, skipSpaceBack } from "../../../python/whitespace.ts";
import type { Token } from "../syntax/tokens.ts";

/** Finds the tags of components in a template's text. The lexer has taken Jinja's own tags out of that already. */

export interface Problem {
  readonly message: string;
  readonly span: Span;
}

export interface ComponentTag extends Tag {
  readonly type: "component";
  /** The tokens of each `{{ }}` that is a value, by where it starts. */
  readonly outputs: ReadonlyMap<number, readonly Token[]>;
  problem?: Problem;
}

/** As in JinjaX, it counts anywhere: also in a script, a title or a comment of HTML. */
const TAG_START = /<\/?(?=[a-zA-Z])((?:[\w-]+:)?(?:[\w-]+\.)*[A-Z][\w-]*)(?![^\s/>])/g;

/** The tokens, with the components' tags cut out of the text. `newline` is what the text has for a line break. */
export function findTags(text: string, tokens: readonly Token[], newline: string): (Token | ComponentTag)[] {
  const found = new TagFinder(text, tokens, newline).run();
  // Where the lexer has stopped at an error, the end tags may well come after that.
  const isWhole = tokens.at(-1)?.type !== "invalid";
  pairUp(
    found.filter((item) => item.type === "component"),
    isWhole,
  );
  return found;
}

export function nameSpanOf({ start, name, closing }: Tag): Span {
  const from = start + (closing ? 2 : 1);
  return { start: from, end: from + name.length };
}

export function withNewlines(text: string, newline: string): string {
  return text.replace(/\r\n?|\n/g, newline);
}

/** The text between an attribute's quotes. */
export function valueSpanOf({ value, end }: Attribute): Span | undefined {
  return value && { start: value.start, end: end - value.quote.length };
}

class TagFinder {
  readonly #text: string;
  readonly #tokens: readonly Token[];
  readonly #newline: string;
  readonly #found: (Token | ComponentTag)[] = [];
  #index = 0;
  /** Where the last component's tag ends. */
  #offset = 0;

  constructor(text: string, tokens: readonly Token[], newline: string) {
    this.#text = text;
    this.#tokens = tokens;
    this.#newline = newline;
  }

  run(): (Token | ComponentTag)[] {
    for (let token = this.#tokens[0]; token; token = this.#tokens[this.#index]) {
      if (token.type === "data" && this.#tokens[this.#index - 1]?.type !== "raw_begin") this.#search(token);
      else this.#found.push(this.#tokens[this.#index++] as Token);
    }
    return this.#found;
  }

  /** Takes what is left of the text, up to and with the next tag. */
  #search({ start, end }: Token): void {
    const from = Math.max(start, this.#offset);
    // One more character shows that the name in `<H{{ level }}>` goes on.
    TAG_START.lastIndex = 0;
    const match = TAG_START.exec(this.#text.slice(from, end + 1));
    const closes = match?.[0][1] === "/";
    const to = match ? from + match.index : end;
    // A body starts and ends without white space.
    const last = this.#found.at(-1);
    const opens = last?.type === "component" && !last.closing && !last.selfClosing;
    const first = opens ? Math.min(skipSpace(this.#text, from), to) : from;
    this.#addText(first, closes ? skipSpaceBack(this.#text, to, first) : to);
    if (match) this.#found.push(this.#read(to, match[1] as string, closes));
    else this.#index++;
  }

  #addText(start: number, end: number): void {
    const value = withNewlines(this.#text.slice(start, end), this.#newline);
    if (value) this.#found.push({ type: "data", value, start, end });
  }

  #read(start: number, name: string, closing: boolean): ComponentTag {
    const outputs = new Map<number, Token[]>();
    const tag: ComponentTag = {
      type: "component",
      outputs,
      name,
      closing,
      start,
      end: start,
      selfClosing: true,
      attributes: [],
    };
    let isWhole = false;
    const reader = new TagReader((read) => {
      Object.assign(tag, read);
      isWhole = true;
    });
    this.#offset = start;
    for (let token = this.#tokens[this.#index]; token && !isWhole; token = this.#tokens[this.#index]) {
      if (token.type === "data") {
        const from = Math.max(token.start, this.#offset);
        const length = this.#text.slice(from, token.end).indexOf(">") + 1;
        this.#offset = length > 0 ? from + length : token.end;
        reader.text(this.#text.slice(from, this.#offset), from);
        if (length === 0) this.#index++;
        continue;
      }
      const inner = this.#takeJinjaTag();
      const span = { start: token.start, end: (inner.at(-1) as Token).end };
      const { state, quote } = reader.place;
      const isValue = token.type === "variable_begin" && state === "beforeValue";
      if (token.type === "variable_begin") outputs.set(token.start, inner);
      if (isValue || quote) reader.hole(span.start, span.end);
      else if (token.type !== "comment") tag.problem ??= { message: misplaced(token, name), span };
      if (!quote) reader.text(" ", span.end);
      const invalid = inner.find(({ type }) => type === "invalid");
      if (invalid) tag.problem ??= { message: invalid.value, span: invalid };
    }
    if (!isWhole) {
      tag.end = this.#text.length;
      tag.problem ??= { message: `the tag of '${name}' never ends with '>'`, span: nameSpanOf(tag) };
    }
    return tag;
  }

  #takeJinjaTag(): Token[] {
    const first = this.#index;
    const hasParts = /^(variable|block)_begin$/.test((this.#tokens[this.#index++] as Token).type);
    while (hasParts && this.#index < this.#tokens.length) {
      if ((this.#tokens[this.#index++] as Token).type.endsWith("_end")) break;
    }
    return this.#tokens.slice(first, this.#index);
  }
}

function misplaced({ type }: Token, name: string): string {
  return type === "variable_begin"
    ? `in the tag of '${name}', {{ }} must be the whole value of an argument; pass attributes on with _attrs={{ attrs }}`
    : `the tag of '${name}' cannot hold a statement; write a condition as name={{ a if test else b }}`;
}

/** A tag without its partner gets a problem, and one that opens is then taken to have no body. */
function pairUp(tags: readonly ComponentTag[], isWhole: boolean): void {
  const open: ComponentTag[] = [];
  const counts = new Map<string, number>();
  const count = (name: string, change: number): unknown => counts.set(name, (counts.get(name) ?? 0) + change);
  const closeUpTo = (name?: string): void => {
    for (let tag = open.pop(); tag; tag = open.pop()) {
      count(tag.name, -1);
      if (tag.name === name) return;
      tag.selfClosing = true;
      tag.problem ??= {
        message: `'<${tag.name}>' needs its '</${tag.name}>', or must end with '/>'`,
        span: nameSpanOf(tag),
      };
    }
  };
  for (const tag of tags) {
    if (!tag.closing && !tag.selfClosing) {
      open.push(tag);
      count(tag.name, 1);
    } else if (tag.closing && counts.get(tag.name)) closeUpTo(tag.name);
    else if (tag.closing)
      tag.problem ??= {
        message: `unexpected '</${tag.name}>': no '<${tag.name}>' is open here`,
        span: nameSpanOf(tag),
      };
  }
  if (isWhole) closeUpTo();
}
