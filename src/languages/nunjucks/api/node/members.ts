export * from "../members.ts";
export { FileSystemLoader, NodeResolveLoader } from "./classes.ts";
export { lib } from "./lib.ts";
export type { FileSystemLoaderOptions, LoaderOptions, NodeResolveLoaderOptions } from "./loaders.ts";
export { compiler, precompile, precompileString } from "./precompile.ts";
export { runtime } from "./runtime.ts";
