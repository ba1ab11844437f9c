import { readFileSync, statSync } from "node:fs";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { systemCause } from "../errors/describe.ts";

/** Finding the shortest diff takes time in the square of this. */
const MAX_CHANGED_LINES = 2000;

/** A unified diff from the file to `text`, or `undefined` if the file already holds it. */
export function diffAgainstFile(path: string, text: string): string | undefined {
  const old = readIfPresent(path);
  if (old?.equals(Buffer.from(text))) return undefined;
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY, maxEditLength: MAX_CHANGED_LINES };
  const [oldName, oldText] = old ? [path, old.toString()] : ["/dev/null", ""];
  return (
    createTwoFilesPatch(oldName, path, oldText, text, undefined, undefined, options) ??
    `--- ${oldName}\n+++ ${path}\n${wholeReplacement(oldText, text)}`
  );
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
  } catch (error) {
    throw new Error(`cannot read ${path}: ${systemCause(error)}`, { cause: error });
  }
}

function wholeReplacement(oldText: string, text: string): string {
  const [removed, added] = [markLines("-", oldText), markLines("+", text)];
  const range = ({ length }: readonly string[]): string => `${Math.min(length, 1)},${length}`;
  return `@@ -${range(removed)} +${range(added)} @@\n${removed.join("")}${added.join("")}`;
}

function markLines(mark: string, text: string): string[] {
  const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  return lines.map((line) => mark + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`));
}
