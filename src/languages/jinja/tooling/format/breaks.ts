import { type Doc, group, indent, LINE, SOFT_LINE } from "./layout.ts";
import type { Tag } from "./outline.ts";
import { CLOSING_BRACKETS, type Piece } from "./pieces.ts";

/** Where a tag that is too long may be broken. */

/** Operators that bind about equally. A chain breaks before each, if it has at least `breaksFrom` of them. */
interface Level {
  readonly splits: (piece: Piece, previous: Piece) => boolean;
  readonly breaksFrom: number;
}

function infix(operators: string, breaksFrom: number): Level {
  const texts = new Set(operators.split(" "));
  return { splits: ({ text, followsOperand }) => followsOperand && texts.has(text), breaksFrom };
}

const NEVER = Infinity;

/** From the loosest to the tightest. */
const LEVELS: readonly Level[] = [
  infix("for if else", 1),
  infix("or", 1),
  infix("and", 1),
  infix("== != < <= > >= in not", NEVER),
  infix("+ - ~", 1),
  infix("* / // % **", NEVER),
  infix("|", 2),
  { splits: (piece, previous) => piece.token.type === "string" && previous.token.type === "string", breaksFrom: 1 },
];

/** A lone token of up to this length gains nothing from a line of its own. */
const SHORT_TOKEN = 16;

/** Cuts `pieces` before each one that passes, given the one before it. */
function cut(pieces: readonly Piece[], startsPart: (piece: Piece, previous: Piece) => boolean): Piece[][] {
  const parts: Piece[][] = [];
  for (const piece of pieces) {
    const part = parts.at(-1);
    if (part && !startsPart(piece, part.at(-1) as Piece)) part.push(piece);
    else parts.push([piece]);
  }
  return parts;
}

function itemsOf(pieces: readonly Piece[]): Piece[][] {
  return cut(pieces, (_piece, previous) => previous.text === ",");
}

function join(docs: readonly Doc[], separator: Doc): Doc {
  return docs.map((doc, index) => (index > 0 ? [separator, doc] : doc));
}

export class Breaks {
  readonly #text: string;

  /** `text` is the template as it was written. */
  constructor(text: string) {
    this.#text = text;
  }

  /** A line statement ends at the first line break outside brackets. */
  lineStatement(pieces: readonly Piece[]): Doc {
    return this.#run(pieces);
  }

  tag({ name }: Tag, pieces: readonly Piece[]): Doc {
    const items = name === "for" || name === "set" ? [pieces] : itemsOf(pieces);
    const docs = items.map((item) => this.#chain(item));
    return join(docs, group(indent(LINE)));
  }

  #chain(pieces: readonly Piece[], depth = 0, hangs = true): Doc {
    const level = LEVELS[depth];
    if (!level || pieces.length === 1) return this.#run(pieces);
    const [head = [], ...links] = cut(pieces, level.splits);
    if (links.length === 0) return this.#chain(pieces, depth + 1, hangs);
    const breaks = links.length >= level.breaksFrom;
    const tail = links.map((link): Doc => {
      const line = (link[0] as Piece).spaced ? LINE : SOFT_LINE;
      return [breaks ? line : line.flat, this.#chain(link, depth + 1)];
    });
    const first = this.#chain(head, depth + 1);
    return breaks ? group([first, hangs ? indent(tail) : tail]) : [first, tail];
  }

  #run(pieces: readonly Piece[]): Doc {
    return pieces.map((piece, index) => [
      index > 0 && piece.spaced ? " " : "",
      piece.inner ? this.#brackets(piece, piece.inner, pieces[index + 1]) : piece.text,
    ]);
  }

  #brackets({ text: open, followsOperand }: Piece, inner: readonly Piece[], next: Piece | undefined): Doc {
    const close = CLOSING_BRACKETS.get(open) as string;
    const isSubscript = open === "[" && followsOperand;
    if (next?.text === "=>" || hugs(inner, isSubscript)) return [open, this.#run(inner), close];

    const isComprehension = inner.some((piece) => piece.text === "for" && piece.followsOperand);
    const items = isComprehension ? [inner] : itemsOf(inner);
    const docs = items.map((item) => this.#chain(item, 0, items.length > 1 || (open === "{" && !isComprehension)));
    const holdsNumbers = inner.every(({ text, token }) => /^(integer|float)$/.test(token.type) || ",-".includes(text));
    const keepsLines = this.#endsInCommaAndLineBreak(inner);
    const separator = holdsNumbers ? group(LINE) : LINE;
    return group([open, indent(SOFT_LINE, join(docs, separator)), SOFT_LINE, close], keepsLines);
  }

  /** That is how an author asks to keep brackets open. */
  #endsInCommaAndLineBreak(inner: readonly Piece[]): boolean {
    const { text, token } = inner.at(-1) as Piece;
    const lineEnd = /[ \t]*[\r\n]/y;
    lineEnd.lastIndex = token.end;
    return text === "," && lineEnd.test(this.#text);
  }
}

/** Whether brackets stay on the line of what they hold: nothing, a short token, a plain key, or other brackets. */
function hugs(inner: readonly Piece[], isSubscript: boolean): boolean {
  if (isSubscript && inner.every((piece) => !piece.spaced)) return true;
  return inner.length <= 1 && inner.every(({ text }) => text.length <= SHORT_TOKEN);
}
