/** `nunjucks.lib`: what filters and extensions use of it. */
export { isObject, isString } from "../languages/nunjucks/runtime/members.ts";
export { escapeText as escape } from "../languages/nunjucks/runtime/output.ts";
export { TemplateError } from "./errors.ts";

export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

export function isFunction(value: unknown): boolean {
  return typeof value === "function";
}
