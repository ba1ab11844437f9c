/** `nunjucks.lib`: what filters and extensions use of it. */
export { isObject, isString } from "../runtime/members.ts";
export { escapeText as escape } from "../runtime/output.ts";
export { TemplateError } from "./errors.ts";

export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

export function isFunction(value: unknown): boolean {
  return typeof value === "function";
}
