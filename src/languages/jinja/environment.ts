import { assignable, refuseAssignments } from "../../core/engine/assignment.ts";
import type { TemplateType } from "../../core/engine/base-environment.ts";
import { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { FrontEnd } from "../../core/engine/front-end.ts";
import { addedBuiltin } from "../../core/engine/functions.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import type { FunctionOptions } from "../../core/engine/options.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import type { Variables } from "../../core/runtime/template.ts";
import { toApplication } from "../../core/values/application.ts";
import type { Builtin, CallSite } from "../../core/values/builtin.ts";
import { applyBuiltin, type BuiltinKind, findBuiltin } from "../../core/values/callable.ts";
import { isUndefined, Undefined, type UndefinedClass } from "../../core/values/undefined.ts";
import { isTruthy } from "../../python/truth.ts";
import type { JinjaSymbols } from "./bind/bind.ts";
import type { JinjaTemplate, NamedJinjaTemplate } from "./compiled-template.ts";
import { BUNDLED_EXTENSIONS } from "./extensions/bundled.ts";
import type { CacheMembers } from "./extensions/cache.ts";
import type { AnyExtensionClass, Extension } from "./extensions/extension.ts";
import type { I18nMembers } from "./extensions/i18n/extension.ts";
import type { JinjaOptions } from "./language.ts";
import { dialectOf, jinja, parseAssignment, RESULT } from "./language.ts";
import { globalsOfTree } from "./meta.ts";
import type { EnvironmentOptions, ExtensionChoice } from "./options.ts";
import { JINJA_OPTIONS } from "./options.ts";
import type { Policies } from "./policies.ts";
import { resolvePolicies } from "./policies.ts";
import type { NumberedToken } from "./syntax/numbered-tokens.ts";
import { lex } from "./syntax/numbered-tokens.ts";
import { resolveSyntax, type SyntaxOptions } from "./syntax/options.ts";
import type { Root } from "./syntax/tree.ts";

/** A Jinja template that is ready to render. `Shape` is the type of its variables. */
export type CompiledTemplate<Shape extends object = object> = JinjaTemplate<Shape, Environment>;

/** The template of this name, whose variables and blocks are as `jingu types` has declared them. */
export type NamedTemplate<Name> = NamedJinjaTemplate<Name, Environment>;

/** A name, or a template that is already there. */
export type TemplateChoice = string | CompiledTemplate;

interface JinjaTemplateType extends TemplateType {
  readonly template: CompiledTemplate<this["shape"]>;
  readonly named: NamedTemplate<this["name"]>;
}

/** The bundled extensions add these with `extend`. */
export interface Environment extends I18nMembers, CacheMembers {}

/**
 * The settings, filters, tests and globals that a set of templates share, and the cache of those templates.
 *
 * @example
 * const env = new Environment({ loader: new FileSystemLoader("templates") });
 * env.getTemplate("index.html").render({ name: "Ada" });
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: each such member says which extension it needs
export class Environment extends BaseEnvironment<EnvironmentOptions, JinjaTemplateType> {
  /** @internal */
  static override readonly schema: OptionSchema = JINJA_OPTIONS;

  static {
    refuseAssignments(Environment.prototype, {
      ...Object.fromEntries(
        Object.keys(JINJA_OPTIONS).map((name) => [
          name,
          `use new Environment({ ${name} }) or environment.overlay({ ${name} })`,
        ]),
      ),
      globals: "call addGlobal(name, value)",
      filters: "call addFilter(name, filter)",
      tests: "call addTest(name, test)",
      extensions: "call addExtension(extension)",
      policies: "assign one of its properties",
    });
  }

  /** @internal */
  declare readonly frontEnd: FrontEnd<Root, JinjaSymbols, JinjaOptions>;
  readonly #syntax: SyntaxOptions;
  readonly #extensions = new Map<string, Extension<Environment>>();
  #dialect = dialectOf([]);
  readonly #extended: string[] = [];
  /** Gives a render to the filters and tests that the application calls. */
  #blank: CompiledTemplate | undefined;

  constructor(options: EnvironmentOptions = {}) {
    super(jinja, options);
    this.#syntax = resolveSyntax(options);
    this.runtime.undefined = options.undefined;
    this.runtime.policies = resolvePolicies(options.policies);
    for (const extension of options.extensions ?? []) this.addExtension(extension);
    for (const [name, value] of Object.entries(options.globals ?? {})) this.addGlobal(name, value);
  }

  /** Settings of built-in filters and bundled extensions. Assign to them to change them. */
  get policies(): Policies {
    return this.runtime.policies as Policies;
  }

  /**
   * Assigning a property adds one, as `addFilter` does.
   * @internal
   */
  get filters(): ReadonlyMap<string, Builtin> {
    return assignable(this.runtime.filters, (name, filter) => this.addFilter(name, filter));
  }

  /** @internal */
  get tests(): ReadonlyMap<string, Builtin> {
    return assignable(this.runtime.tests, (name, test) => this.addTest(name, test));
  }

  /** By identifier. */
  get extensions(): ReadonlyMap<string, Extension<Environment>> {
    return this.#extensions;
  }

  /** The class of missing values, for an application function that wants to give one. */
  get undefined(): UndefinedClass {
    return this.runtime.undefined ?? Undefined;
  }

  /** Whether this is a `SandboxedEnvironment`. */
  get sandboxed(): boolean {
    return this.runtime.sandbox !== undefined;
  }

  /**
   * Adds or replaces a filter, also for templates that are compiled already. It gets the value first. Without a type
   * annotation, that is typed as a string.
   *
   * @example
   * env.addFilter("shout", (text) => text.toUpperCase());
   * env.addFilter("money", (n: number, symbol = "$") => symbol + n.toFixed(2), { params: ["symbol"] });
   */
  addFilter<Value = string>(
    name: string,
    filter: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    this.runtime.define("filter", name, addedBuiltin(name, filter, options));
    return this;
  }

  /**
   * Adds a test for `is`, or replaces one. It gets the value first, and its result counts as true or false.
   *
   * @example
   * env.addTest("adult", (age: number) => age >= 18); // {% if age is adult %}
   */
  addTest<Value = string>(
    name: string,
    test: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    this.runtime.define("test", name, addedBuiltin(name, test, options));
    return this;
  }

  /** Whether templates can use a filter of that name. */
  hasFilter(name: string): boolean {
    return this.runtime.filters.has(name);
  }

  /** Whether templates can use a test of that name. */
  hasTest(name: string): boolean {
    return this.runtime.tests.has(name);
  }

  /** Applies a filter as a template would, and gives a plain value. */
  callFilter(name: string, value: unknown, args: readonly unknown[] = [], keywords: object = {}): unknown {
    return this.#callBuiltin("filter", name, value, args, keywords);
  }

  /** Applies a test as a template would. */
  callTest(name: string, value: unknown, args: readonly unknown[] = [], keywords: object = {}): boolean {
    return isTruthy(this.#callBuiltin("test", name, value, args, keywords));
  }

  /** Adds an extension: a class, or the name of a bundled one. */
  addExtension(choice: ExtensionChoice): this {
    const kind = typeof choice === "string" ? bundledExtension(choice) : choice;
    if ([...this.extensions.values()].some((present) => present.constructor === kind)) return this;
    const extension = new kind(this as never) as Extension<Environment>;
    this.#extensions.set(extension.identifier, extension);
    this.#dialect = dialectOf(this.#extensions.values());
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
    const inherited = [...this.extensions.values()].map(({ constructor: kind }) => kind as AnyExtensionClass);
    const overlay = new (this.constructor as new (options: EnvironmentOptions) => this)({
      ...this.options,
      loader: this.loader,
      globals: undefined,
      ...options,
      extensions: inherited,
    });
    Object.assign(overlay.policies, this.policies, options.policies);
    overlay.writeModules = this.writeModules;
    overlay.runtime.inherit(this.runtime);
    for (const extension of options.extensions ?? []) overlay.addExtension(extension);
    for (const [identifier, extension] of this.extensions) overlay.extensions.get(identifier)?.inherit(extension);
    return overlay.extend(Object.fromEntries(this.#extended.map((name) => [name, Reflect.get(this, name)])));
  }

  /** A function that evaluates one expression. An undefined result is `null`, unless `undefinedToNone` is false. */
  compileExpression(
    source: string,
    options: { undefinedToNone?: boolean } = {},
  ): (variables?: Variables<object>) => unknown {
    checkOptionNames(options, { owner: "compileExpression", known: ["undefinedToNone"] });
    const { undefinedToNone = true } = options;
    return this.compileRawExpression(source, (value, site) =>
      undefinedToNone && isUndefined(value) ? null : toApplication(value, site),
    );
  }

  /**
   * `use` gets the template value as it is, while the render still lasts.
   * @internal
   */
  compileRawExpression<T>(source: string, use: (value: unknown, site: CallSite) => T): (variables?: object) => T {
    const template = this.fromParsed(parseAssignment(source, this.languageOptions()));
    return (variables) => template.evaluate(RESULT, variables, use);
  }

  /** The source as the extensions rewrite it. */
  preprocess(source: string, name?: string, filename?: string): string {
    return this.frontEnd.preprocess({ text: source, name, filename }).text;
  }

  /** The tokens of the source as it is written. */
  lex(source: string, name?: string, filename?: string): NumberedToken[] {
    return lex({ text: source, name, filename }, this.#syntax);
  }

  /**
   * The syntax tree of a source, without compiling it. Throws `TemplateSyntaxError`.
   *
   * @example
   * findUndeclaredVariables(env.parse("{{ a + b }}")); // Set { "a", "b" }
   */
  parse(source: string, name?: string, filename?: string): Root {
    const { tree } = this.frontEnd.parse({ text: source, name, filename });
    globalsOfTree.set(tree, this.runtime.globals);
    return tree;
  }

  /** @internal */
  protected languageOptions(): JinjaOptions {
    const { sandbox } = this.runtime;
    return { syntax: this.#syntax, dialect: this.#dialect, finalizes: Boolean(this.options.finalize), sandbox };
  }

  #callBuiltin(kind: BuiltinKind, name: string, value: unknown, args: readonly unknown[], keywords: object): unknown {
    const all = [...args, ...Object.values(keywords)];
    this.#blank ??= this.fromParsed(parseAssignment("none", this.languageOptions()));
    return this.#blank.evaluate(RESULT, undefined, (_, site) =>
      toApplication(applyBuiltin(site, name, findBuiltin(kind, name), value, all, Object.keys(keywords)), site),
    );
  }
}

function bundledExtension(name: string): AnyExtensionClass {
  const kind = BUNDLED_EXTENSIONS.get(name.replace(/^jinja2\.ext\./, ""))?.();
  if (!kind) throw new TypeError(`unknown extension '${name}'${suggestion(name, BUNDLED_EXTENSIONS.keys())}`);
  return kind;
}
