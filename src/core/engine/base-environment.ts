import { escapingOf } from "#escaping";
import { TemplateNotFound } from "../errors/errors.ts";
import { checkOptionNames } from "../errors/option-names.ts";
import { joinNames } from "../runtime/names.ts";
import type { RunnableTemplate } from "../runtime/program.ts";
import { firstTemplate, oneTemplate } from "../runtime/selection.ts";
import type { BaseTemplate } from "../runtime/template.ts";
import type { KnownName, TemplateName } from "../runtime/typing.ts";
import type { Builtin } from "../values/builtin.ts";
import type { BuiltinKind } from "../values/callable.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import { andThen } from "./and-then.ts";
import { assignable } from "./assignment.ts";
import { CodeGenerator } from "./code-generator.ts";
import { FrontEnd } from "./front-end.ts";
import { addedGlobal } from "./functions.ts";
import type { Language, Parsed } from "./language.ts";
import { LayeredRuntime } from "./layered-runtime.ts";
import type { BaseLoader } from "./loaders/base.ts";
import type { OptionSchema } from "./option-schema.ts";
import { checkOptions } from "./option-schema.ts";
import type {
  BaseOptions,
  CompileOptions,
  FunctionOptions,
  ListOptions,
  LoadOptions,
  StringOptions,
  TemplateOptions,
} from "./options.ts";
import { BASE_OPTIONS } from "./options.ts";
import type { CacheStats } from "./template-cache.ts";
import { TemplateCache } from "./template-cache.ts";

/** Names the class of a language's templates for any `shape` of their variables, which a type parameter cannot. */
export interface TemplateType {
  readonly shape: object;
  readonly template: BaseTemplate<this["shape"]>;
  /** The same for a template that `jingu types` has declared under any `name`. */
  readonly name: unknown;
  readonly named: BaseTemplate;
}

export type TemplateOf<Type extends TemplateType, Shape> = (Type & { readonly shape: Shape })["template"];

type NamedTemplateOf<Type extends TemplateType, Name> = (Type & { readonly name: Name })["named"];

/** A template with globals of its own may need less than is declared, and so is not checked. */
export type NamedOptions = LoadOptions & { readonly globals?: undefined };

/** A name, or a template that is already there. */
export type WriteModules = (environment: BaseEnvironment, target: string | URL, options: CompileOptions) => string[];

type AnyTemplateChoice = string | BaseTemplate;

/** What other engines take as an option, and Jingu in another way. */
const ELSEWHERE = /* @__PURE__ */ new Map([
  ["filters", "call addFilter, or in Django put them in a Library"],
  ["limits", "use a SandboxedEnvironment, from jingu/sandbox"],
]);

/** What the environments of all languages share: a loader, globals, and the cache of compiled templates. */
export abstract class BaseEnvironment<
  Options extends BaseOptions = BaseOptions,
  Type extends TemplateType = TemplateType,
> {
  /** @internal */
  static readonly schema: OptionSchema = BASE_OPTIONS;

  /** As they were given. */
  readonly options: Options;
  /** @internal */
  readonly runtime: LayeredRuntime;
  /** @internal */
  readonly frontEnd: FrontEnd;
  readonly #generator: CodeGenerator;
  readonly #cache: TemplateCache;
  #globals: ReadonlyMap<string, unknown> | undefined;
  #loader: BaseLoader | undefined;

  /**
   * A subclass adds `options.globals` itself, after whatever they are to replace.
   * @internal
   */
  constructor(language: Language, options: Options) {
    checkOptions(new.target.name, new.target.schema, options, (key) => ELSEWHERE.get(key));
    this.options = Object.freeze({ ...options });
    this.#loader = options.loader;
    this.#cache = new TemplateCache({
      capacity: options.cacheSize ?? 400,
      maxCapacity: options.cacheSize ?? 10_000,
      autoReload: options.autoReload ?? true,
      load: (name, canWait) => this.#load(name, canWait),
    });
    this.runtime = new LayeredRuntime(this, this.options, language.library, this.#cache);
    const escaping = options.contextualEscaping;
    this.frontEnd = new FrontEnd(escaping ? (escapingOf(escaping)(language as never) as Language) : language, {
      autoescape: options.autoescape,
      builtins: this.runtime,
      options: () => this.languageOptions(),
    });
    this.#generator = new CodeGenerator(this.frontEnd, options);
  }

  /**
   * What the language's `parse`, `bind` and `lower` get as their options.
   * @internal
   */
  protected abstract languageOptions(): unknown;

  /** Where templates are found by name. */
  get loader(): BaseLoader | undefined {
    return this.#loader;
  }

  set loader(loader: BaseLoader | undefined) {
    this.#loader = loader;
    this.clearCache();
  }

  /** The variables that every template sees. Assigning a property adds one, as `addGlobal` does. */
  get globals(): ReadonlyMap<string, unknown> {
    this.#globals ??= assignable(this.runtime.globals, (name, value) => this.addGlobal(name, value));
    return this.#globals;
  }

  /** How the cache of compiled templates has done so far. */
  get cacheStats(): CacheStats {
    return this.#cache.stats;
  }

  /**
   * Adds a variable that every template sees, imported ones too.
   *
   * @example
   * env.addGlobal("site", { name: "Shop" });
   */
  addGlobal(name: string, value: unknown, options?: FunctionOptions): this {
    this.runtime.globals.own.set(name, addedGlobal(name, value, options));
    return this;
  }

  /**
   * Compiles a template, or finds it compiled.
   *
   * @example
   * env.fromString("Hi {{ name }}").render({ name: "Ada" }); // "Hi Ada"
   */
  fromString<Shape extends object = object>(source: string, options: StringOptions = {}): TemplateOf<Type, Shape> {
    checkOptionNames(options, { owner: "fromString", known: ["name", "filename", "globals"] });
    const { name, filename } = options;
    const compile = (): BaseTemplate => this.fromParsed(this.frontEnd.parse({ text: source, name, filename }));
    const isPlain = name === undefined && filename === undefined && !source?.startsWith?.("\0");
    const key = isPlain ? source : `\0${JSON.stringify([name, filename])}${source}`;
    return this.#withGlobals<Shape>(this.#cache.ofSource(key, compile), options);
  }

  /**
   * The template of this name, from the cache or else from the loader.
   *
   * @example
   * env.getTemplate("mail/welcome.txt").render({ name: "Ada" });
   */
  getTemplate<Name extends TemplateName>(name: Name, options?: NamedOptions): NamedTemplateOf<Type, Name>;
  getTemplate<Shape extends object = object, Name extends AnyTemplateChoice = AnyTemplateChoice>(
    name: KnownName<Name>,
    options?: LoadOptions,
  ): TemplateOf<Type, Shape>;
  getTemplate(name: AnyTemplateChoice, options: LoadOptions = {}): BaseTemplate {
    return this.#withGlobals(oneTemplate(name, this.#loading(options, false)) as RunnableTemplate, options);
  }

  /** For a loader or a bytecode cache that is async. */
  getTemplateAsync<Name extends TemplateName>(name: Name, options?: NamedOptions): Promise<NamedTemplateOf<Type, Name>>;
  getTemplateAsync<Shape extends object = object, Name extends AnyTemplateChoice = AnyTemplateChoice>(
    name: KnownName<Name>,
    options?: LoadOptions,
  ): Promise<TemplateOf<Type, Shape>>;
  async getTemplateAsync(name: AnyTemplateChoice, options: LoadOptions = {}): Promise<BaseTemplate> {
    return this.#withGlobals(await oneTemplate(name, this.#loading(options, true)), options);
  }

  /** The first of these templates that exists. */
  selectTemplate<Shape extends object = object>(
    names: Iterable<AnyTemplateChoice>,
    options: LoadOptions = {},
  ): TemplateOf<Type, Shape> {
    return this.#withGlobals<Shape>(
      firstTemplate([...names], this.#loading(options, false)) as RunnableTemplate,
      options,
    );
  }

  /** As `selectTemplate`, and waits for an async loader. */
  async selectTemplateAsync<Shape extends object = object>(
    names: Iterable<AnyTemplateChoice>,
    options: LoadOptions = {},
  ): Promise<TemplateOf<Type, Shape>> {
    return this.#withGlobals<Shape>(await firstTemplate([...names], this.#loading(options, true)), options);
  }

  /** `selectTemplate` for a list, and `getTemplate` for anything else. */
  getOrSelectTemplate<Shape extends object = object>(
    wanted: AnyTemplateChoice | readonly AnyTemplateChoice[],
    options?: LoadOptions,
  ): TemplateOf<Type, Shape> {
    return Array.isArray(wanted)
      ? this.selectTemplate<Shape>(wanted, options)
      : this.getTemplate<Shape>(wanted as AnyTemplateChoice, options);
  }

  /** The names of the loader's templates. */
  listTemplates(options: ListOptions = {}): string[] {
    checkOptionNames(options, {
      owner: "listTemplates",
      known: ["extensions", "filter"],
    });
    const { extensions, filter } = options;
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

  /** Forgets all compiled templates. */
  clearCache(): void {
    this.#cache.clear();
  }

  /** Drops one template from the cache, and says whether it was there. */
  invalidate(name: string): boolean {
    return this.#cache.invalidate(name);
  }

  /**
   * Adds filters or tests that work on template values as they are.
   * @internal
   */
  addBuiltins(kind: BuiltinKind, builtins: Readonly<Record<string, Builtin>>): void {
    for (const [name, builtin] of Object.entries(builtins)) this.runtime.define(kind, name, builtin);
  }

  #loading(options: LoadOptions, canWait: boolean): (name: string) => MaybePromise<BaseTemplate> {
    checkOptionNames(options, { owner: "getTemplate", known: ["parent", "globals"] });
    const { parent } = options;
    return (name) => this.#cache.named(parent === undefined ? name : this.joinPath(name, parent), canWait);
  }

  #loaderFor(name: string): BaseLoader {
    if (this.#loader) return this.#loader;
    throw new TemplateNotFound(name, [], `template '${name}' not found: the environment has no loader`);
  }

  /**
   * Node only. Writes the loader's templates as ES modules that need no parser, and gives their names. A target that
   * ends in `.mjs` or `.js` becomes one module for all; any other is a folder, with a module for each.
   */
  compileTemplates(target: string | URL, options: CompileOptions = {}): string[] {
    if (!this.writeModules) throw new TypeError("compileTemplates needs Node; use 'jingu compile' or the Vite plugin");
    return this.writeModules(this, target, options);
  }

  /**
   * Node's entries give it.
   * @internal
   */
  writeModules: WriteModules | undefined;

  /** @internal */
  fromParsed(parsed: Parsed): TemplateOf<Type, object> {
    return new this.frontEnd.language.Template({ runtime: this.runtime, code: this.#generator.fromParsed(parsed) });
  }

  /** Gives a promise if the loader does, or if `canWait` and the bytecode cache does. */
  #load(name: string, canWait: boolean): MaybePromise<BaseTemplate> {
    const [loader, runtime] = [this.#loaderFor(name), this.runtime];
    return andThen(loader.getSource(this, name), (found) => {
      const { source: text, filename, loaderName = loader.constructor.name } = found;
      const code = found.compiled?.(runtime, name) ?? this.#generator.fromSource({ text, name, filename }, canWait);
      const isUpToDate = found.isUpToDate?.bind(found);
      return andThen(
        code,
        (ready) => new this.frontEnd.language.Template({ runtime, code: ready, loaderName, isUpToDate }),
      );
    });
  }

  #withGlobals<Shape>(found: RunnableTemplate, { globals }: TemplateOptions): TemplateOf<Type, Shape> {
    const template = found as BaseTemplate;
    const { Template } = this.frontEnd.language;
    const result = globals ? new Template({ ...template.parts, globals: new Map(Object.entries(globals)) }) : template;
    return result as TemplateOf<Type, Shape>;
  }
}
