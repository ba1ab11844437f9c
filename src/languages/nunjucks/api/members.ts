/** What `jingu/nunjucks` exports in every runtime. */
export { lexer } from "../syntax/lexer.ts";
export type { Extension } from "../syntax/parser.ts";
export { nodes } from "../syntax/tree.ts";
export { Environment, Template } from "./drop-in.ts";
export type { Callback, TemplateCallback } from "./errors.ts";
export {
  compile,
  compiler,
  configure,
  installJinjaCompat,
  type PrecompileOptions,
  parser,
  precompile,
  precompileString,
  render,
  renderString,
  reset,
} from "./functions.ts";
/** Small helpers that filters and extensions for Nunjucks use. */
export * as lib from "./lib.ts";
export {
  type ILoader,
  type ILoaderAny,
  type ILoaderAsync,
  Loader,
  type LoaderSource,
  PrecompiledLoader,
  WebLoader,
  type WebLoaderOptions,
} from "./loaders.ts";
/** `SafeString`, and the other parts of the runtime that filters and extensions use. */
export * as runtime from "./runtime.ts";
export type { ConfigureOptions } from "./settings.ts";
