export type { CacheStore } from "../store.ts";
export { BaseLoader, type TemplateSource } from "./base.ts";
export { ChoiceLoader } from "./choice-loader.ts";
export { DictLoader } from "./dict-loader.ts";
export { FunctionLoader, type LoadResult } from "./function-loader.ts";
export { PrefixLoader } from "./prefix-loader.ts";
