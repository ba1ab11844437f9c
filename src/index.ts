import "./environment/markup-methods.ts";

export { findReferencedTemplates } from "./analysis/references.ts";
export { type AutoescapeChoices, type AutoescapeRule, selectAutoescape } from "./environment/autoescape.ts";
export { Environment, type ListOptions, type TemplateChoice } from "./environment/environment.ts";
export type { NumberedToken } from "./environment/front-end.ts";
export { type LoggingOptions, makeLoggingUndefined } from "./environment/logging-undefined.ts";
export { findUndeclaredVariables } from "./environment/meta.ts";
export type {
  Backend,
  EnvironmentOptions,
  ExtensionChoice,
  FunctionOptions,
  LoadOptions,
  StringOptions,
  TemplateOptions,
} from "./environment/options.ts";
export { passContext, passEnvironment, passEvalContext } from "./environment/passing.ts";
export { renderString, Template } from "./environment/template.ts";
export type { CacheStats } from "./environment/template-cache.ts";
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
export * from "./extensions/index.ts";
export * from "./loaders/index.ts";
export { ModuleLoader } from "./loaders/module.ts";
export type { PrecompiledModules, PrecompiledTemplate } from "./precompiled/format.ts";
export type { TemplateStream } from "./runtime/stream.ts";
export type { EvalContext, RenderContext } from "./runtime/surroundings.ts";
export type { BlockNames, Origin, StreamOptions, TemplateModule, Variables } from "./runtime/template.ts";
export type { Node, Root } from "./syntax/tree.ts";
export { DebugUndefined } from "./values/debug-undefined.ts";
export { escape } from "./values/escape.ts";
export { Markup } from "./values/markup.ts";
export { float } from "./values/numbers.ts";
export type { Policies } from "./values/realm.ts";
export type { RenderOptions } from "./values/render.ts";
export {
  ChainableUndefined,
  isUndefined,
  StrictUndefined,
  Undefined,
  type UndefinedClass,
  type UndefinedDetails,
} from "./values/undefined.ts";
