/** `jingu/runtime`: renders precompiled templates, with no parser, no compiler and no `eval`. */

export {
  TemplateError,
  TemplateLimitError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplatesNotFound,
  UndefinedError,
} from "../errors/errors.ts";
export type { CompiledTemplate as Template, NamedTemplate } from "../languages/jinja/compiled-template.ts";
export { DebugUndefined } from "../languages/jinja/debug-undefined.ts";
export { passContext, passEvalContext } from "../languages/jinja/passing.ts";
export { allBuiltins } from "../languages/jinja/precompiled/all-builtins.ts";
export type { PrecompiledOptions as RuntimeOptions } from "../languages/jinja/precompiled/options.ts";
export { escape } from "../python/escape.ts";
export { Catalogue } from "../python/gettext/catalogue.ts";
export { Markup } from "../values/markup.ts";
export { float } from "../values/numbers.ts";
export {
  ChainableUndefined,
  isUndefined,
  StrictChainableUndefined,
  StrictUndefined,
  Undefined,
} from "../values/undefined.ts";
export { RuntimeEnvironment } from "./environment.ts";
export type { PrecompiledModules, PrecompiledTemplate } from "./format.ts";

// What follows is for generated code alone, and has no types.

/** @internal */
export { language } from "../languages/jinja/compiled-template.ts";
/** @internal */
export * from "../languages/jinja/precompiled/builtins.ts";
/** @internal */
export * from "../languages/jinja/runtime/operations.ts";
/** @internal */
export * from "../runtime/operations.ts";
