import { fail } from "../../core/errors/errors.ts";
import { type Cut, cutters } from "../../core/runtime/cut.ts";
import { type Part, partText, rootPart } from "../../core/runtime/parts.ts";
import type { BaseContext, RunnableTemplate } from "../../core/runtime/program.ts";
import { newSink, type ResumableBody, type Sink } from "../../core/runtime/program.ts";
import type { Task } from "../../core/values/maybe-promise.ts";
import { renderState } from "../../core/values/render.ts";

/**
 * Cuts what lies between the marks of the wanted blocks from the output of a page. That a block has run proves nothing:
 * `set`, `super()` or a macro may hold its text back. The marks go wherever the text goes.
 */

/** Has these blocks cut from the page by whichever render gets this very list. */
export function toBeCut(names: string[]): string[] {
  if (names.length > 0) cutters.set(names, cutPart);
  return names;
}

/** Marks are made of private-use characters, which no change of case and no escaping for HTML touches. */
const PRIVATE_USE = 0xf0000;
const MARK_END_LENGTH = 2;
let secret: string | undefined;

/** How each mark starts. It is random, so that no data can hold one. */
function markStart(): string {
  secret ??= String.fromCodePoint(...Array.from(crypto.getRandomValues(new Uint16Array(4)), (n) => PRIVATE_USE + n));
  return secret;
}

/** The last character of a mark is twice the number of its piece, plus one if it closes. */
function marksOf(piece: number): [opening: string, closing: string] {
  const mark = (code: number): string => markStart() + String.fromCodePoint(PRIVATE_USE + code);
  return [mark(2 * piece), mark(2 * piece + 1)];
}

/** The text of one block, from its own tag or from `self.name()`. */
interface Piece {
  text: string;
  /** How many of its marks are open at the end of the output so far. */
  depth: number;
  isShown: boolean;
}

class PageCut implements Cut {
  readonly names: readonly string[];
  readonly lineage: readonly RunnableTemplate[];
  readonly #running: string[] = [];
  /** Two for each name: that of its tag, and that of `self`. */
  readonly #pieces: Piece[];

  constructor(names: readonly string[], lineage: readonly RunnableTemplate[]) {
    this.names = names;
    this.lineage = lineage;
    this.#pieces = Array.from({ length: 2 * names.length }, () => ({ text: "", depth: 0, isShown: false }));
  }

  get isInside(): boolean {
    return this.#running.length > 0;
  }

  get variant(): string | undefined {
    return this.names.every((name) => this.#running.includes(name)) ? undefined : markStart() + this.names.join(" ");
  }

  marksAround(text: string): readonly [string, string] | undefined {
    return this.#pieces
      .map((_, index) => marksOf(index))
      .find(([opening, closing]) => text.startsWith(opening) && text.indexOf(closing) === text.length - closing.length);
  }

  marked(part: Part, owner: RunnableTemplate, name: string, isEcho: boolean): Part {
    // An included template may have a block of the same name, which is not the page's.
    if (!this.names.includes(name) || !this.lineage.some(({ code }) => code.source === owner.code.source)) return part;
    const running = this.#running;
    const [opening, closing] = marksOf(2 * this.names.indexOf(name) + Number(isEcho));
    function direct(): string {
      running.push(name);
      try {
        return opening + partText(part) + closing;
      } finally {
        running.pop();
      }
    }
    function* resumable(context: BaseContext, sink: Sink): Task<void> {
      running.push(name);
      try {
        sink.text += opening;
        yield* (part.body as ResumableBody)(context, sink);
        sink.text += closing;
      } finally {
        running.pop();
      }
    }
    return { body: part.context.resumable ? resumable : direct, context: part.context };
  }

  /** Takes more of the page, and gives what can be sent already: the text of the first block. */
  take(output: string): string {
    for (const [index, stretch] of output.split(markStart()).entries()) {
      if (index > 0) this.#pass((stretch.codePointAt(0) ?? 0) - PRIVATE_USE);
      const text = index > 0 ? stretch.slice(MARK_END_LENGTH) : stretch;
      for (const piece of this.#pieces) if (piece.depth > 0) piece.text += text;
    }
    const first = this.#pieces[0] as Piece;
    const { text } = first;
    first.text = "";
    return text;
  }

  #pass(mark: number): void {
    const piece = this.#pieces[Math.floor(mark / 2)] ?? this.#failTorn();
    piece.depth += mark % 2 === 0 ? 1 : -1;
    if (piece.depth < 0) this.#failTorn();
    piece.isShown = true;
  }

  /** `self.name()` counts only where the page does not show the block at its own tag. */
  pieceOf(name: string): Piece | undefined {
    const index = 2 * this.names.indexOf(name);
    return this.#pieces.slice(index, index + 2).find(({ isShown }) => isShown);
  }

  /** The rest, once the page has ended. */
  finish(): string {
    if (this.#pieces.some(({ depth }) => depth > 0)) this.#failTorn();
    return this.names.map((name) => this.pieceOf(name)?.text ?? "").join("");
  }

  #failTorn(): never {
    fail(`cannot cut '${this.names.join("', '")}' from the page: a filter around the block drops its start or its end`);
  }
}

function cutPart(context: BaseContext, names: readonly string[], check: (unseen: string[]) => void): Part {
  const cut = new PageCut([...new Set(names)], context.lineage);
  const start = (): Part => {
    renderState().set(cutters, cut);
    return rootPart(context);
  };
  const finish = (output: string): string => {
    const text = cut.take(output) + cut.finish();
    check(cut.names.filter((name) => !cut.pieceOf(name)));
    return text;
  };
  function* resumable(_context: BaseContext, sink: Sink): Task<void> {
    const page = newSink(sink.limit);
    const task = (start().body as ResumableBody)(context, page);
    for (let step = task.next(); !step.done; ) {
      sink.text += cut.take(page.text);
      page.text = "";
      let outcome: unknown;
      try {
        if (step.value !== undefined || sink.text.length >= sink.limit) outcome = yield step.value;
      } catch (error) {
        step = task.throw(error);
        continue;
      }
      step = task.next(outcome);
    }
    sink.text += finish(page.text);
  }
  return { body: context.resumable ? resumable : () => finish(partText(start()) as string), context };
}
