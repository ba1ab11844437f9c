import type { BaseEnvironment } from "../engine/environment.ts";
import { advising, type OptionNames } from "../errors/option-names.ts";
import { languageOptions } from "./environment.ts";

/** Which options belong to the views, to one view, and to a response. */

const OF_VIEWS = [
  ...["dirs", "appDirs", "environment", "debug", "contextProcessors", "backends", "config", "routes", "baseUrl"],
  ...["session", "g", "flashes", "csrfToken", "csrfField"],
];
const OF_ANY_RENDER = ["blocks", "locale", "using"];
const OF_RESPONSE = ["htmx", "stream"];

/** What other engines and their plugins call the folders. */
export const FOLDER_OPTIONS = [
  "views",
  "viewsDir",
  "root",
  "templates",
  "templateFolder",
  "folder",
  "directory",
  "path",
];

const LAYOUT = { layout: "write {% extends %} in the template" };

/** They include those of the language of `environment`. */
export function viewsOptions(environment?: BaseEnvironment): OptionNames {
  const language = languageOptions(environment);
  return {
    owner: "Views",
    known: [...OF_VIEWS, ...language.known],
    misplaced: {
      ...language.misplaced,
      ...LAYOUT,
      ...advising([...FOLDER_OPTIONS, "searchPath"], () => "use 'dirs'"),
      ...advising([...OF_ANY_RENDER, ...OF_RESPONSE, "request", "signal"], () => "give it to each render"),
      ...advising(["defaultContext", "locals", "context"], () => "use 'globals' or 'contextProcessors'"),
      ...advising(
        ["limits", "timeoutMs", "sandbox", "sandboxed"],
        () => "give a SandboxedEnvironment as 'environment'",
      ),
      env: "use 'environment'",
      csrf: "use 'csrfToken'",
      urls: "use 'routes'",
      watch: "use 'debug' or 'autoReload'",
      ...((!environment || "addFilter" in environment) && {
        filters: "call views.environment.addFilter(name, filter)",
        tests: "call views.environment.addTest(name, test)",
      }),
    },
  };
}

/** Advice for the options of `Views`, where they are given to something else. */
export function belongingToViews(): Record<string, string> {
  return advising(viewsOptions().known, () => "give it to new Views({ … })");
}

export const VIEW_OPTIONS: OptionNames = /* @__PURE__ */ (() => ({
  owner: "a view",
  known: [...OF_ANY_RENDER, "request", "signal"],
  misplaced: {
    ...belongingToViews(),
    ...LAYOUT,
    req: "use 'request'",
    stream: "call views.stream, or give it to a response that has no callback",
    htmx: "use { blocks: htmxBlocks(request, response, offer) }",
  },
}))();

export const RESPONSE_OPTIONS: OptionNames = /* @__PURE__ */ (() => ({
  owner: "a response",
  known: [...OF_ANY_RENDER, ...OF_RESPONSE],
  misplaced: {
    ...belongingToViews(),
    ...LAYOUT,
    ...advising(["status", "statusCode", "headers", "contentType"], () => "set it with the framework, beforehand"),
    streaming: "use 'stream'",
  },
}))();
