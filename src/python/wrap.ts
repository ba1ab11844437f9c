import { codePointLength, sliceCodePoints } from "../core/values/code-points.ts";
import { dissected } from "../core/values/texts.ts";
import { unicodePattern, WORD } from "./strings/unicode.ts";
import { skipSpaceBack } from "./whitespace.ts";

export interface WrapOptions {
  readonly width: number;
  readonly breakLongWords: boolean;
  readonly breakOnHyphens: boolean;
}

// Only ASCII whitespace lets a line break, so a no-break space holds.
const AT_SPACES = /([\t-\r ]+)/;
const LETTER = "[\\p{L}\\p{Nl}\\p{No}_]";
const WORD_END = `[${WORD}!"'&.,?]`;
/** After the hyphen of a compound word, and on both sides of a dash between words. */
const AT_HYPHENS = /* @__PURE__ */ unicodePattern(
  `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})|(?<=${WORD_END})(?=--+[${WORD}])|(?=[${WORD}])(?<=${WORD_END}--+)`,
);

/** A word or a run of spaces. It keeps its measures, so that cutting up a long one does not measure it anew each time. */
class Chunk {
  text: string;
  length: number;
  #inkEnd: number;

  constructor(text: string) {
    this.text = text;
    this.length = codePointLength(text);
    this.#inkEnd = skipSpaceBack(text, text.length);
  }

  get isBlank(): boolean {
    return this.#inkEnd <= 0;
  }

  /** Takes off as much of the start as fits in `room`, or less in order to end with a hyphen. */
  cut(room: number, preferHyphen: boolean): Chunk {
    const fitting = sliceCodePoints(this.text.slice(0, room * 2), 0, room);
    const hyphen = preferHyphen ? fitting.lastIndexOf("-") : -1;
    const head = new Chunk(
      hyphen > 0 && /[^-]/.test(fitting.slice(0, hyphen)) ? fitting.slice(0, hyphen + 1) : fitting,
    );
    this.text = this.text.slice(head.text.length);
    this.length -= head.length;
    this.#inkEnd -= head.text.length;
    return head;
  }
}

/** The lines of one paragraph, as Python's `textwrap` breaks them. */
export function wrapParagraph(text: string, { width, breakLongWords, breakOnHyphens }: WrapOptions): string[] {
  const pending = dissected(text)
    .split(AT_SPACES)
    .flatMap((word) => (breakOnHyphens && word.includes("-") ? word.split(AT_HYPHENS()) : word))
    .filter((piece) => piece !== "")
    .map((piece) => new Chunk(piece))
    .reverse();
  const lines: string[] = [];
  while (pending.length > 0) {
    if (lines.length > 0 && pending.at(-1)?.isBlank) pending.pop();
    const line: Chunk[] = [];
    let room = width;
    let next = pending.at(-1);
    for (; next && next.length <= room; next = pending.at(-1)) {
      line.push(pending.pop() as Chunk);
      room -= next.length;
    }
    if (next && next.length > width) {
      if (breakLongWords) line.push(next.cut(room, breakOnHyphens));
      else if (line.length === 0) line.push(pending.pop() as Chunk);
    }
    if (line.at(-1)?.isBlank) line.pop();
    if (line.length > 0) lines.push(line.map((chunk) => chunk.text).join(""));
  }
  return lines;
}
