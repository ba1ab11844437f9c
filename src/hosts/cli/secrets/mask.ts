import type { StructuredPatchHunk } from "diff";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { HIDDEN, hideDifferences, hideUnknownWords, searchFor } from "./new-lines.ts";
import { OldLines } from "./old-lines.ts";

/** What is known of the secrets in one rendered text. */
export interface Secrecy {
  /** All that can be decrypted. */
  secrets(): MaybePromise<readonly string[]>;
  /** Renders the text again, through a `DecoyVault`. */
  renderDecoy(): MaybePromise<string>;
  /** Should that fail, only the words of this text are shown: the template, as it is stored. */
  readonly publicText: string;
}

/** The hunks of a diff that leads to `text`, with `(hidden)` for each secret. Which lines changed still shows. */
export async function maskHunks(
  hunks: readonly StructuredPatchHunk[],
  text: string,
  secrecy: Secrecy,
): Promise<StructuredPatchHunk[]> {
  const secrets = await secrecy.secrets();
  const search = searchFor(secrets, [text, ...hunks.flatMap(({ lines }) => lines)].join("\n"));
  const written = text.split("\n");
  let newLines = written.map(search);
  try {
    if (secrets.length > 0) newLines = hideDifferences(newLines, (await secrecy.renderDecoy()).split("\n").map(search));
  } catch {
    newLines = hideUnknownWords(newLines, secrecy.publicText);
  }
  const oldLines = new OldLines(newLines, search);
  const moved = new Map(written.map((line, index) => [line, newLines[index] ?? ""]));

  return hunks.map((hunk) => {
    let next = hunk.newStart - 1;
    const lines = hunk.lines.map((line): Line => {
      const mark = line.charAt(0);
      return { mark, text: mark === "+" || mark === " " ? (newLines[next++] ?? "") : line.slice(1) };
    });
    for (const { removed, added, neighbours } of changesIn(lines)) {
      const masked = oldLines.mask({ removed: removed.map(textOf), added, neighbours });
      for (const [index, line] of removed.entries()) line.text = moved.get(line.text) ?? masked[index] ?? "";
    }
    return { ...hunk, lines: lines.map(({ mark, text }) => mark + text.replaceAll(HIDDEN, "(hidden)")) };
  });
}

interface Line {
  readonly mark: string;
  text: string;
}

const textOf = ({ text }: Line): string => text;

/** The runs of changed lines. An empty line does not end one, as it may be part of an old secret. */
function* changesIn(lines: readonly Line[]): Generator<{ removed: Line[]; added: string[]; neighbours: string[] }> {
  const bounds = lines.flatMap(({ mark, text }, index) => (mark === " " && text.trim() !== "" ? [index] : []));
  let above = -1;
  for (const below of [...bounds, lines.length]) {
    const marked = (wanted: string): Line[] => lines.slice(above + 1, below).filter(({ mark }) => mark === wanted);
    const neighbours = [above, below].flatMap((index) => lines[index]?.text ?? []);
    yield { removed: marked("-"), added: marked("+").map(textOf), neighbours };
    above = below;
  }
}
