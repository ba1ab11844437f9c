/** `jingu/nunjucks/runtime`: what precompiled Nunjucks templates import. */

export { SafeString } from "../runtime/safe-string.ts";

// What follows is for generated code alone, and has no types.

/** @internal */
export * from "../../../core/runtime/operations.ts";
/** @internal */
export * from "../../../html/escaping/operations.ts";
/** @internal */
export * from "../runtime/operations.ts";
/** @internal */
export { language } from "../template.ts";
