import { defaultLoader } from "#nunjucks/default-loader";
import { requireFunction } from "../../../core/engine/functions.ts";
import { TemplateNotFound } from "../../../core/errors/errors.ts";
import type { BaseTemplate } from "../../../core/runtime/template.ts";
import type { KnownName } from "../../../core/runtime/typing.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { isThenable, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { watchPromises } from "../../../core/values/promise-watch.ts";
import { newRender, within } from "../../../core/values/render.ts";
import { callbackFilter, FILTERS, GLOBALS, plainBuiltin, TESTS } from "../library/registry.ts";
import { COMPILED } from "../runtime/composition.ts";
import type { Fields } from "../runtime/members.ts";
import type { Extension } from "../syntax/parser.ts";
import { Emitter } from "./emitter.ts";
import { type AnyLoader, Engine, type TemplateText } from "./engine.ts";
import { type Callback, callBack, renderError, type TemplateCallback } from "./errors.ts";
import { serveViews } from "./express.ts";
import { type ILoaderAny, type Loader, type LoaderSource, PrecompiledLoader } from "./loaders.ts";
import { gettersOf, Overrides } from "./overrides.ts";
import { type ConfigureOptions, settings } from "./settings.ts";
import { Extensible, type LooseFunction } from "./subclassing.ts";
import type { ContextAndCallback, ContextArgument } from "./typing.ts";

const DEFAULTS = { dev: false, autoescape: true, throwOnUndefined: false, trimBlocks: false, lstripBlocks: false };

/** Applications assign to an environment's tables and options, as well as calling its methods. */
function observed<T extends object>(target: T, onChange: (name: string, value: never) => void): T {
  return new Proxy(target, {
    set(_, name, value): boolean {
      onChange(name as string, value as never);
      return Reflect.set(target, name, value);
    },
  });
}

function functionsOf(builtins: ReadonlyMap<string, Builtin>): Record<string, LooseFunction> {
  const functions: Record<string, LooseFunction> = {};
  for (const [name, { plain }] of builtins) functions[name] = plain as LooseFunction;
  return functions;
}

function entryOf<T>(table: Readonly<Record<string, T>>, kind: string, name: string): T {
  if (Object.hasOwn(table, name)) return table[name] as T;
  throw new Error(`${kind} not found: ${name}`);
}

/** Holds the options, loaders, filters and extensions of Nunjucks templates. */
export class Environment extends Emitter {
  /** The options, with their defaults filled in. */
  declare opts: ConfigureOptions & { autoescape: boolean };
  /** In the order in which they are asked. */
  declare loaders: ILoaderAny[];
  /** The globals by name. */
  declare globals: Record<string, unknown>;
  /** The filters by name. */
  declare filters: Record<string, LooseFunction>;
  /** The tests by name. */
  declare tests: Record<string, LooseFunction>;
  /** The names of the filters that take a callback. */
  declare asyncFilters: string[];
  /** The extensions by name. */
  declare extensions: Record<string, Extension>;
  /** The extensions, in the order in which they were added. */
  declare extensionsList: Extension[];
  /** @internal */
  declare engine: Engine<Template>;
  /** @internal */
  declare overrides: Overrides;

  constructor(loaders?: ILoaderAny | ILoaderAny[] | null, options?: ConfigureOptions | null);
  constructor(...args: []) {
    super();
    this.init(...args);
  }

  /** The constructor, which a class that `extend` made can replace. */
  init(loaders?: ILoaderAny | ILoaderAny[] | null, options?: ConfigureOptions | null): void {
    // As in Nunjucks, it is the application's own object, with whatever else that holds.
    const opts = options && Object.isExtensible(options) ? options : { ...options };
    for (const [name, value] of Object.entries(DEFAULTS)) (opts as Fields)[name] ??= value;
    this.opts = observed(opts as typeof this.opts, (name) => {
      if (name in DEFAULTS || name === "tags") this.invalidateCache();
    });
    this.loaders = [loaders ?? defaultLoader("views", {})].flat();
    const precompiled = (globalThis as { window?: { nunjucksPrecompiled?: Fields } }).window?.nunjucksPrecompiled;
    if (precompiled) this.loaders.unshift(new PrecompiledLoader(precompiled));
    this.asyncFilters = [];
    this.extensions = {};
    this.extensionsList = [];
    this.engine = new Engine(this, ({ src, path }) => new Template(src, this, path));

    const { runtime } = this.engine;
    this.overrides = new Overrides(this, runtime, STANDARD_GETTERS);
    this.globals = observed(Object.fromEntries(GLOBALS), (name, value) => runtime.globals.own.set(name, value));
    this.tests = observed(functionsOf(TESTS), (name, test) => runtime.define("test", name, plainBuiltin(test)));
    this.filters = observed(functionsOf(FILTERS), (name, filter) =>
      runtime.define(
        "filter",
        name,
        this.asyncFilters.includes(name) ? callbackFilter(name, filter) : plainBuiltin(filter),
      ),
    );
    this._initLoaders();
  }

  /** Listens to the loaders. An application that replaces `loaders` calls it again. */
  _initLoaders(): void {
    for (const loader of this.loaders as AnyLoader[]) {
      loader.cache = {};
      loader.on?.("update", (name: string, path: string) => {
        delete loader.cache?.[name];
        this.emit("update", name, path, loader);
      });
      loader.on?.("load", (name: string, source: LoaderSource) => this.emit("load", name, source, loader));
    }
  }

  /** `opts`, under the name that `@types/nunjucks` declares. */
  get options(): { autoescape: boolean } {
    return this.opts;
  }

  override on(event: "load", listener: (name: string, source: LoaderSource, loader: Loader) => void): this;
  override on(event: string, listener: LooseFunction): this;
  override on(event: string, listener: LooseFunction): this {
    return super.on(event, listener);
  }

  /** Forgets all loaded templates. */
  invalidateCache(): void {
    for (const loader of this.loaders as AnyLoader[]) loader.cache = {};
    this.engine.clearCache();
  }

  /** Adds a variable or function that every template sees. */
  addGlobal(name: string, value: unknown): this {
    this.globals[name] = value;
    return this;
  }

  /** The global of that name. Throws if there is none. */
  getGlobal(name: string): ReturnType<LooseFunction> {
    return entryOf(this.globals, "global", name);
  }

  /** An async filter's last argument is a callback, which takes an error and the result. */
  addFilter(name: string, filter: LooseFunction, isAsync = false): this {
    const listed = this.asyncFilters.indexOf(name);
    if (listed >= 0) this.asyncFilters.splice(listed, 1);
    if (isAsync) this.asyncFilters.push(name);
    this.filters[name] = filter;
    return this;
  }

  /** The filter of that name. Throws if there is none. */
  getFilter(name: string): LooseFunction {
    return entryOf(this.filters, "filter", name);
  }

  /** Adds a test for `is`. */
  addTest(name: string, test: LooseFunction): this {
    this.tests[name] = requireFunction(name, test) as LooseFunction;
    return this;
  }

  /** The test of that name. Throws if there is none. */
  getTest(name: string): LooseFunction {
    return entryOf(this.tests, "test", name);
  }

  /** Adds custom tags. */
  addExtension(name: string, extension: Extension): this {
    // The node for a call of the extension finds its name there.
    this.extensions[name] = Object.assign(extension, { __name: name });
    this.extensionsList.push(extension);
    this.engine.clearCache();
    return this;
  }

  /** Removes the extension of that name. */
  removeExtension(name: string): void {
    this.extensionsList = this.extensionsList.filter((extension) => extension !== this.extensions[name]);
    delete this.extensions[name];
    this.engine.clearCache();
  }

  /** The extension of that name. */
  getExtension(name: string): Extension {
    return this.extensions[name] as Extension;
  }

  /** Whether an extension of that name was added. */
  hasExtension(name: string): boolean {
    return Object.hasOwn(this.extensions, name);
  }

  /** The name that a loader is asked for, where the template `parent` mentions `name`. */
  resolveTemplate(loader: Partial<Loader>, parent: string | null | undefined, name: string): string {
    return parent && loader.resolve && loader.isRelative?.(name) ? loader.resolve(parent, name) : name;
  }

  /** Loads a template by name. An async loader needs the callback, which is called at once if nothing has to wait. */
  getTemplate(name: string, eagerCompile?: boolean, parentName?: string | null, ignoreMissing?: boolean): Template;
  getTemplate(name: string, callback: Callback<Error, Template>): void;
  getTemplate(name: string, eagerCompile?: boolean, callback?: Callback<Error, Template>): void;
  getTemplate(
    name: string,
    eagerCompile: boolean,
    parentName: string | null,
    ignoreMissing: boolean,
    callback: Callback<Error, Template>,
  ): void;
  getTemplate(name: string, ...rest: unknown[]): Template | undefined {
    const callback = rest.find((argument) => typeof argument === "function") as Callback<Error, Template> | undefined;
    const [isEager, parent, ignoresMissing] = rest.map((argument) => (argument === callback ? undefined : argument));
    const wanted = parent && typeof name === "string" ? this.engine.joinPath(name, parent as string) : name;
    const ready = (template: Template): Template => (isEager ? template.compile() : template);
    const found = (): MaybePromise<Template> => {
      const template = this.#find(wanted, callback !== undefined, Boolean(ignoresMissing));
      return isThenable(template) ? template.then(ready as never) : ready(template);
    };
    if (!callback) return found() as Template;
    let template: MaybePromise<Template>;
    try {
      template = found();
    } catch (error) {
      return void (callback as (error: unknown) => void)(error);
    }
    if (isThenable(template)) callBack(() => template, callback);
    else callback(null, template);
    return undefined;
  }

  #page(name: string, canWait: boolean): MaybePromise<Template> {
    if (!this.overrides.has("getTemplate")) return this.#find(name, canWait);
    return within(newRender(this.engine.runtime, canWait), () => this.overrides.template(name) as Template);
  }

  #find(name: string | Template, canWait: boolean, ignoresMissing = false): MaybePromise<Template> {
    if (name instanceof Template) return name;
    if (typeof name !== "string") throw new Error(`template names must be a string: ${name}`);
    const cached = this.engine.cached(name);
    if (cached) return cached;
    const recover = (error: unknown): Template => {
      if (!(error instanceof TemplateNotFound)) throw error;
      if (ignoresMissing) return new Template("", this);
      throw new Error(error.reason);
    };
    try {
      const found = within(newRender(this.engine.runtime, canWait), () => this.engine.fetch(name));
      return isThenable(found) ? Promise.resolve(found).catch(recover) : found;
    } catch (error) {
      return recover(error);
    }
  }

  /**
   * Renders a template by name. An async loader, filter or tag needs the callback.
   *
   * @example
   * env.render("index.njk", { title: "Home" });
   */
  render<Name extends string>(name: KnownName<Name>, ...context: ContextArgument<Name>): string;
  render<Name extends string>(name: KnownName<Name>, callback: TemplateCallback<string>): void;
  render<Name extends string>(name: KnownName<Name>, ...rest: ContextAndCallback<Name>): void;
  render(name: string, context?: object, callback?: TemplateCallback<string>): string | undefined {
    if (typeof context === "function") return void this.render(name, undefined, context as TemplateCallback<string>);
    if (!callback) return (this.#page(name, false) as Template).render(context);
    callBack(() => {
      const found = this.#page(name, true);
      if (!isThenable(found)) return found.start(context);
      watchPromises(context);
      return (found as Promise<Template>).then((template) => template.start(context));
    }, callback);
    return undefined;
  }

  /** Renders a template from its text. An async filter or tag needs the callback. */
  renderString(source: string, context?: object, options?: { readonly path?: string | undefined }): string;
  renderString(source: string, context?: object, callback?: TemplateCallback<string>): void;
  renderString(
    source: string,
    context: object,
    options: { readonly path?: string | undefined },
    callback: TemplateCallback<string>,
  ): void;
  renderString(source: string, context?: object, third?: object, fourth?: TemplateCallback<string>): unknown {
    const callback = typeof third === "function" ? (third as TemplateCallback<string>) : fourth;
    return new Template(source, this, (third as { path?: string } | undefined)?.path).render(context, callback);
  }

  /** Makes this the view engine of an Express application. */
  express(app: object): this {
    serveViews(this, app);
    return this;
  }

  /**
   * Whether a render may have to wait. One that cannot runs as plain functions, even where it has a callback.
   * @internal
   */
  get mayWait(): boolean {
    return (
      this.asyncFilters.length > 0 ||
      this.extensionsList.length > 0 ||
      this.loaders.some((loader) => loader.async) ||
      this.overrides.has("getTemplate") ||
      Boolean(this.opts.awaitPromises)
    );
  }
}

const STANDARD_GETTERS = /* @__PURE__ */ gettersOf(Environment.prototype);

/** One Nunjucks template. */
export class Template extends Extensible {
  /** The environment that the template belongs to. */
  declare env: Environment;
  /** What errors call the template. */
  declare path: string | undefined;
  #text: TemplateText = "";
  #compiled: BaseTemplate | undefined = undefined;
  #patchCount = 0;

  constructor(source: string, env?: Environment | null, path?: string | null, eagerCompile?: boolean);
  constructor(...args: [string]) {
    super();
    this.init(...args);
  }

  /** The constructor, which a class that `extend` made can replace. */
  init(source: string, env?: Environment | null, path?: string | null, eagerCompile = false): void {
    if (typeof source !== "string" && typeof (source as { type?: unknown })?.type !== "string") {
      throw new Error("src must be a string or an object describing the source");
    }
    this.env = env ?? new Environment();
    this.path = path || undefined;
    this.#text = source;
    if (eagerCompile) this.compile();
  }

  /** The text that it was made from. */
  get tmplStr(): string | undefined {
    return typeof this.#text === "string" ? this.#text : undefined;
  }

  /** @internal */
  [COMPILED](): BaseTemplate {
    if (!this.#compiled || this.#patchCount !== settings.patchCount) {
      this.#compiled = this.env.engine.compile(this.#text, this.path);
      this.#patchCount = settings.patchCount;
    }
    return this.#compiled;
  }

  /** Compiles now, so that a syntax error is thrown before the first render. */
  compile(): this {
    try {
      this[COMPILED]();
      return this;
    } catch (error) {
      throw renderError(error, this.path);
    }
  }

  /** Gives the text, or passes it to the callback. An async filter or tag needs the callback. */
  render(context?: object): string;
  render(callback: TemplateCallback<string>): void;
  render(context?: object, callback?: TemplateCallback<string>): void;
  render(context?: object, callback?: TemplateCallback<string>): string | undefined {
    if (typeof context === "function") return void this.render(undefined, context as TemplateCallback<string>);
    if (callback) return void callBack(() => this.start(context), callback);
    this.env.overrides.update();
    try {
      return this[COMPILED]().render(typeof context === "object" ? context : undefined);
    } catch (error) {
      throw renderError(error, this.path);
    }
  }

  /**
   * A render that can wait.
   * @internal
   */
  start(context: object | undefined): MaybePromise<string> {
    if (!this.env.mayWait) return this.render(context);
    this.env.overrides.update();
    const rendering = this.compile()
      [COMPILED]()
      .renderAsync(typeof context === "object" ? context : undefined);
    return rendering.catch((error) => Promise.reject(renderError(error, this.path)));
  }

  /** Runs the template, and calls back with the macros and variables of its top level. */
  getExported(callback: Callback<Error, Record<string, unknown>>): void;
  getExported(context: object, callback: Callback<Error, Record<string, unknown>>): void;
  getExported(first: object, second?: Callback<Error, Record<string, unknown>>): void {
    let exported = {};
    const keep = (module: object): void => {
      exported = module;
    };
    const importer = new Template("{% import $template as $module with context %}{{ $keep($module) or '' }}", this.env);
    // The template sees these variables too, and `this` would lead it to the environment.
    const context = { ...(second && first), $template: { [COMPILED]: () => this[COMPILED]() }, $keep: keep };
    importer.render(context, (error) => (second ?? (first as LooseFunction))(error, error ? null : exported));
  }
}
