import { Environment as PortableEnvironment } from "../../languages/jinja/environment.ts";
import { jinjaPrecompiler } from "../../languages/jinja/precompiled/precompiler.ts";
import { withCompileTemplates } from "./precompile/compile-templates.ts";

export type { CompileOptions } from "../../core/engine/options.ts";
export * from "../../index.ts";
export * from "./files.ts";
export { ModuleLoader } from "./module-loader.ts";

/**
 * The settings, filters, tests and globals that a set of templates share, and the cache of those templates.
 *
 * @example
 * const env = new Environment({ loader: new FileSystemLoader("templates") });
 * env.getTemplate("index.html").render({ name: "Ada" });
 */
export const Environment: typeof PortableEnvironment = /* @__PURE__ */ withCompileTemplates(
  PortableEnvironment,
  jinjaPrecompiler,
);
export type Environment = PortableEnvironment;
