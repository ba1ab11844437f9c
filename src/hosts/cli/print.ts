import { fstatSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";
import { systemCause } from "../../core/errors/describe.ts";
import { reportError } from "./report.ts";

const STDOUT = 1;

/** After a gap, more output would only hide it. */
let hasFailed = false;

/** Writes to standard output, and fails the command unless all of it arrives. */
export function print(text: string | Uint8Array): void {
  if (hasFailed) return;
  try {
    const stats = fstatSync(STDOUT);
    if (stats.isFIFO() || stats.isSocket() || isatty(STDOUT)) process.stdout.write(text);
    // Node's stream for a file writes once, and does not look at how much of it the system took.
    else writeFileSync(STDOUT, text);
  } catch (error) {
    reportPrintError(error);
  }
}

/** A reader such as `head` may leave early. What remains to print is dropped, and the work goes on. */
export function reportPrintError(error: unknown): void {
  if (hasFailed || (error as NodeJS.ErrnoException).code === "EPIPE") return;
  hasFailed = true;
  reportError(new Error(`cannot write the output: ${systemCause(error)}`));
}

/** The file that `--output` names, unless it is standard output: replacing a log that it appends to would empty that. */
export function outputFile(path: string | undefined): string | undefined {
  return path === "-" || path === "/dev/stdout" ? undefined : path;
}
