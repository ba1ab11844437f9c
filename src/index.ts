export type { Backend } from "./backends/tiers.ts";
export { type AutoescapeChoices, type AutoescapeRule, selectAutoescape } from "./engine/autoescape.ts";
export * from "./engine/loaders/index.ts";
export type { FunctionOptions, ListOptions, LoadOptions, StringOptions, TemplateOptions } from "./engine/options.ts";
export type { CacheStats } from "./engine/template-cache.ts";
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
} from "./errors/errors.ts";
export type { TemplateDebug } from "./errors/excerpt.ts";
export type { NamedTemplate, TemplateModule } from "./languages/jinja/compiled-template.ts";
export { DebugUndefined } from "./languages/jinja/debug-undefined.ts";
export { Environment, type TemplateChoice } from "./languages/jinja/environment.ts";
export * from "./languages/jinja/extensions/index.ts";
export { type LoggingOptions, makeLoggingUndefined } from "./languages/jinja/logging-undefined.ts";
export { findReferencedTemplates, findUndeclaredVariables } from "./languages/jinja/meta.ts";
export type { EnvironmentOptions, ExtensionChoice } from "./languages/jinja/options.ts";
export { passContext, passEnvironment, passEvalContext } from "./languages/jinja/passing.ts";
export type { Policies } from "./languages/jinja/policies.ts";
export type { EvalContext, RenderContext } from "./languages/jinja/runtime/context-views.ts";
export type { NumberedToken } from "./languages/jinja/syntax/numbered-tokens.ts";
export type { Node, Root } from "./languages/jinja/syntax/tree.ts";
export { renderString, Template } from "./languages/jinja/template.ts";
export type { PrecompiledModules, PrecompiledTemplate } from "./precompile/format.ts";
export { ModuleLoader } from "./precompile/module-loader.ts";
export { escape, Markup } from "./python/markup-methods.ts";
export { parseJson } from "./python/parse-json.ts";
export { timedelta } from "./python/timedelta.ts";
export { timezone } from "./python/timezone.ts";
export type { TemplateStream } from "./runtime/stream.ts";
export type { BlockNames, Origin, StreamOptions, Variables } from "./runtime/template.ts";
export type { Lazy, TemplateBlocks, Templates } from "./runtime/typing.ts";
export { float } from "./values/numbers.ts";
export type { RenderOptions } from "./values/render.ts";
export {
  ChainableUndefined,
  isUndefined,
  StrictChainableUndefined,
  StrictUndefined,
  Undefined,
  type UndefinedClass,
  type UndefinedDetails,
} from "./values/undefined.ts";
