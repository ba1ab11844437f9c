/** `jingu/runtime`: renders precompiled templates, with no parser, no compiler and no `eval`. */

export type { PrecompiledModules, PrecompiledTemplate } from "../../core/engine/module-format.ts";
export {
  TemplateError,
  TemplateLimitError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplatesNotFound,
  UndefinedError,
} from "../../core/errors/errors.ts";
export { Markup } from "../../core/values/markup.ts";
export { float } from "../../core/values/numbers.ts";
export {
  ChainableUndefined,
  isUndefined,
  StrictChainableUndefined,
  StrictUndefined,
  Undefined,
} from "../../core/values/undefined.ts";
export { DebugUndefined } from "../../languages/jinja/debug-undefined.ts";
export type { CompiledTemplate as Template, NamedTemplate } from "../../languages/jinja/environment.ts";
export { passContext, passEvalContext } from "../../languages/jinja/passing.ts";
export { allBuiltins } from "../../languages/jinja/precompiled/all-builtins.ts";
export type { PrecompiledOptions as RuntimeOptions } from "../../languages/jinja/precompiled/options.ts";
export { escape } from "../../python/escape.ts";
export { Catalogue } from "../../python/gettext/catalogue.ts";
export { RuntimeEnvironment } from "./runtime-environment.ts";

// What follows is for generated code alone, and has no types.

/** @internal */
export * from "../../core/runtime/operations.ts";
/** @internal */
export * from "../../html/escaping/operations.ts";
/** @internal */
export { language } from "../../languages/jinja/compiled-template.ts";
/** @internal */
export * from "../../languages/jinja/components/runtime/operations.ts";
/** @internal */
export * from "../../languages/jinja/precompiled/builtins.ts";
/** @internal */
export * from "../../languages/jinja/runtime/operations.ts";
