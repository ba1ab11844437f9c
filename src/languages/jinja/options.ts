import type { OptionsOf } from "../../core/engine/option-schema.ts";
import { A_LIST, option } from "../../core/engine/option-schema.ts";
import type { BaseOptions } from "../../core/engine/options.ts";
import { BASE_OPTIONS } from "../../core/engine/options.ts";
import { TIME_ZONE_OPTION } from "../../core/engine/render-options.ts";
import type { AnyExtensionClass } from "./extensions/extension.ts";
import type { JinjaRenderOptions } from "./runtime/options.ts";
import { RENDER_OPTIONS } from "./runtime/options.ts";
import type { SyntaxChoices } from "./syntax/options.ts";
import { SYNTAX_OPTIONS } from "./syntax/options.ts";

/** A bundled extension by name, or a subclass of `Extension`. */
export type ExtensionChoice =
  | "do"
  | "loopcontrols"
  | "i18n"
  | "debug"
  | "cache"
  | "arrows"
  | "comprehensions"
  | "components"
  | (string & {})
  | AnyExtensionClass;

const OWN_OPTIONS = {
  extensions: option.code<readonly ExtensionChoice[]>({
    ...A_LIST,
    stage: "parse",
    help: "Bundled extensions by name, and subclasses of `Extension`",
  }),
};

export const JINJA_OPTIONS = {
  ...BASE_OPTIONS,
  ...SYNTAX_OPTIONS,
  ...OWN_OPTIONS,
  ...RENDER_OPTIONS,
  ...TIME_ZONE_OPTION,
};

/** The options of `Environment`. */
export interface EnvironmentOptions
  extends BaseOptions,
    SyntaxChoices,
    OptionsOf<typeof OWN_OPTIONS>,
    JinjaRenderOptions {}
