import type { OptionsOf } from "../../../core/engine/option-schema.ts";
import { A_FUNCTION, option } from "../../../core/engine/option-schema.ts";
import type { TIME_ZONE_OPTION } from "../../../core/engine/render-options.ts";
import type { ApplicationFunction } from "../../../core/values/application.ts";
import type { UndefinedClass } from "../../../core/values/undefined.ts";
import type { Policies } from "../policies.ts";

/** The options that running templates read, and so precompiled ones too. */
export const RENDER_OPTIONS = {
  undefined: option.code<UndefinedClass>({
    stage: "render",
    help: "The class of missing values: `Undefined` by default, `StrictUndefined`, `ChainableUndefined`, `DebugUndefined` or a subclass",
    ...A_FUNCTION,
    expected: "a class, such as StrictUndefined",
  }),
  finalize: option.code<ApplicationFunction>({
    stage: "compile",
    help: "Gets each value of `{{ }}`, and gives what to print",
    ...A_FUNCTION,
  }),
  policies: option.mapping<Partial<Policies>>({
    stage: "compile",
    help: "Settings of built-in filters and bundled extensions, under Jinja's names",
  }),
};

export interface JinjaRenderOptions extends OptionsOf<typeof RENDER_OPTIONS>, OptionsOf<typeof TIME_ZONE_OPTION> {}
