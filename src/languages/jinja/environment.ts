import { type Enclosure, EnvironmentRuntime } from "../../engine/environment-runtime.ts";
import { addedBuiltin, addedGlobal } from "../../engine/functions.ts";
import type { BaseLoader } from "../../engine/loaders/base.ts";
import { type CacheStats, TemplateCache } from "../../engine/template-cache.ts";
import { TemplateMaker } from "../../engine/template-maker.ts";
import { TemplateNotFound } from "../../errors/errors.ts";
import type { Source } from "../../errors/source.ts";
import { suggestion } from "../../errors/suggest.ts";
import { isTruthy } from "../../python/truth.ts";
import { joinNames } from "../../runtime/names.ts";
import { CompiledTemplate, type Variables } from "../../runtime/template.ts";
import { type ApplicationFunction, toApplication } from "../../values/application.ts";
import { applyBuiltin, type Builtin, type BuiltinKind, findBuiltin, type Site } from "../../values/callable.ts";
import type { MaybePromise } from "../../values/maybe-promise.ts";
import type { Policies } from "../../values/settings.ts";
import { isUndefined, Undefined, type UndefinedClass } from "../../values/undefined.ts";
import { BUNDLED_EXTENSIONS } from "./extensions/bundled.ts";
import type { CacheMembers } from "./extensions/cache.ts";
import type { Extension, ExtensionClass } from "./extensions/extension.ts";
import type { I18nMembers } from "./extensions/i18n/extension.ts";
import { type Analysed, FrontEnd, type NumberedToken, RESULT } from "./front-end.ts";
import { globalsOfTree } from "./meta.ts";
import {
  checkOptions,
  type EnvironmentOptions,
  type ExtensionChoice,
  type FunctionOptions,
  type LoadOptions,
  type StringOptions,
  type TemplateOptions,
} from "./options.ts";
import { firstTemplate, oneTemplate } from "./runtime/selection.ts";
import { resolveSyntax, type SyntaxOptions } from "./syntax/options.ts";
import type { Root } from "./syntax/tree.ts";

/** A name, or a template that is already there. */
export type TemplateChoice = string | CompiledTemplate;

export interface ListOptions {
  /** Keeps the names with one of these endings. */
  readonly extensions?: readonly string[] | undefined;
  readonly filter?: ((name: string) => boolean) | undefined;
}

/** The bundled extensions add these with `extend`. */
export interface Environment extends I18nMembers, CacheMembers {}

/** The settings, filters, tests and globals that a set of templates share, and the cache of those templates. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: each such member says which extension it needs
export class Environment {
  /** As they were given. */
  readonly options: EnvironmentOptions;
  readonly #runtime: EnvironmentRuntime;
  readonly #frontEnd: FrontEnd;
  readonly #maker: TemplateMaker;
  readonly #cache: TemplateCache;
  readonly #extended: string[] = [];
  #loader: BaseLoader | undefined;
  /** Gives a render to the filters and tests that the application calls. */
  #blank: CompiledTemplate | undefined;

  constructor(options: EnvironmentOptions = {}) {
    checkOptions(options);
    this.options = Object.freeze({ ...options });
    this.#loader = options.loader;
    this.#cache = new TemplateCache({
      capacity: options.cacheSize ?? 400,
      autoReload: options.autoReload ?? true,
      load: (name, canWait) => this.#maker.load(this.#loaderFor(name), name, canWait),
    });
    this.#runtime = new EnvironmentRuntime(this, options, this.#cache);
    this.#frontEnd = new FrontEnd(resolveSyntax(options as Partial<SyntaxOptions>), this.#runtime);
    this.#maker = new TemplateMaker(this.#runtime, this.#frontEnd, options);
    for (const extension of options.extensions ?? []) this.addExtension(extension);
    for (const [name, value] of Object.entries(options.globals ?? {})) this.addGlobal(name, value);
  }

  get loader(): BaseLoader | undefined {
    return this.#loader;
  }

  set loader(loader: BaseLoader | undefined) {
    this.#loader = loader;
    this.clearCache();
  }

  /** Settings of built-in filters and bundled extensions. Assign to them to change them. */
  get policies(): Policies {
    return this.#runtime.policies;
  }

  get globals(): ReadonlyMap<string, unknown> {
    return this.#runtime.globals;
  }

  /** By identifier. */
  get extensions(): ReadonlyMap<string, Extension> {
    return this.#runtime.extensions;
  }

  /** The class of missing values, for an application function that wants to give one. */
  get undefined(): UndefinedClass {
    return this.#runtime.undefined ?? Undefined;
  }

  get sandboxed(): boolean {
    return this.#runtime.sandbox !== undefined;
  }

  get cacheStats(): CacheStats {
    return this.#cache.stats;
  }

  /** Adds or replaces a filter, also for templates that are compiled already. It gets the value first. */
  addFilter(name: string, filter: ApplicationFunction, options?: FunctionOptions): this {
    this.#runtime.define("filter", name, addedBuiltin(name, filter, options));
    return this;
  }

  addTest(name: string, test: ApplicationFunction, options?: FunctionOptions): this {
    this.#runtime.define("test", name, addedBuiltin(name, test, options));
    return this;
  }

  /** Adds a variable that every template sees, imported ones too. */
  addGlobal(name: string, value: unknown, options?: FunctionOptions): this {
    this.#runtime.globals.own.set(name, addedGlobal(name, value, options));
    return this;
  }

  hasFilter(name: string): boolean {
    return this.filters.has(name);
  }

  hasTest(name: string): boolean {
    return this.tests.has(name);
  }

  /** Applies a filter as a template would, and gives a plain value. */
  callFilter(name: string, value: unknown, args: readonly unknown[] = [], keywords: object = {}): unknown {
    return this.#callBuiltin("filter", name, value, args, keywords);
  }

  callTest(name: string, value: unknown, args: readonly unknown[] = [], keywords: object = {}): boolean {
    return isTruthy(this.#callBuiltin("test", name, value, args, keywords));
  }

  addExtension(choice: ExtensionChoice): this {
    const kind = typeof choice === "string" ? bundledExtension(choice) : choice;
    if ([...this.extensions.values()].some((present) => present.constructor === kind)) return this;
    const extension = new kind(this);
    this.#runtime.extensions.set(extension.identifier, extension);
    this.#frontEnd.takeInExtensions();
    this.clearCache();
    return this;
  }

  /** Adds the members that the environment does not have yet. Extensions keep their settings in this way. */
  extend<Members extends object>(members: Members): this & Members {
    const added = Object.entries(members).filter(([name]) => !(name in this));
    this.#extended.push(...added.map(([name]) => name));
    return Object.assign(this, Object.fromEntries(added) as Members);
  }

  /**
   * An environment with other options and a cache of its own. It sees this one's filters, tests and globals, later ones
   * too; what is added to it stays its own.
   */
  overlay(options: EnvironmentOptions = {}): this {
    const inherited = [...this.extensions.values()].map(({ constructor: kind }) => kind as ExtensionClass);
    const overlay = new (this.constructor as new (options: EnvironmentOptions) => this)({
      ...this.options,
      loader: this.loader,
      globals: undefined,
      ...options,
      policies: { ...this.policies, ...options.policies },
      extensions: inherited,
    });
    overlay.#runtime.restOn(this.#runtime);
    for (const extension of options.extensions ?? []) overlay.addExtension(extension);
    for (const [identifier, extension] of this.extensions) overlay.extensions.get(identifier)?.inherit(extension);
    return overlay.extend(Object.fromEntries(this.#extended.map((name) => [name, Reflect.get(this, name)])));
  }

  /** Compiles a template, or finds it compiled. */
  fromString<Shape extends object = object>(source: string, options: StringOptions = {}): CompiledTemplate<Shape> {
    const { name, filename } = options;
    const compile = (): CompiledTemplate =>
      this.#maker.fromTree(this.#frontEnd.parse({ text: source, name, filename }));
    const isPlain = name === undefined && filename === undefined && !source?.startsWith?.("\0");
    const key = isPlain ? source : `\0${JSON.stringify([name, filename])}${source}`;
    return withGlobals(this.#cache.ofSource(key, compile), options);
  }

  getTemplate<Shape extends object = object>(name: TemplateChoice, options: LoadOptions = {}): CompiledTemplate<Shape> {
    return withGlobals(oneTemplate(name, this.#loading(options, false)) as CompiledTemplate, options);
  }

  /** For a loader or a bytecode cache that is async. */
  async getTemplateAsync<Shape extends object = object>(
    name: TemplateChoice,
    options: LoadOptions = {},
  ): Promise<CompiledTemplate<Shape>> {
    return withGlobals(await oneTemplate(name, this.#loading(options, true)), options);
  }

  /** The first of these templates that exists. */
  selectTemplate<Shape extends object = object>(
    names: Iterable<TemplateChoice>,
    options: LoadOptions = {},
  ): CompiledTemplate<Shape> {
    return withGlobals(firstTemplate([...names], this.#loading(options, false)) as CompiledTemplate, options);
  }

  async selectTemplateAsync<Shape extends object = object>(
    names: Iterable<TemplateChoice>,
    options: LoadOptions = {},
  ): Promise<CompiledTemplate<Shape>> {
    return withGlobals(await firstTemplate([...names], this.#loading(options, true)), options);
  }

  /** `selectTemplate` for a list, and `getTemplate` for anything else. */
  getOrSelectTemplate<Shape extends object = object>(
    wanted: TemplateChoice | readonly TemplateChoice[],
    options?: LoadOptions,
  ): CompiledTemplate<Shape> {
    return Array.isArray(wanted)
      ? this.selectTemplate(wanted, options)
      : this.getTemplate(wanted as TemplateChoice, options);
  }

  listTemplates({ extensions, filter }: ListOptions = {}): string[] {
    if (!this.#loader) throw new TypeError("the environment has no loader");
    const endings = extensions?.map((extension) => `.${extension.replace(/^\./, "")}`);
    const isWanted = (name: string): boolean =>
      (endings?.some((ending) => name.endsWith(ending)) ?? true) && (filter?.(name) ?? true);
    return this.#loader.listTemplates().filter(isWanted);
  }

  /** The name that `parent` means by `name`. One that starts with `./` or `../` is relative. Override it for other rules. */
  joinPath(name: string, parent: string): string {
    return joinNames(name, parent);
  }

  clearCache(): void {
    this.#cache.clear();
  }

  /** Drops one template from the cache, and says whether it was there. */
  invalidate(name: string): boolean {
    return this.#cache.invalidate(name);
  }

  /** A function that evaluates one expression. An undefined result is `null`, unless `undefinedToNone` is false. */
  compileExpression(source: string, { undefinedToNone = true } = {}): (variables?: Variables<object>) => unknown {
    return this.compileRawExpression(source, (value, site) =>
      undefinedToNone && isUndefined(value) ? null : toApplication(value, site),
    );
  }

  /**
   * `use` gets the template value as it is, while the render still lasts.
   * @internal
   */
  compileRawExpression<T>(source: string, use: (value: unknown, site: Site) => T): (variables?: object) => T {
    const template = this.#maker.fromTree(this.#frontEnd.parseExpression(source));
    return (variables) => template.evaluate(RESULT, variables, use);
  }

  /** The source as the extensions rewrite it. */
  preprocess(source: string, name?: string, filename?: string): string {
    return this.#frontEnd.preprocess({ text: source, name, filename }).text;
  }

  /** The tokens of the source as it is written. */
  lex(source: string, name?: string, filename?: string): NumberedToken[] {
    return this.#frontEnd.lex({ text: source, name, filename });
  }

  parse(source: string, name?: string, filename?: string): Root {
    const { tree } = this.#frontEnd.parse({ text: source, name, filename });
    globalsOfTree.set(tree, this.globals);
    return tree;
  }

  /**
   * A template as far as it is the same for every back end.
   * @internal
   */
  analyse(written: Source): Analysed {
    const parsed = this.#frontEnd.parse(written);
    const autoescape = this.#maker.escapes(written.name);
    return { ...parsed, autoescape, unit: this.#frontEnd.lower(parsed, autoescape) };
  }

  /** @internal */
  get filters(): ReadonlyMap<string, Builtin> {
    return this.#runtime.filters;
  }

  /** @internal */
  get tests(): ReadonlyMap<string, Builtin> {
    return this.#runtime.tests;
  }

  /**
   * Adds filters or tests that work on template values as they are.
   * @internal
   */
  addBuiltins(kind: BuiltinKind, builtins: Readonly<Record<string, Builtin>>): void {
    for (const [name, builtin] of Object.entries(builtins)) this.#runtime.define(kind, name, builtin);
  }

  /**
   * Makes this a sandbox.
   * @internal
   */
  protected enclose(sandbox: Enclosure): void {
    this.#runtime.enclose(sandbox);
    this.clearCache();
  }

  #callBuiltin(kind: BuiltinKind, name: string, value: unknown, args: readonly unknown[], keywords: object): unknown {
    const all = [...args, ...Object.values(keywords)];
    this.#blank ??= this.#maker.fromTree(this.#frontEnd.parseExpression("none"));
    return this.#blank.evaluate(RESULT, undefined, (_, site) =>
      toApplication(applyBuiltin(site, name, findBuiltin(kind, name), value, all, Object.keys(keywords)), site),
    );
  }

  #loading({ parent }: LoadOptions, canWait: boolean): (name: string) => MaybePromise<CompiledTemplate> {
    return (name) => this.#cache.named(parent === undefined ? name : this.joinPath(name, parent), canWait);
  }

  #loaderFor(name: string): BaseLoader {
    if (this.#loader) return this.#loader;
    throw new TemplateNotFound(name, [], `template '${name}' not found: the environment has no loader`);
  }
}

function withGlobals<Shape extends object>(
  template: CompiledTemplate,
  { globals }: TemplateOptions,
): CompiledTemplate<Shape> {
  return globals ? new CompiledTemplate({ ...template.parts, globals: new Map(Object.entries(globals)) }) : template;
}

function bundledExtension(name: string): ExtensionClass {
  const kind = BUNDLED_EXTENSIONS.get(name.replace(/^jinja2\.ext\./, ""));
  if (!kind) throw new TypeError(`unknown extension '${name}'${suggestion(name, BUNDLED_EXTENSIONS.keys())}`);
  return kind;
}
