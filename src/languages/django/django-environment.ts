import { BaseEnvironment, type NamedOptions, type TemplateType } from "../../core/engine/base-environment.ts";
import type { BaseLoader, TemplateSource } from "../../core/engine/loaders/base.ts";
import { layersOf } from "../../core/engine/loaders/base.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import type { LoadOptions } from "../../core/engine/options.ts";
import type { ViewRules } from "../../core/engine/view-rules.ts";
import { firstTemplate, ifNotFound } from "../../core/runtime/selection.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import type { KnownName, TemplateName } from "../../core/runtime/typing.ts";
import { after, type MaybePromise } from "../../core/values/maybe-promise.ts";
import { dialectOf } from "./dialect.ts";
import { type DjangoSyntax, django } from "./language.ts";
import type { DjangoOptions } from "./options.ts";
import { DJANGO_OPTIONS } from "./options.ts";
import { splitPartial } from "./runtime/names.ts";
import { settingsOf } from "./runtime/settings.ts";
import type { DjangoTemplate, NamedDjangoTemplate } from "./template.ts";
import { VIEW_RULES } from "./view-rules.ts";

interface DjangoTemplateType extends TemplateType {
  readonly template: DjangoTemplate<this["shape"]>;
  readonly named: NamedDjangoTemplate<this["name"]>;
}

type Choice = string | BaseTemplate;

const PARAMS = { none: [], optional: ["argument?"], required: ["argument"] };

/**
 * Renders templates in Django's language. Autoescaping is on for all of them by default.
 *
 * @example
 * new DjangoEnvironment().fromString("{{ name|upper }}").render({ name: "Ada" });
 */
export class DjangoEnvironment extends BaseEnvironment<DjangoOptions, DjangoTemplateType> {
  /** @internal */
  static override readonly schema: OptionSchema = DJANGO_OPTIONS;

  /** @internal */
  readonly viewRules: ViewRules = VIEW_RULES;
  readonly #syntax: DjangoSyntax;
  /** By depth and name. */
  readonly #hidden = new Map<string, { readonly template: DjangoTemplate; readonly isUpToDate: () => unknown }>();

  constructor(options: DjangoOptions = {}) {
    super(django, { ...options, autoescape: options.autoescape ?? true });
    const { libraries } = settingsOf(this.options);
    this.#syntax = { dialect: dialectOf(libraries), libraries };
    // Templates link to the library itself. These entries tell tools which filters exist.
    for (const [owner, { filters }] of libraries) {
      for (const [name, { argument, fn }] of filters) {
        this.runtime.define("filter", `${owner}.${name}`, { params: PARAMS[argument], run: fn as () => unknown });
      }
    }
    for (const [name, value] of Object.entries(options.globals ?? {})) this.addGlobal(name, value);
  }

  /** @internal */
  protected languageOptions(): DjangoSyntax {
    return this.#syntax;
  }

  /** The template of this name, or for `page.html#row` that partial of it. */
  override getTemplate<Name extends TemplateName>(name: Name, options?: NamedOptions): NamedDjangoTemplate<Name>;
  override getTemplate<Shape extends object = object, Name extends Choice = Choice>(
    name: KnownName<Name>,
    options?: LoadOptions,
  ): DjangoTemplate<Shape>;
  override getTemplate(name: Choice, options?: LoadOptions): DjangoTemplate {
    if (typeof name !== "string") return super.getTemplate(name, options);
    const [path, partial] = splitPartial(name);
    return super.getTemplate(path, options).select(partial);
  }

  override getTemplateAsync<Name extends TemplateName>(
    name: Name,
    options?: NamedOptions,
  ): Promise<NamedDjangoTemplate<Name>>;
  override getTemplateAsync<Shape extends object = object, Name extends Choice = Choice>(
    name: KnownName<Name>,
    options?: LoadOptions,
  ): Promise<DjangoTemplate<Shape>>;
  override async getTemplateAsync(name: Choice, options?: LoadOptions): Promise<DjangoTemplate> {
    if (typeof name !== "string") return await super.getTemplateAsync(name, options);
    const [path, partial] = splitPartial(name);
    return (await super.getTemplateAsync(path, options)).select(partial);
  }

  override selectTemplate<Shape extends object = object>(
    names: Iterable<string | BaseTemplate>,
    options?: LoadOptions,
  ): DjangoTemplate<Shape> {
    return firstTemplate([...names], (name) => this.getTemplate(name, options)) as DjangoTemplate;
  }

  override async selectTemplateAsync<Shape extends object = object>(
    names: Iterable<string | BaseTemplate>,
    options?: LoadOptions,
  ): Promise<DjangoTemplate<Shape>> {
    return (await firstTemplate([...names], (name) => this.getTemplateAsync(name, options))) as DjangoTemplate;
  }

  /**
   * An environment with these options changed, which goes on seeing the globals of this one.
   * @internal
   */
  overlay(options: DjangoOptions): this {
    const Kind = this.constructor as new (options: DjangoOptions) => this;
    const overlay = new Kind({ ...this.options, loader: this.loader, globals: undefined, ...options });
    overlay.writeModules = this.writeModules;
    overlay.runtime.globals.below = this.runtime.globals;
    return overlay;
  }

  override clearCache(): void {
    super.clearCache();
    this.#hidden.clear();
  }

  /**
   * So that `admin/base.html` in one folder can extend `admin/base.html` in a later one.
   * @internal
   */
  hiddenTemplate(name: string, depth: number): MaybePromise<DjangoTemplate | undefined> {
    const key = `${depth} ${name}`;
    const known = this.#hidden.get(key);
    const search = (
      [loader, ...rest]: readonly BaseLoader[],
      skips: number,
    ): MaybePromise<DjangoTemplate | undefined> =>
      loader &&
      after(
        ifNotFound<TemplateSource | undefined>(
          () => loader.getSource(this, name),
          () => undefined,
        ),
        (found) => {
          if (!found || skips > 0) return search(rest, found ? skips - 1 : skips);
          const template = this.fromString(found.source, { name, filename: found.filename });
          this.#hidden.set(key, {
            template,
            isUpToDate: () => this.options.autoReload === false || (found.isUpToDate?.() ?? true),
          });
          return template;
        },
      );
    return after(known?.isUpToDate(), (isCurrent) =>
      isCurrent ? known?.template : search(this.loader ? layersOf(this.loader) : [], depth),
    );
  }
}
