import type { OptionsOf } from "../../../core/engine/option-schema.ts";
import { option } from "../../../core/engine/option-schema.ts";
import { BASE_RENDER_OPTIONS, TIME_ZONE_OPTION } from "../../../core/engine/render-options.ts";
import type { TranslationsSource } from "../../../python/gettext/locales.ts";
import type { JinjaRenderOptions } from "../runtime/options.ts";
import { RENDER_OPTIONS } from "../runtime/options.ts";
import type { SyntaxOptions } from "../syntax/options.ts";
import type { Builtins } from "./all-builtins.ts";

const OWN_OPTIONS = {
  newlineSequence: option.text<SyntaxOptions["newlineSequence"]>({
    stage: "render",
    help: "What `wordwrap` ends lines with",
  }),
  translations: option.code<TranslationsSource>({
    stage: "render",
    orFunction: true,
    help: "Those of one language, or of several that each render chooses from by its `locale`",
  }),
  defaultLocale: option.text({ stage: "render", help: "The locale of a render that names none" }),
  builtins: option.code<Builtins>({
    stage: "render",
    help: "`allBuiltins()`, for templates that reach a method in a way that compiling cannot foresee",
  }),
};

export const PRECOMPILED_OPTIONS = { ...BASE_RENDER_OPTIONS, ...RENDER_OPTIONS, ...TIME_ZONE_OPTION, ...OWN_OPTIONS };

/** The options of a `RuntimeEnvironment` for Jinja's templates. */
export interface PrecompiledOptions
  extends OptionsOf<typeof BASE_RENDER_OPTIONS>,
    JinjaRenderOptions,
    OptionsOf<typeof OWN_OPTIONS> {}
