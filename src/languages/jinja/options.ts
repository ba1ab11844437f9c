import type { AutoescapeRule } from "../../engine/autoescape.ts";
import type { BaseOptions } from "../../engine/options.ts";
import { BASE_OPTIONS } from "../../engine/options.ts";
import type { OptionNames } from "../../errors/option-names.ts";
import { advising } from "../../errors/option-names.ts";
import type { ApplicationFunction } from "../../values/application.ts";
import type { UndefinedClass } from "../../values/undefined.ts";
import type { ExtensionClass } from "./extensions/extension.ts";
import type { Policies } from "./policies.ts";
import type { SyntaxOptions } from "./syntax/options.ts";
import { DEFAULT_SYNTAX } from "./syntax/options.ts";

/** A bundled extension by name, or a subclass of `Extension`. */
export type ExtensionChoice =
  "do" | "loopcontrols" | "i18n" | "debug" | "cache" | "arrows" | "comprehensions" | (string & {}) | ExtensionClass;

type Optional<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

/** The options of `Environment`. */
export interface EnvironmentOptions extends BaseOptions, Optional<SyntaxOptions> {
  /** By default it is on for HTML, XML and SVG file names, and off for other names and for strings. */
  readonly autoescape?: boolean | AutoescapeRule | undefined;
  /** The class of missing values: `Undefined` by default. */
  readonly undefined?: UndefinedClass | undefined;
  readonly extensions?: readonly ExtensionChoice[] | undefined;
  /** Gets each value of `{{ }}` before it is printed, and gives what to print. */
  readonly finalize?: ApplicationFunction | undefined;
  readonly policies?: Partial<Policies> | undefined;
}

export const ENVIRONMENT_OPTIONS: OptionNames = {
  owner: "Environment",
  known: [...BASE_OPTIONS, ...Object.keys(DEFAULT_SYNTAX), "undefined", "extensions", "finalize", "policies"],
  misplaced: {
    filters: "call addFilter(name, filter)",
    tests: "call addTest(name, test)",
    limits: "use a SandboxedEnvironment, from jingu/sandbox",
    timeoutMs: "use a SandboxedEnvironment, from jingu/sandbox, with { limits: { timeoutMs } }",
    sandbox: "use a SandboxedEnvironment, from jingu/sandbox",
    sandboxed: "use a SandboxedEnvironment, from jingu/sandbox",
    searchPath: "use { loader: new FileSystemLoader(folders) }",
    throwOnUndefined: "use { undefined: StrictUndefined }",
    noCache: "use { cacheSize: 0 }",
    locale: "give it to render(variables, { locale })",
    ...advising(["fragmentCache", "fragmentCachePrefix", "fragmentCacheSize"], (name) => `assign environment.${name}`),
  },
};
