import { addedBuiltin, addedGlobal } from "../../core/engine/functions.ts";
import {
  codeOf,
  listedName,
  type PrecompiledModules,
  type PrecompiledTemplate,
  templatesByName,
} from "../../core/engine/module-format.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import { checkOptions } from "../../core/engine/option-schema.ts";
import type { FunctionOptions } from "../../core/engine/options.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
import { joinNames } from "../../core/runtime/names.ts";
import { requireAll } from "../../core/runtime/precompiled.ts";
import type { Runtime } from "../../core/runtime/program.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import type { KnownName, TemplateName } from "../../core/runtime/typing.ts";
import type { ApplicationFunction } from "../../core/values/application.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import type { AnyLanguageOptions } from "../../languages/index.ts";
import type { CompiledTemplate, NamedTemplate } from "../../languages/jinja/environment.ts";
import { resolvePolicies } from "../../languages/jinja/policies.ts";
import type { Builtins } from "../../languages/jinja/precompiled/all-builtins.ts";
import type { PrecompiledJinja } from "../../languages/jinja/precompiled/fields.ts";
import type { PrecompiledOptions } from "../../languages/jinja/precompiled/options.ts";
import { PRECOMPILED_OPTIONS } from "../../languages/jinja/precompiled/options.ts";

/** What a language other than Jinja adds here. It comes with the modules, so that other bundles do without it. */
interface OwnRules {
  readonly options?: OptionSchema;
  /** For a language in which a name can stand for a part of a template. */
  findTemplate?(name: string, load: (name: string) => BaseTemplate): BaseTemplate;
}

function rulesOf({ language }: PrecompiledTemplate): OwnRules {
  return language as OwnRules;
}

export function schemaFor(templates: readonly PrecompiledTemplate[]): OptionSchema {
  const schemas = new Set(templates.map((template) => rulesOf(template).options ?? PRECOMPILED_OPTIONS));
  return schemas.size === 0 ? PRECOMPILED_OPTIONS : Object.assign({}, ...schemas);
}

interface OpenRuntime extends Runtime {
  readonly filters: Map<string, Builtin>;
  readonly tests: Map<string, Builtin>;
  readonly globals: Map<string, unknown>;
  revision: number;
}

/**
 * Renders precompiled templates. It has no parser or compiler, and of the built-ins only those that they use.
 *
 * @example
 * import templates from "./templates.mjs"; // from `jingu compile`
 * new RuntimeEnvironment(templates).getTemplate("hello.html").render({ name: "Ada" });
 */
export class RuntimeEnvironment {
  /** @internal */
  readonly precompiled: ReadonlyMap<string, PrecompiledTemplate>;
  readonly #templates = new Map<string, CompiledTemplate>();
  /** @internal */
  readonly runtime: OpenRuntime;
  readonly #findTemplate: OwnRules["findTemplate"];

  constructor(modules: PrecompiledModules, given: PrecompiledOptions | AnyLanguageOptions = {}) {
    this.precompiled = templatesByName(modules);
    const templates = [...this.precompiled.values()] as PrecompiledJinja[];
    checkOptions("RuntimeEnvironment", schemaFor(templates), given);
    const options = given as PrecompiledOptions;
    const bundled = [options.builtins ?? {}, ...templates.map(({ builtins }) => builtins)];
    const entriesOf = <T>(pick: (builtins: Builtins) => Readonly<Record<string, T>> | undefined): [string, T][] =>
      bundled.flatMap((builtins) => Object.entries(pick(builtins) ?? {}));
    const memberFinder = bundled.find((builtins) => builtins.memberFinder)?.memberFinder;
    const gettext = templates.find(({ i18n }) => i18n)?.i18n?.globals(templates, options);
    const globals = Object.entries({ ...gettext, ...options.globals });
    this.#findTemplate = templates.map(rulesOf).find(({ findTemplate }) => findTemplate)?.findTemplate;
    this.runtime = {
      // The application's functions get this where they ask for their environment.
      environment: this,
      undefined: options.undefined,
      timeZone: options.timeZone,
      options: { ...options },
      policies: resolvePolicies(options.policies),
      guard: undefined,
      sandbox: undefined,
      revision: 0,
      filters: new Map(entriesOf(({ filters }) => filters)),
      tests: new Map(entriesOf(({ tests }) => tests)),
      globals: new Map([...entriesOf(({ globals }) => globals), ...globals]),
      findMember: memberFinder?.(Object.fromEntries(entriesOf(({ members }) => members))) ?? (() => undefined),
      load: (name) => this.#load(name),
      loaderOf: (name) => () => this.#load(name),
      joinPath: joinNames,
    };
  }

  /** Adds or replaces a filter. It gets the value first. */
  addFilter<Value = string>(
    name: string,
    filter: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    return this.#define(this.runtime.filters, name, filter, options);
  }

  /** Adds a test for `is`, or replaces one. */
  addTest<Value = string>(
    name: string,
    test: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    return this.#define(this.runtime.tests, name, test, options);
  }

  /** Adds a variable that every template sees, imported ones too. */
  addGlobal(name: string, value: unknown, options?: FunctionOptions): this {
    this.runtime.globals.set(name, addedGlobal(name, value, options));
    return this;
  }

  /** The template of that name. Throws `TemplateNotFound` if the modules have none. */
  getTemplate<Name extends TemplateName>(name: Name): NamedTemplate<Name>;
  getTemplate<Shape extends object = object, Name extends string = string>(
    name: KnownName<Name>,
  ): CompiledTemplate<Shape>;
  getTemplate(name: string): CompiledTemplate {
    return (this.#findTemplate?.(name, (path) => this.#load(path)) ?? this.#load(name)) as CompiledTemplate;
  }

  #load(name: string): CompiledTemplate {
    let template = this.#templates.get(name);
    if (!template) {
      const precompiled = this.precompiled.get(name) ?? this.precompiled.get(listedName(name));
      if (!precompiled) throw new TemplateNotFound(name, [], `template '${name}' not found among the precompiled ones`);
      const { runtime } = this;
      const { filters = {}, tests = {}, globals = {}, members = {} } = (precompiled as PrecompiledJinja).builtins;
      requireAll(name, { ...filters, ...tests, ...globals, ...members });
      const { Template } = precompiled.language;
      template = new Template({ runtime, code: codeOf(precompiled, runtime, name) }) as CompiledTemplate;
      this.#templates.set(name, template);
    }
    return template;
  }

  /** The names of all templates, sorted. */
  listTemplates(): string[] {
    return [...this.precompiled.keys()].sort();
  }

  #define(
    table: Map<string, Builtin>,
    name: string,
    fn: ApplicationFunction,
    options: FunctionOptions | undefined,
  ): this {
    table.set(name, addedBuiltin(name, fn, options));
    this.runtime.revision++;
    return this;
  }
}
