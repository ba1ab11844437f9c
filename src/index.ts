export type { Backend } from "./core/backends/tiers.ts";
export { type AutoescapeChoices, type AutoescapeRule, selectAutoescape } from "./core/engine/autoescape.ts";
export * from "./core/engine/loaders/index.ts";
export type { PrecompiledModules, PrecompiledTemplate } from "./core/engine/module-format.ts";
export type {
  FunctionOptions,
  ListOptions,
  LoadOptions,
  StringOptions,
  TemplateOptions,
} from "./core/engine/options.ts";
export type { CacheStats } from "./core/engine/template-cache.ts";
export {
  SecurityError,
  TemplateAssertionError,
  TemplateError,
  type TemplateFrame,
  TemplateLimitError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplateSyntaxError,
  TemplatesNotFound,
  type TriedPlace,
  UndefinedError,
} from "./core/errors/errors.ts";
export type { TemplateDebug } from "./core/errors/excerpt.ts";
export type { TemplateStream } from "./core/runtime/stream.ts";
export type { BlockNames, Origin, StreamOptions, Variables } from "./core/runtime/template.ts";
export type { Lazy, TemplateBlocks, Templates } from "./core/runtime/typing.ts";
export { float } from "./core/values/numbers.ts";
export type { RenderOptions } from "./core/values/render.ts";
export {
  ChainableUndefined,
  isUndefined,
  StrictChainableUndefined,
  StrictUndefined,
  Undefined,
  type UndefinedClass,
  type UndefinedDetails,
} from "./core/values/undefined.ts";
export { ModuleLoader } from "./features/precompile/module-loader.ts";
export type { TemplateModule } from "./languages/jinja/compiled-template.ts";
export { DebugUndefined } from "./languages/jinja/debug-undefined.ts";
export { Environment, type NamedTemplate, type TemplateChoice } from "./languages/jinja/environment.ts";
export * from "./languages/jinja/extensions/index.ts";
export { type LoggingOptions, makeLoggingUndefined } from "./languages/jinja/logging-undefined.ts";
export { findReferencedTemplates, findUndeclaredVariables } from "./languages/jinja/meta.ts";
export type { EnvironmentOptions, ExtensionChoice } from "./languages/jinja/options.ts";
export type { EvalContext, RenderContext } from "./languages/jinja/passing.ts";
export { passContext, passEnvironment, passEvalContext } from "./languages/jinja/passing.ts";
export type { Policies } from "./languages/jinja/policies.ts";
export type { NumberedToken } from "./languages/jinja/syntax/numbered-tokens.ts";
export type { Node, Root } from "./languages/jinja/syntax/tree.ts";
export { renderString, Template } from "./languages/jinja/template.ts";
export { escape, Markup } from "./python/markup-methods.ts";
export { parseJson } from "./python/parse-json.ts";
export { timedelta } from "./python/timedelta.ts";
export { timezone } from "./python/timezone.ts";
