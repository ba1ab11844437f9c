import type { Backend } from "../backends/tiers.ts";
import type { OptionNames } from "../errors/option-names.ts";
import { advising, checkOptionNames } from "../errors/option-names.ts";
import type { AutoescapeRule } from "./autoescape.ts";
import type { BaseLoader } from "./loaders/base.ts";
import type { CacheStore } from "./store.ts";

/** The options that an environment of any language takes. */
export interface BaseOptions {
  readonly loader?: BaseLoader | undefined;
  readonly autoescape?: boolean | AutoescapeRule | undefined;
  readonly globals?: Readonly<Record<string, unknown>> | undefined;
  /** The IANA time zone in which templates see a `Date`. UTC by default. */
  readonly timeZone?: string | undefined;
  /** How many compiled templates to keep: 0 for none, -1 for all. By default 400, or more if one render needs more. */
  readonly cacheSize?: number | undefined;
  /** Whether to ask the loader if a cached template has changed, once in each render. On by default. */
  readonly autoReload?: boolean | undefined;
  /** Keeps generated code across processes. It holds code that will be run, so it must be trusted. */
  readonly bytecodeCache?: CacheStore | undefined;
  readonly backend?: Backend | undefined;
}

export const BASE_OPTIONS = [
  "loader",
  "autoescape",
  "globals",
  "timeZone",
  "cacheSize",
  "autoReload",
  "bytecodeCache",
  "backend",
] as const satisfies readonly (keyof BaseOptions)[];

/** The options of `listTemplates`. */
export interface ListOptions {
  /** Keeps the names with one of these endings. */
  readonly extensions?: readonly string[] | undefined;
  readonly filter?: ((name: string) => boolean) | undefined;
}

/** The options of `compileTemplates`. */
export interface CompileOptions extends ListOptions {
  /** Leaves out the templates that do not compile. Otherwise the first of them throws, and nothing is written. */
  readonly ignoreErrors?: boolean | undefined;
}

/** The options of any call that gives a template. */
export interface TemplateOptions {
  /** Globals of this template alone, which the templates that it imports see too. */
  readonly globals?: Readonly<Record<string, unknown>> | undefined;
}

/** The options of `getTemplate` and `selectTemplate`. */
export interface LoadOptions extends TemplateOptions {
  /** The template that the name is relative to. */
  readonly parent?: string | undefined;
}

/** The options of `fromString`. */
export interface StringOptions extends TemplateOptions {
  /** The name for errors, for relative names and for the choice of autoescaping. */
  readonly name?: string | undefined;
  readonly filename?: string | undefined;
}

/** The options of `addFilter`, `addTest` and `addGlobal`. */
export interface FunctionOptions {
  /** The names that keyword arguments bind to. For a filter or test, those after the value. */
  readonly params?: readonly string[] | undefined;
}

/** Checks the options of a method of an environment, to which those of the environment itself do not belong. */
export function checkMethodOptions(
  owner: string,
  options: object,
  known: readonly string[],
  environment: OptionNames,
): void {
  if (Object.keys(options).every((key) => known.includes(key))) return;
  const misplaced = advising(
    environment.known.filter((name) => !known.includes(name)),
    () => `give it to the ${environment.owner}`,
  );
  checkOptionNames(options, { owner, known, misplaced });
}

/** Refuses the values that would otherwise fail later, and far from their cause. */
export function checkOptions({ loader, cacheSize = 0, backend = "auto", timeZone }: BaseOptions): void {
  if (loader && typeof loader.getSource !== "function")
    throw new TypeError("loader must be a loader, such as a FileSystemLoader");
  if (!Number.isInteger(cacheSize) || cacheSize < -1)
    throw new RangeError("cacheSize must be a whole number, -1 or more");
  if (!["auto", "compiler", "interpreter"].includes(backend)) {
    throw new TypeError('backend must be "auto", "compiler" or "interpreter"');
  }
  if (timeZone !== undefined) new Intl.DateTimeFormat("en", { timeZone });
}
