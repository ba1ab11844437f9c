/** What `jingu/nunjucks` exports in every runtime. */
export { lexer } from "../syntax/lexer.ts";
export type { Extension } from "../syntax/parser.ts";
export { nodes } from "../syntax/tree.ts";
export { Environment, Loader, PrecompiledLoader, Template, WebLoader } from "./classes.ts";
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
export { lib } from "./lib.ts";
export type {
  ILoader,
  ILoaderAny,
  ILoaderAsync,
  LoaderSource,
  WebLoaderOptions,
} from "./loaders.ts";
export { runtime } from "./runtime.ts";
export type { ConfigureOptions } from "./settings.ts";
