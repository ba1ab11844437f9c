import { readFileSync, statSync } from "node:fs";
import { FILE_HEADERS_ONLY, formatPatch, type StructuredPatch, type StructuredPatchHunk, structuredPatch } from "diff";
import { systemCause } from "../../core/errors/describe.ts";
import { refuseInput } from "../../features/files/protected-inputs.ts";
import type { Secrecy } from "./secrets/mask.ts";

/** Finding the shortest diff takes time in the square of this. */
const MAX_CHANGED_LINES = 2000;

/** A unified diff from the file to `text`, or `undefined` if the file already holds it. */
export function diffAgainstFile(path: string, text: string): string | undefined {
  const patch = patchFor(path, text);
  return patch && formatPatch(patch, FILE_HEADERS_ONLY);
}

/** The same, without what `secrecy` tells of. */
export async function maskedDiffAgainstFile(
  path: string,
  text: string,
  secrecy?: Secrecy,
): Promise<string | undefined> {
  if (!secrecy) return diffAgainstFile(path, text);
  const patch = patchFor(path, text);
  if (!patch) return undefined;
  const { maskHunks } = await import("./secrets/mask.ts");
  return formatPatch({ ...patch, hunks: await maskHunks(patch.hunks, text, secrecy) }, FILE_HEADERS_ONLY);
}

function patchFor(path: string, text: string): StructuredPatch | undefined {
  refuseInput(path);
  const old = readIfPresent(path);
  if (old?.equals(Buffer.from(text))) return undefined;
  const [oldFileName, oldText] = old ? [path, old.toString()] : ["/dev/null", ""];
  const options = { context: 3, maxEditLength: MAX_CHANGED_LINES };
  const shortest = structuredPatch(oldFileName, path, oldText, text, undefined, undefined, options);
  const hunks = shortest?.hunks ?? [wholeReplacement(oldText, text)];
  return { oldFileName, newFileName: path, oldHeader: undefined, newHeader: undefined, hunks };
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
  } catch (error) {
    throw new Error(`cannot read ${path}: ${systemCause(error)}`, { cause: error });
  }
}

function wholeReplacement(oldText: string, text: string): StructuredPatchHunk {
  const [removed, added] = [linesOf(oldText), linesOf(text)];
  const lines = [...markLines("-", removed), ...markLines("+", added)];
  return { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines };
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function markLines(mark: string, lines: readonly string[]): string[] {
  return lines.flatMap((line) =>
    line.endsWith("\n") ? mark + line.slice(0, -1) : [mark + line, "\\ No newline at end of file"],
  );
}
