import { getSystemErrorMap } from "node:util";
import { isMainThread } from "node:worker_threads";
import { TemplateError } from "../errors/errors.ts";
import { formatExcerpt } from "../errors/excerpt.ts";
import { displayName } from "../errors/source.ts";

/** A fault in a template or in data, or a check that found a difference. */
export const EXIT_FAULT = 1;
/** A wrong call. */
export const EXIT_USAGE = 2;

/** The call or the settings are wrong, whatever the templates and data hold. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** What a user needs to know of an error: its place and cause, never a stack trace. */
export function describeError(error: unknown): string {
  if (error instanceof TemplateError) return error.message;
  if (!(error instanceof Error)) return String(error);
  const { templateName: name, filename, lineno, column, templateDebug } = error as Partial<TemplateError>;
  if (templateDebug?.line) {
    return `${displayName({ name, filename })}:${lineno}:${column}: ${error.message}\n${formatExcerpt(templateDebug)}`;
  }
  const { path } = error as NodeJS.ErrnoException;
  return path === undefined ? error.message : `${path}: ${systemCause(error)}`;
}

/** "permission denied" for `EACCES`, without the call and the path that Node's message adds. */
export function systemCause(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** Prints the error and sets the exit code. The command may go on. */
export function reportError(error: unknown): void {
  const isUsage = error instanceof UsageError;
  const text = process.env.JINGU_DEBUG && error instanceof Error ? error.stack : describeError(error);
  process.stderr.write(`${isUsage ? "error: " : ""}${text}\n`);
  process.exitCode = isUsage ? EXIT_USAGE : EXIT_FAULT;
}

/** Tells of a guess, or of a reading that may surprise. Workers read the same files again, and keep quiet. */
export function note(message: string): void {
  if (isMainThread) process.stderr.write(`note: ${message}\n`);
}

/** "1 file", "1,200 files". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `toLocaleString` would load the locale data, which takes longer than most renders. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
