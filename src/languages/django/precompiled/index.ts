/** `jingu/django/runtime`: what precompiled Django templates need, with no parser, no compiler and no `eval`. */

export * from "../public.ts";

// What follows is for generated code alone, and has no types.

/** @internal */
export * from "../../../core/runtime/operations.ts";
/** @internal */
export * from "../../../html/escaping/operations.ts";
/** @internal */
export * from "../filters/index.ts";
/** @internal */
export * from "../runtime/operations.ts";
/** @internal */
export { language } from "../template.ts";
