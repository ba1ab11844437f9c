import { codePointLength } from "../../../core/values/code-points.ts";
import { appendText, repeatText } from "../../../core/values/texts.ts";

/** YAML text as it grows, and the state of its last line. */
export class Page {
  text = "";
  #column = 0;
  readonly #width: number;
  readonly #newline: string;
  /** Whether the next token needs no space before it. */
  #isSpaced = true;
  /** Whether the line holds only indentation and the marks of block entries. */
  #isMargin = true;

  constructor(width: number, newline: string) {
    this.#newline = newline;
    this.#width = width;
  }

  /** Lines break at the first chance after they have passed the width. */
  get isFull(): boolean {
    return this.#column > this.#width;
  }

  write(text: string): void {
    this.#append(text);
    this.#column += codePointLength(text);
    this.#isSpaced = false;
    this.#isMargin = false;
  }

  /** Writes something that must stand apart from what came before. */
  token(text: string): void {
    this.write(this.#isSpaced ? text : ` ${text}`);
  }

  openBracket(bracket: string): void {
    this.token(bracket);
    this.#isSpaced = true;
  }

  /** Writes the `-`, `?` or `:` of a block entry. A nested block may start on the same line. */
  entryMark(mark: string): void {
    this.token(mark);
    this.#isMargin = true;
  }

  lineBreak(char = "\n"): void {
    this.#append(char === "\n" ? this.#newline : char);
    this.#column = 0;
    this.#isSpaced = true;
    this.#isMargin = true;
  }

  /** Moves to a column, on a new line unless this one is still free up to there. */
  indentTo(column: number): void {
    if (!this.#isMargin || this.#column > column || (this.#column === column && !this.#isSpaced)) this.lineBreak();
    this.#append(repeatText(" ", column - this.#column));
    this.#column = column;
    this.#isSpaced = true;
  }

  #append(text: string): void {
    this.text = appendText(this.text, text);
  }
}
