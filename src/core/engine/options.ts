import type { Backend } from "../backends/tiers.ts";
import type { AutoescapeRule } from "./autoescape.ts";
import type { ContextualEscaping } from "./language.ts";
import type { BaseLoader } from "./loaders/base.ts";
import type { OptionsOf } from "./option-schema.ts";
import { option } from "./option-schema.ts";
import { BASE_RENDER_OPTIONS } from "./render-options.ts";
import type { CacheStore } from "./store.ts";

const ENGINE_OPTIONS = {
  loader: option.code<BaseLoader>({
    stage: "load",
    help: "Where templates are found by name",
    expected: "a loader, such as a FileSystemLoader",
    accepts: (loader) => typeof (loader as BaseLoader).getSource === "function",
  }),
  autoescape: option.boolean<boolean | AutoescapeRule>({
    stage: "compile",
    orFunction: true,
    help: "Escapes printed values for HTML. By default, Jinja does so in `.html`, `.htm`, `.xml`, `.xhtml` and `.svg` templates, also before `.j2`, `.jinja` or `.jinja2`, and the other languages in all",
  }),
  contextualEscaping: option.boolean<boolean | ContextualEscaping>({
    stage: "compile",
    orFunction: true,
    help: "Escapes each value also for its place in the page, such as an address or a script. On by default only in `Views`",
  }),
  cacheSize: option.code<number>({
    stage: "load",
    help: "How many compiled templates to keep: 0 for none, -1 for all. By default 400, or more if one render needs more",
    expected: "a whole number, -1 or more",
    accepts: (size) => Number.isInteger(size) && (size as number) >= -1,
  }),
  autoReload: option.boolean({
    stage: "load",
    default: true,
    help: "Asks the loader whether a cached template has changed, once in each render",
  }),
  bytecodeCache: option.code<CacheStore>({
    stage: "load",
    help: "Keeps generated code across processes. It holds code that will be run, so it must be trusted",
  }),
  backend: option.choice<Backend>(["auto", "compiler", "interpreter"], {
    stage: "load",
    default: "auto",
    help: '`"auto"` interprets a template at first, and compiles it once it has run a lot, unless `eval` is forbidden',
  }),
};

export const BASE_OPTIONS = { ...ENGINE_OPTIONS, ...BASE_RENDER_OPTIONS };

/** The options that an environment of any language takes. */
export interface BaseOptions extends OptionsOf<typeof ENGINE_OPTIONS>, OptionsOf<typeof BASE_RENDER_OPTIONS> {}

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
