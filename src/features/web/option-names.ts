import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { OptionNames } from "../../core/errors/option-names.ts";
import { schemaOf } from "./view-environment.ts";

/** Which options belong to the views, to one view, and to a response. */

const OF_VIEWS = [
  ...["dirs", "appDirs", "environment", "debug", "contextProcessors", "backends", "config", "routes", "baseUrl"],
  ...["session", "g", "flashes", "csrfToken", "csrfField"],
];
const OF_ANY_RENDER = ["blocks", "locale", "using"];

/** They include those of the language of `environment`. */
export function viewsOptions(environment?: BaseEnvironment): OptionNames {
  return { owner: "Views", known: [...OF_VIEWS, ...Object.keys(schemaOf(environment))] };
}

export function adviseOnViewsOption(key: string): string | undefined {
  return viewsOptions().known.includes(key) ? "give it to new Views({ … })" : undefined;
}

export const VIEW_OPTIONS: OptionNames = {
  owner: "a view",
  known: [...OF_ANY_RENDER, "request", "signal"],
  advise: adviseOnViewsOption,
};

export const RESPONSE_OPTIONS: OptionNames = {
  owner: "a response",
  known: [...OF_ANY_RENDER, "htmx", "stream"],
  advise: adviseOnViewsOption,
};
