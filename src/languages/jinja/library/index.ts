/**
 * Every built-in, as `filter_NAME`, `test_NAME` or `global_NAME`. Precompiled modules import these names, so that a
 * bundler keeps only the built-ins that they use. None is ever removed.
 */

export * from "./filters/html.ts";
export * from "./filters/numbers.ts";
export * from "./filters/objects.ts";
export * from "./filters/ordering.ts";
export * from "./filters/selection.ts";
export * from "./filters/sequences.ts";
export * from "./filters/text.ts";
export * from "./filters/urls.ts";
export * from "./globals.ts";
export * from "./tests.ts";
