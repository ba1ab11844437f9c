import type { BaseOptions } from "../../core/engine/options.ts";
import { BASE_OPTIONS } from "../../core/engine/options.ts";
import { TIME_ZONE_OPTION } from "../../core/engine/render-options.ts";
import type { DjangoRuntimeOptions } from "./runtime/options.ts";
import { RENDER_OPTIONS } from "./runtime/options.ts";

export const DJANGO_OPTIONS = { ...BASE_OPTIONS, ...RENDER_OPTIONS, ...TIME_ZONE_OPTION };

/** The options of `DjangoEnvironment`. */
export interface DjangoOptions extends BaseOptions, DjangoRuntimeOptions {}
