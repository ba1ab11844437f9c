import type { PrecompiledTemplate } from "../../../core/engine/module-format.ts";
import type { Builtins } from "./all-builtins.ts";
import type { translatingGlobals } from "./translation.ts";

/** What `jinjaPrecompiler` adds to a precompiled template. */
export interface PrecompiledJinja extends PrecompiledTemplate {
  readonly builtins: Builtins;
  /** For a template that translates. */
  readonly i18n?: { readonly newstyle: boolean; readonly globals: typeof translatingGlobals };
}
