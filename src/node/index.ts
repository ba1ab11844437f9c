import "./precompile/compile-templates.ts";

export * from "../index.ts";
export * from "./files.ts";
export { ModuleLoader } from "./module-loader.ts";
export type { CompileOptions } from "./precompile/compile-templates.ts";
