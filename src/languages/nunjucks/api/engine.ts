import { codeOf, type PrecompiledTemplate } from "../../../core/engine/module-format.ts";
import { TemplateNotFound } from "../../../core/errors/errors.ts";
import { refuse } from "../../../core/runtime/precompiled.ts";
import type { BaseTemplate } from "../../../core/runtime/template.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import type { LanguageOptions } from "../language.ts";
import { NunjucksEnvironment } from "../nunjucks-environment.ts";
import { fromCallback } from "../runtime/callbacks.ts";
import { COMPILED } from "../runtime/composition.ts";
import type { Extension } from "../syntax/parser.ts";
import { language, NunjucksTemplate } from "../template.ts";
import { FOREIGN_PRECOMPILED, type ILoaderAsync, type Loader, type LoaderSource } from "./loaders.ts";
import type { ConfigureOptions } from "./settings.ts";
import { settings } from "./settings.ts";

/** A template's text, or what a loader of precompiled templates gives in its place. */
export type TemplateText = string | { readonly type: string; readonly obj: unknown };

export type AnyLoader = Partial<Loader> & { async?: boolean | undefined; getSource: ILoaderAsync["getSource"] };

/** What an engine reads of its drop-in `Environment`. */
interface Facade {
  readonly opts: ConfigureOptions;
  readonly extensionsList: readonly Extension[];
  readonly loaders: readonly unknown[];
}

interface Compilable {
  [COMPILED](): BaseTemplate;
}

/** Runs the templates of one drop-in `Environment`, and finds them as Nunjucks does: in its loaders' own caches. */
export class Engine<Template extends Compilable> extends NunjucksEnvironment {
  /** What filters and extensions get as their `env`. */
  readonly facade: Facade;
  readonly #wrap: (source: LoaderSource) => Template;
  #jinjaCompat = settings.jinjaCompat;

  constructor(facade: Facade, wrap: (source: LoaderSource) => Template) {
    const { backend, contextualEscaping } = facade.opts;
    super({ backend, contextualEscaping, autoescape: () => Boolean(facade.opts.autoescape) });
    this.facade = facade;
    this.#wrap = wrap;
    this.runtime.load = (name) =>
      this.cached(name)?.[COMPILED]() ?? after(this.fetch(name), (found) => found[COMPILED]());
  }

  protected override languageOptions(): LanguageOptions {
    const { opts, extensionsList } = this.facade;
    return { ...opts, extensions: extensionsList, jinjaCompat: settings.jinjaCompat };
  }

  get #loaders(): readonly AnyLoader[] {
    return this.facade.loaders as readonly AnyLoader[];
  }

  override joinPath(name: string, parent: string): string {
    return this.#loaders.find((loader) => loader.resolve && loader.isRelative?.(name))?.resolve?.(parent, name) ?? name;
  }

  cached(name: string): Template | undefined {
    const loaders = this.#loaders;
    for (let index = 0; index < loaders.length; index++) {
      const found = loaders[index]?.cache?.[name] as Template | undefined;
      // The cache is a plain object, which also has `toString` and the like.
      if (found?.[COMPILED]) return found;
    }
    return undefined;
  }

  /** Asks the loaders in turn. */
  fetch(name: string, from = 0): MaybePromise<Template> {
    const loader = this.#loaders[from];
    if (!loader) throw new TemplateNotFound(name, [], `template not found: ${name}`);
    const answer = loader.async
      ? fromCallback("a loader", (done) => loader.getSource(name, done))
      : (loader.getSource as (name: string) => unknown)(name);
    return after(answer as MaybePromise<LoaderSource | null>, (source) => {
      if (!source) return this.fetch(name, from + 1);
      const template = this.#wrap(source);
      loader.cache ??= {};
      if (!source.noCache && name !== "__proto__") loader.cache[name] = template;
      return template;
    });
  }

  compile(text: TemplateText, path: string | undefined): BaseTemplate {
    if (this.#jinjaCompat !== settings.jinjaCompat) this.clearCache();
    this.#jinjaCompat = settings.jinjaCompat;
    if (typeof text !== "string" && text.type === "code")
      return this.#precompiled(text.obj as PrecompiledTemplate, path);
    const source = typeof text === "string" ? text : (text.obj as string);
    // A template without a path is kept by its text. One with a path is its loader's to keep.
    return path === undefined
      ? this.fromString(source)
      : this.fromParsed(this.frontEnd.parse({ text: source, name: path }));
  }

  #precompiled(template: PrecompiledTemplate, path: string | undefined): BaseTemplate {
    if (template?.format === undefined) throw new TypeError(FOREIGN_PRECOMPILED);
    const name = path ?? template.name;
    if (template.language.id !== language.id) refuse(name, "in another language than Nunjucks");
    if (!template.autoescape && this.facade.opts.autoescape)
      refuse(name, "without autoescaping, and this environment asks for it");
    return new NunjucksTemplate({ runtime: this.runtime, code: codeOf(template, this.runtime, name) });
  }
}
