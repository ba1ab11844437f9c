import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isPlainObject } from "../../../core/values/kinds.ts";
import {
  ChainableUndefined,
  StrictChainableUndefined,
  StrictUndefined,
  Undefined,
  type UndefinedClass,
} from "../../../core/values/undefined.ts";
import { toPath } from "../../../features/files/paths.ts";
import { DebugUndefined } from "../../../languages/jinja/debug-undefined.ts";
import type { EnvironmentOptions } from "../../../languages/jinja/options.ts";

/** How each thread makes its environment. Give at least one of `searchPath`, `templates` and `setup`. */
export interface EnvironmentSource {
  /** The folders that hold the templates. */
  readonly searchPath?: string | URL | readonly (string | URL)[] | undefined;
  /** Templates by name, which come before those in the folders. */
  readonly templates?: Readonly<Record<string, string>> | undefined;
  /** The environment's options, as far as they are plain data or one of the bundled undefined kinds. */
  readonly options?: Omit<EnvironmentOptions, "loader"> | undefined;
  /**
   * A module for all that holds functions. Its default export is a function that adds to the environment or returns
   * another, or is itself the environment to use.
   */
  readonly setup?: string | URL | undefined;
  /** Renders with `renderAsync`, for filters, globals or loaders that return promises. */
  readonly async?: boolean | undefined;
}

export const UNDEFINED_CLASSES: readonly UndefinedClass[] = [
  Undefined,
  ChainableUndefined,
  DebugUndefined,
  StrictUndefined,
  StrictChainableUndefined,
];

/** An `EnvironmentSource` that can be cloned. */
export interface Recipe extends Pick<EnvironmentSource, "templates" | "options" | "async"> {
  readonly searchPath: readonly string[] | undefined;
  readonly setup: string | undefined;
  /** An index into `UNDEFINED_CLASSES`. */
  readonly undefinedClass: number;
}

export interface Job {
  readonly name: string;
  readonly context: Uint8Array;
  readonly locale: string | undefined;
}

export function recipeOf({ searchPath, templates, options = {}, setup, async }: EnvironmentSource): Recipe {
  if (!(searchPath || templates || setup)) throw new TypeError("a pool needs searchPath, templates or setup");
  const { undefined: kind = Undefined, ...plain } = options;
  const undefinedClass = UNDEFINED_CLASSES.indexOf(kind);
  const misfit = undefinedClass < 0 ? "undefined" : Object.entries(plain).find(([, value]) => !isPlain(value))?.[0];
  if (misfit)
    throw new TypeError(`the option '${misfit}' cannot be sent to a worker thread; set it in the setup module`);
  return {
    searchPath: searchPath ? [searchPath].flat().map((folder) => resolve(toPath(folder))) : undefined,
    setup: setup ? pathToFileURL(toPath(setup)).href : undefined,
    templates,
    options: plain,
    undefinedClass,
    async,
  };
}

function isPlain(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  return (Array.isArray(value) || isPlainObject(value)) && Object.values(value).every(isPlain);
}
