import { type OptionsOf, option } from "../../core/engine/option-schema.ts";
import type { BaseOptions } from "../../core/engine/options.ts";
import { BASE_OPTIONS } from "../../core/engine/options.ts";
import { TIME_ZONE_OPTION } from "../../core/engine/render-options.ts";
import type { DjangoRuntimeOptions } from "./runtime/options.ts";
import { RENDER_OPTIONS } from "./runtime/options.ts";

const COMPILE_OPTIONS = {
  locales: option.list({
    stage: "compile",
    help: "The languages of `djangoLocale` that precompiled templates bring along, besides `languageCode`. By default those of `languages`",
  }),
};

export const DJANGO_OPTIONS = { ...BASE_OPTIONS, ...RENDER_OPTIONS, ...COMPILE_OPTIONS, ...TIME_ZONE_OPTION };

/** The options of `DjangoEnvironment`. */
export interface DjangoOptions extends BaseOptions, DjangoRuntimeOptions, OptionsOf<typeof COMPILE_OPTIONS> {}
