import { DELIMITER_OPTIONS } from "../../core/engine/delimiters.ts";
import type { PlainObject } from "../../core/values/kinds.ts";
import { NunjucksEnvironment } from "./nunjucks-environment.ts";
import type { NunjucksOptions } from "./options.ts";

export function createEnvironment(options: NunjucksOptions): NunjucksEnvironment {
  return new NunjucksEnvironment(options);
}

export function optionsFrom(settings: PlainObject): NunjucksOptions {
  const tags = Object.keys(DELIMITER_OPTIONS).map((name) => [name.replace(/String$/, ""), settings[name]]);
  return { tags: Object.fromEntries(tags), ...(settings.undefined === "strict" && { throwOnUndefined: true }) };
}
