import { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import type { BaseOptions } from "../../core/engine/options.ts";
import { Environment } from "../../languages/jinja/environment.ts";
import { contextualEscaping } from "../escaping/index.ts";
import { RuntimeEnvironment } from "../precompile/runtime-environment.ts";
import { isMarkup } from "./media-types.ts";
import { PrecompiledOverlay, precompiledSchemaOf } from "./precompiled-environment.ts";

/** The one place that makes the views' environments. They are Jinja's, unless a ready one has another language. */

/** What the views can be built on. */
export type AnyEnvironment = BaseEnvironment | RuntimeEnvironment;

interface Overlayable extends BaseEnvironment {
  overlay(options: BaseOptions): BaseEnvironment;
}

function requireOverlayable(environment: unknown): Overlayable {
  if (environment instanceof BaseEnvironment && "overlay" in environment) return environment as Overlayable;
  throw new TypeError(
    "Views takes an Environment, a DjangoEnvironment or a RuntimeEnvironment; Nunjucks has its own env.express(app)",
  );
}

/** The options of the language of a ready environment. */
export function schemaOf(ready: AnyEnvironment | undefined): OptionSchema {
  if (ready instanceof RuntimeEnvironment) return precompiledSchemaOf(ready);
  return ready ? (requireOverlayable(ready).constructor as typeof BaseEnvironment).schema : Environment.schema;
}

/** An option that is given wins over that of the ready environment, and both win over the defaults for the web. */
export function webEnvironment(options: BaseOptions, debug: boolean, ready?: AnyEnvironment): BaseEnvironment {
  const given: BaseOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  // It has those members of a `BaseEnvironment` that the views use.
  if (ready instanceof RuntimeEnvironment) return new PrecompiledOverlay(ready, given) as unknown as BaseEnvironment;
  const chosen: BaseOptions = {
    autoescape: ready?.options.autoescape ?? isMarkup,
    autoReload: ready?.options.autoReload ?? debug,
    ...given,
    contextualEscaping: (given.contextualEscaping ?? ready?.options.contextualEscaping ?? true) && contextualEscaping,
  };
  return ready ? requireOverlayable(ready).overlay(chosen) : new Environment(chosen);
}

export function languageIdOf(environment: BaseEnvironment): string {
  return environment instanceof PrecompiledOverlay ? environment.languageId : environment.frontEnd.language.id;
}
