import { isObject, isString } from "../runtime/members.ts";
import { escapeText } from "../runtime/output.ts";
import { TemplateError as RenderError } from "./errors.ts";
import { patchable } from "./patching.ts";

export const LIB = {
  TemplateError: RenderError,
  escape: escapeText,
  isArray: (value: unknown): value is unknown[] => Array.isArray(value),
  isFunction: (value: unknown): boolean => typeof value === "function",
  isObject,
  isString,
};

/** Small helpers that filters and extensions for Nunjucks use. */
export const lib: typeof LIB = /* @__PURE__ */ patchable("lib", LIB);

export declare namespace lib {
  type TemplateError = RenderError;
}
