import { describeError, UsageError } from "../../core/errors/describe.ts";

/** An error in a template or in data, or a check that found a difference. */
export const EXIT_ERROR = 1;
/** A usage error. */
export const EXIT_USAGE = 2;
/** A file of a playbook depends on what only a real machine could say. */
export const EXIT_UNKNOWN = 3;

/** Prints the error and sets the exit code. The command may go on. */
export function reportError(error: unknown): void {
  const isUsage = error instanceof UsageError;
  const text = process.env.JINGU_DEBUG && error instanceof Error ? error.stack : describeError(error);
  process.stderr.write(`${isUsage ? "error: " : ""}${text}\n`);
  process.exitCode = isUsage ? EXIT_USAGE : EXIT_ERROR;
}

/** Tells of a guess, or of a reading that may surprise. Workers read the same files again, and keep quiet. */
export function note(message: string): void {
  if (process.getBuiltinModule("node:worker_threads").isMainThread) process.stderr.write(`note: ${message}\n`);
}
