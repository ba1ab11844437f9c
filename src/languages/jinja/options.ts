import type { AutoescapeRule } from "../../engine/autoescape.ts";
import type { BaseOptions } from "../../engine/options.ts";
import type { ApplicationFunction } from "../../values/application.ts";
import type { UndefinedClass } from "../../values/undefined.ts";
import type { ExtensionClass } from "./extensions/extension.ts";
import type { Policies } from "./policies.ts";
import type { SyntaxOptions } from "./syntax/options.ts";

/** A bundled extension by name, or a subclass of `Extension`. */
export type ExtensionChoice =
  "do" | "loopcontrols" | "i18n" | "debug" | "cache" | "arrows" | "comprehensions" | (string & {}) | ExtensionClass;

type Optional<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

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
