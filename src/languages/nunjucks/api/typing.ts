import type { RenderArguments, TemplateName, VariablesOf } from "../../../core/runtime/typing.ts";
import type { TemplateCallback } from "./errors.ts";

/** What follows the name in a call of `render`, once `jingu types` has declared the template. */

export type ContextArgument<Name> = [TemplateName] extends [never]
  ? [context?: object]
  : RenderArguments<VariablesOf<Name>, false, []>;

export type ContextAndCallback<Name> = [TemplateName] extends [never]
  ? [context?: object, callback?: TemplateCallback<string>]
  : RenderArguments<VariablesOf<Name>, true, [callback?: TemplateCallback<string>]>;
