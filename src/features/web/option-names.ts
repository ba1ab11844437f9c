import type { OptionNames } from "../../core/errors/option-names.ts";
import { RuntimeEnvironment } from "../precompile/runtime-environment.ts";
import { type AnyEnvironment, schemaOf } from "./view-environment.ts";

/** Which options belong to the views, to one view, and to a response. */

const OF_VIEWS = [
  ...["dirs", "appDirs", "environment", "debug", "contextProcessors", "backends", "config", "routes", "baseUrl"],
  ...["session", "g", "flashes", "csrfToken", "csrfField", "locale", "liveReload"],
];
const OF_ANY_RENDER = ["blocks", "locale", "using"];

/** They include those of the language of `environment`. */
export function viewsOptions(environment?: AnyEnvironment): OptionNames {
  const known = [...OF_VIEWS, ...Object.keys(schemaOf(environment))];
  if (!(environment instanceof RuntimeEnvironment)) return { owner: "Views", known };
  const advise = (key: string): string | undefined =>
    viewsOptions().known.includes(key) ? "the templates of a RuntimeEnvironment are compiled already" : undefined;
  return { owner: "Views", known: known.filter((key) => key !== "dirs" && key !== "appDirs"), advise };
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
