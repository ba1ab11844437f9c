import { failAt } from "./errors.ts";
import { parseJson } from "./json.ts";

/** One line of a file, not yet parsed. */
export interface Line {
  readonly text: string;
  readonly lineno: number;
}

/** The lines that are not blank, from pieces of text that each end with a line. */
export function* filledLines(pieces: Iterable<string>, linesBefore = 0): Generator<Line> {
  let lineno = linesBefore;
  for (const piece of pieces) {
    const lines = piece.split("\n");
    if (lines.at(-1) === "") lines.pop();
    for (const text of lines) {
      lineno++;
      if (/\S/.test(text)) yield { text, lineno };
    }
  }
}

export function parseJsonLine({ text, lineno }: Line, filename: string): unknown {
  if (text.length < 4 && /^[[{]\s*$/.test(text)) {
    failAt(
      { text, filename, firstLine: lineno },
      0,
      "JSON Lines holds a whole value on each line; is this plain JSON?",
    );
  }
  // Files that were joined keep their byte-order marks.
  return parseJson(text.startsWith("\ufeff") ? text.slice(1) : text, filename, lineno);
}
