import { TemplateError } from "./errors.ts";
import { formatExcerpt } from "./excerpt.ts";
import { isError } from "./realms.ts";
import { displayName } from "./source.ts";

/** The arguments or the settings are wrong, whatever the templates and data hold. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** What a user needs to know of an error: its place and cause, never a stack trace. */
export function describeError(error: unknown): string {
  if (error instanceof TemplateError) return error.message;
  if (!isError(error)) return String(error);
  const { templateName: name, filename, lineno, column, templateDebug } = error as Partial<TemplateError>;
  if (templateDebug?.line) {
    return `${displayName({ name, filename })}:${lineno}:${column}: ${error.message}\n${formatExcerpt(templateDebug)}`;
  }
  const { path } = error as { path?: string };
  return path === undefined ? error.message : `${path}: ${systemCause(error)}`;
}

/** "permission denied" for `EACCES`, without the code, the call and the path that a system error's message adds. */
export function systemCause(error: unknown): string {
  const { message } = error as Error;
  return /^E[A-Z0-9]+: ([^,]+), \w+/.exec(message)?.[1] ?? message;
}
