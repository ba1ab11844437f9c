import { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import type { BaseOptions } from "../../core/engine/options.ts";
import { Environment } from "../../languages/jinja/environment.ts";
import { contextualEscaping } from "../escaping/index.ts";
import { isMarkup } from "./media-types.ts";

/** The one place that makes the views' environments. They are Jinja's, unless a ready one has another language. */

interface Overlayable extends BaseEnvironment {
  overlay(options: BaseOptions): BaseEnvironment;
}

function requireOverlayable(environment: unknown): Overlayable {
  if (environment instanceof BaseEnvironment && "overlay" in environment) return environment as Overlayable;
  throw new TypeError("Views takes an Environment or a DjangoEnvironment; Nunjucks has its own env.express(app)");
}

/** The options of the language of a ready environment. */
export function schemaOf(ready: BaseEnvironment | undefined): OptionSchema {
  return ready ? (requireOverlayable(ready).constructor as typeof BaseEnvironment).schema : Environment.schema;
}

/** An option that is given wins over that of the ready environment, and both win over the defaults for the web. */
export function webEnvironment(options: BaseOptions, debug: boolean, ready?: BaseEnvironment): BaseEnvironment {
  const given: BaseOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const chosen: BaseOptions = {
    autoescape: ready?.options.autoescape ?? isMarkup,
    autoReload: ready?.options.autoReload ?? debug,
    ...given,
    contextualEscaping: (given.contextualEscaping ?? ready?.options.contextualEscaping ?? true) && contextualEscaping,
  };
  return ready ? requireOverlayable(ready).overlay(chosen) : new Environment(chosen);
}
