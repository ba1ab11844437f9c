/** `jingu/runtime`: renders precompiled templates, with no parser, no compiler and no `eval`. */

export { passContext, passEvalContext } from "../environment/passing.ts";
export {
  TemplateError,
  TemplateLimitError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplatesNotFound,
  UndefinedError,
} from "../errors/errors.ts";
export { Catalogue } from "../extensions/i18n/catalogue.ts";
export type { CompiledTemplate as Template } from "../runtime/template.ts";
export { DebugUndefined } from "../values/debug-undefined.ts";
export { escape } from "../values/escape.ts";
export { Markup } from "../values/markup.ts";
export { float } from "../values/numbers.ts";
export { ChainableUndefined, isUndefined, StrictUndefined, Undefined } from "../values/undefined.ts";
export { allBuiltins } from "./all-builtins.ts";
export { RuntimeEnvironment, type RuntimeOptions } from "./environment.ts";
export type { PrecompiledModules, PrecompiledTemplate } from "./format.ts";

// What follows is for generated code alone, and has no types.

/** @internal */
export * from "../runtime/operations.ts";
/** @internal */
export * from "./builtins.ts";
