import { TemplateError, TemplateLimitError, UndefinedError } from "../../../core/errors/errors.ts";
import { active } from "../../../core/values/render.ts";
import { isIn as isInPython } from "../../../python/comparison.ts";

export function isSame(a: unknown, b: unknown): boolean {
  return a === b;
}

export function isIn(item: unknown, container: unknown): boolean {
  return container instanceof URLSearchParams ? container.has(String(item)) : isInPython(item, container);
}

/** An operator is false where anything under it fails. Limits, aborts and the wrong render mode are not its to hide. */
export function forgiveAny(error: unknown): false {
  const needsAsync = error instanceof TemplateError && error.reason.includes("renderAsync");
  if (needsAsync || error instanceof TemplateLimitError || active.options?.signal?.aborted) throw error;
  return false;
}

export function forgiveMissing(error: unknown): false {
  if (error instanceof UndefinedError) return false;
  throw error;
}
