import type { BaseEnvironment } from "../../engine/environment.ts";
import type { Dependency, Symbols } from "../../engine/symbols.ts";
import type { DjangoSymbols } from "../../languages/django/bind/bind.ts";
import { DEFAULT_SYNTAX } from "../../languages/jinja/syntax/options.ts";

export type LanguageName = "jinja" | "django" | "nunjucks";

/** The options that compiling takes in each language. */
export const COMPILE_OPTIONS: Readonly<Record<LanguageName, readonly string[]>> = {
  jinja: ["autoescape", "finalize", "extensions", "policies", ...Object.keys(DEFAULT_SYNTAX)],
  django: ["autoescape", "libraries", "builtins"],
  nunjucks: ["autoescape", "tags", "trimBlocks", "lstripBlocks", "throwOnUndefined", "jinjaCompat"],
};

/** One language, as the plugin compiles it. */
export interface Compilation {
  readonly environment: BaseEnvironment;
  /** The templates that one reaches and that its symbols do not list. */
  furtherDependencies?(symbols: Symbols): Dependency[];
}

/** The language takes its own from the plugin's options. */
export async function compilationFor(language: LanguageName, given: object): Promise<Compilation> {
  const options = Object.fromEntries(Object.entries(given).filter(([key]) => COMPILE_OPTIONS[language].includes(key)));
  switch (language) {
    case "jinja":
      return { environment: new (await import("../../languages/jinja/environment.ts")).Environment(options) };
    case "nunjucks":
      return {
        environment: new (await import("../../languages/nunjucks/environment.ts")).NunjucksEnvironment(options),
      };
    case "django": {
      const environment = new (await import("../../languages/django/environment.ts")).DjangoEnvironment(options);
      const { includedByTags } = await import("../../languages/django/inclusions.ts");
      return {
        environment,
        furtherDependencies: (symbols: DjangoSymbols) => includedByTags(symbols, environment.options),
      };
    }
  }
}
