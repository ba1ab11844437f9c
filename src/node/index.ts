import { offerCompileTemplates } from "../engine/environment.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import { jinjaPrecompiler } from "../languages/jinja/precompiled/precompiler.ts";
import { ModuleWriter } from "../precompile/module-text.ts";
import { compileTemplates } from "./precompile/compile-templates.ts";

export type { CompileOptions } from "../engine/options.ts";
export * from "../index.ts";
export * from "./files.ts";
export { ModuleLoader } from "./module-loader.ts";

offerCompileTemplates("jinja", (environment: Environment, target, options) =>
  compileTemplates(new ModuleWriter(environment, jinjaPrecompiler), target, options),
);
