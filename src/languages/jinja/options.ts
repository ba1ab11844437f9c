import type { AutoescapeRule } from "../../engine/autoescape.ts";
import type { BaseLoader } from "../../engine/loaders/base.ts";
import type { CacheStore } from "../../engine/store.ts";
import type { ApplicationFunction } from "../../values/application.ts";
import type { Policies } from "../../values/settings.ts";
import type { UndefinedClass } from "../../values/undefined.ts";
import type { ExtensionClass } from "./extensions/extension.ts";
import type { SyntaxOptions } from "./syntax/options.ts";

/**
 * `"auto"` compiles to JavaScript. It interprets a template's first `render`, which is quicker than compiling for it,
 * and all of them wherever the runtime refuses to generate code.
 */
export type Backend = "auto" | "compiler" | "interpreter";

/** A bundled extension by name, or a subclass of `Extension`. */
export type ExtensionChoice =
  "do" | "loopcontrols" | "i18n" | "debug" | "cache" | "arrows" | "comprehensions" | (string & {}) | ExtensionClass;

type Optional<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

export interface EnvironmentOptions extends Optional<SyntaxOptions> {
  readonly loader?: BaseLoader | undefined;
  /** By default it is on for HTML, XML and SVG file names, and off for other names and for strings. */
  readonly autoescape?: boolean | AutoescapeRule | undefined;
  /** The class of missing values: `Undefined` by default. */
  readonly undefined?: UndefinedClass | undefined;
  readonly extensions?: readonly ExtensionChoice[] | undefined;
  /** Gets each value of `{{ }}` before it is printed, and gives what to print. */
  readonly finalize?: ApplicationFunction | undefined;
  readonly globals?: Readonly<Record<string, unknown>> | undefined;
  readonly policies?: Partial<Policies> | undefined;
  /** The IANA time zone in which templates see a `Date`. UTC by default. */
  readonly timeZone?: string | undefined;
  /** How many compiled templates to keep: 400 by default, 0 for none, -1 for all. */
  readonly cacheSize?: number | undefined;
  /** Whether to ask the loader if a cached template has changed, once in each render. On by default. */
  readonly autoReload?: boolean | undefined;
  /** Keeps generated code across processes. It holds code that will be run, so it must be trusted. */
  readonly bytecodeCache?: CacheStore | undefined;
  readonly backend?: Backend | undefined;
}

export interface TemplateOptions {
  /** Globals of this template alone, which the templates that it imports see too. */
  readonly globals?: Readonly<Record<string, unknown>> | undefined;
}

export interface LoadOptions extends TemplateOptions {
  /** The template that the name is relative to. */
  readonly parent?: string | undefined;
}

export interface StringOptions extends TemplateOptions {
  /** The name for errors, for relative names and for the choice of autoescaping. */
  readonly name?: string | undefined;
  readonly filename?: string | undefined;
}

export interface FunctionOptions {
  /** The names that keyword arguments bind to. For a filter or test, those after the value. */
  readonly params?: readonly string[] | undefined;
}

/** Refuses the values that would otherwise fail later, and far from their cause. */
export function checkOptions({
  loader,
  undefined: kind,
  cacheSize = 0,
  backend = "auto",
  timeZone,
}: EnvironmentOptions): void {
  if (loader && typeof loader.getSource !== "function")
    throw new TypeError("loader must be a loader, such as a FileSystemLoader");
  if (kind !== undefined && typeof kind !== "function")
    throw new TypeError("undefined must be a class, such as StrictUndefined");
  if (!Number.isInteger(cacheSize) || cacheSize < -1)
    throw new RangeError("cacheSize must be a whole number, -1 or more");
  if (!["auto", "compiler", "interpreter"].includes(backend)) {
    throw new TypeError('backend must be "auto", "compiler" or "interpreter"');
  }
  if (timeZone !== undefined) new Intl.DateTimeFormat("en", { timeZone });
}
