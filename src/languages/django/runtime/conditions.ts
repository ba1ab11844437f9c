import { TemplateError, TemplateLimitError, UndefinedError } from "../../../core/errors/errors.ts";
import { isDate } from "../../../core/errors/realms.ts";
import { active } from "../../../core/values/render.ts";
import * as python from "../../../python/comparison.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";

export function isSame(a: unknown, b: unknown): boolean {
  return a === b;
}

export function isIn(item: unknown, container: unknown): boolean {
  if (container instanceof URLSearchParams) return container.has(String(item));
  const wanted = fromTemporal(item);
  const isMoment = wanted !== item || isDate(item);
  return isMoment && Array.isArray(container)
    ? python.isIn(wanted, container.map(fromTemporal))
    : python.isIn(item, container);
}

export function equals(a: unknown, b: unknown): boolean {
  return python.equals(fromTemporal(a), fromTemporal(b));
}

export function less(a: unknown, b: unknown): boolean {
  return python.less(fromTemporal(a), fromTemporal(b));
}

export function lessOrEqual(a: unknown, b: unknown): boolean {
  return python.lessOrEqual(fromTemporal(a), fromTemporal(b));
}

export function greater(a: unknown, b: unknown): boolean {
  return python.greater(fromTemporal(a), fromTemporal(b));
}

export function greaterOrEqual(a: unknown, b: unknown): boolean {
  return python.greaterOrEqual(fromTemporal(a), fromTemporal(b));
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
