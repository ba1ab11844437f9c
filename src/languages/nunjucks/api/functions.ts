import { defaultLoader } from "#nunjucks/default-loader";
import { syntaxError } from "../../../core/errors/trace.ts";
import type { KnownName } from "../../../core/runtime/typing.ts";
import { parse } from "../syntax/parse.ts";
import { type Extension, Parser } from "../syntax/parser.ts";
import type { NodeList } from "../syntax/tree.ts";
import { Environment, Template } from "./drop-in.ts";
import { renderError, type TemplateCallback } from "./errors.ts";
import { patchable } from "./patching.ts";
import { type ConfigureOptions, settings } from "./settings.ts";
import type { ContextAndCallback, ContextArgument } from "./typing.ts";

/** The environment that `configure` made last. */
let configured: Environment | undefined;

/**
 * Makes an environment that loads from these folders, and that `render` and `renderString` then use.
 *
 * @example
 * nunjucks.configure("views", { express: app });
 */
export function configure(options?: ConfigureOptions): Environment;
export function configure(paths: string | string[], options?: ConfigureOptions): Environment;
export function configure(first?: string | string[] | ConfigureOptions, second?: ConfigureOptions): Environment {
  const hasPaths = typeof first === "string" || Array.isArray(first);
  const options = (hasPaths ? second : (first ?? second)) ?? {};
  configured = new Environment(defaultLoader(hasPaths ? first : ".", options), options);
  return options.express ? configured.express(options.express) : configured;
}

/** Forgets the environment that `configure` made. */
export function reset(): void {
  configured = undefined;
}

/** Renders a template by name, in the environment that `configure` made last. */
export function render<Name extends string>(name: KnownName<Name>, ...context: ContextArgument<Name>): string;
export function render<Name extends string>(name: KnownName<Name>, ...rest: ContextAndCallback<Name>): void;
export function render(name: string, context?: object, callback?: TemplateCallback<string>): unknown {
  return (configured ?? configure()).render(name, context, callback);
}

/** Renders a template from its text, in the environment that `configure` made last. */
export function renderString(source: string, context?: object): string;
export function renderString(source: string, context?: object, callback?: TemplateCallback<string>): void;
export function renderString(source: string, context?: object, callback?: TemplateCallback<string>): unknown {
  return (configured ?? configure()).renderString(source, context, callback);
}

/** Makes a template from its text. `@types/nunjucks` declares a callback in place of `path`, which is never called. */
export function compile(
  source: string,
  env?: Environment,
  path?: string | TemplateCallback<Template>,
  eagerCompile?: boolean,
): Template {
  return new Template(source, env, typeof path === "string" ? path : undefined, eagerCompile);
}

/** Gives templates that are compiled from now on Python's slices, constants and some methods. The result undoes it. */
export function installJinjaCompat(): () => void {
  settings.jinjaCompat = true;
  return () => {
    settings.jinjaCompat = false;
  };
}

/** A template's name, and the body of a function that gives what a `PrecompiledLoader` serves under it. */
export interface NamedCode {
  name: string;
  template: string;
}

/** The options of `precompile` and `precompileString`. */
export interface PrecompileOptions {
  name?: string | undefined;
  isString?: boolean | undefined;
  asFunction?: boolean | undefined;
  /** Reports a template's error and goes on. */
  force?: boolean | undefined;
  /** Gives the options and extensions. */
  env?: Environment | undefined;
  include?: (string | RegExp)[] | undefined;
  exclude?: (string | RegExp)[] | undefined;
  /** Writes the script, in place of the one that fills `window.nunjucksPrecompiled`. */
  wrapper?(templates: NamedCode[], options: PrecompileOptions): string;
}

/** Throws outside Node. */
export function precompile(_input: string, _options?: PrecompileOptions): string {
  throw new TypeError("precompiling needs Node");
}

/** Throws outside Node. */
export const precompileString: typeof precompile = precompile;

/** Its `compile` throws outside Node. */
export const compiler = { compile: precompile };

/** Parses a template into its syntax tree, without rendering it. */
export const parser = /* @__PURE__ */ patchable("parser", {
  Parser,
  parse(text: string, extensions?: readonly Extension[] | null, options?: ConfigureOptions): NodeList {
    const { source, tree, diagnostics } = parse(
      { text },
      { ...options, extensions: extensions ?? [], jinjaCompat: settings.jinjaCompat },
      false,
    );
    const [first] = diagnostics;
    if (first) throw renderError(syntaxError(first.message, source, first), undefined);
    return tree;
  },
});
