import type { OptionNames } from "../errors/option-names.ts";
import { Environment } from "../languages/jinja/environment.ts";
import { ENVIRONMENT_OPTIONS, type EnvironmentOptions } from "../languages/jinja/options.ts";
import { isMarkup } from "./media-types.ts";

/** The one place that makes the views' environment, and so chooses their language. */

export const LANGUAGE_OPTIONS: OptionNames = ENVIRONMENT_OPTIONS;

/** An option that is given wins over that of the ready environment, and both win over the defaults for the web. */
export function webEnvironment(options: EnvironmentOptions, debug: boolean, ready?: Environment): Environment {
  const given: EnvironmentOptions = Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  );
  const chosen: EnvironmentOptions = {
    autoescape: ready?.options.autoescape ?? isMarkup,
    autoReload: ready?.options.autoReload ?? debug,
    ...given,
  };
  return ready ? ready.overlay(chosen) : new Environment(chosen);
}
