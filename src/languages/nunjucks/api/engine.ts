import { languageFor } from "../../../core/engine/escaping.ts";
import { FrontEnd } from "../../../core/engine/front-end.ts";
import type { Language } from "../../../core/engine/language.ts";
import { LayeredRuntime } from "../../../core/engine/layered-runtime.ts";
import { codeOf, type PrecompiledTemplate, requireFormat } from "../../../core/engine/module-format.ts";
import { checkOptions } from "../../../core/engine/option-schema.ts";
import { BASE_OPTIONS } from "../../../core/engine/options.ts";
import { runnableCode } from "../../../core/engine/runnable-code.ts";
import { TemplateCache } from "../../../core/engine/template-cache.ts";
import { TemplateNotFound } from "../../../core/errors/errors.ts";
import * as sharedOperations from "../../../core/runtime/operations.ts";
import { refuse } from "../../../core/runtime/precompiled.ts";
import type { BaseTemplate } from "../../../core/runtime/template.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { type LanguageOptions, nunjucks } from "../language.ts";
import { fromCallback } from "../runtime/callbacks.ts";
import { COMPILED } from "../runtime/composition.ts";
import * as operations from "../runtime/operations.ts";
import { patches } from "../runtime/patches.ts";
import type { Extension } from "../syntax/parser.ts";
import { language, NunjucksTemplate } from "../template.ts";
import {
  FOREIGN_PRECOMPILED,
  type ILoaderAsync,
  type Loader,
  type LoaderSource,
  type PrecompiledScript,
} from "./loaders.ts";
import type { Compilable } from "./overrides.ts";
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
  resolveTemplate(loader: AnyLoader, parent: string, name: string): string;
}

/**
 * Runs the templates of one drop-in `Environment`, and finds them as Nunjucks does: in its loaders' own caches.
 * It is made of the parts of a `BaseEnvironment`, whose own interface would only add weight to a browser's bundle.
 */
export class Engine<Template extends Compilable> {
  /** What filters and extensions get as their `env`. */
  readonly facade: Facade;
  readonly runtime: LayeredRuntime;
  readonly frontEnd: FrontEnd;
  readonly #wrap: (source: LoaderSource) => Template;
  /** Holds only templates without a path, by their text. One with a path is its loader's to keep. */
  readonly #cache: TemplateCache;
  /** The settings that the cached templates were compiled under. */
  #settings = { ...settings };

  constructor(facade: Facade, wrap: (source: LoaderSource) => Template) {
    const { backend, contextualEscaping } = facade.opts;
    const options = { backend, contextualEscaping };
    checkOptions("Environment", BASE_OPTIONS, options);
    const load = (name: string): MaybePromise<BaseTemplate> =>
      this.cached(name)?.[COMPILED]() ?? after(this.fetch(name), (found) => found[COMPILED]());
    this.facade = facade;
    this.#wrap = wrap;
    this.#cache = new TemplateCache({ capacity: 400, maxCapacity: 10_000, autoReload: false, load });
    this.runtime = Object.assign(new LayeredRuntime(this, options, nunjucks.library, this.#cache), { load });
    this.frontEnd = new FrontEnd(languageFor(nunjucks as Language, options), {
      autoescape: () => Boolean(facade.opts.autoescape),
      builtins: this.runtime,
      options: (): LanguageOptions => ({
        ...facade.opts,
        extensions: facade.extensionsList,
        jinjaCompat: settings.jinjaCompat,
        patches,
      }),
    });
  }

  clearCache(): void {
    this.#cache.clear();
  }

  get #loaders(): readonly AnyLoader[] {
    return this.facade.loaders as readonly AnyLoader[];
  }

  joinPath(name: string, parent: string): string {
    for (const loader of this.#loaders) {
      const resolved = this.facade.resolveTemplate(loader, parent, name);
      if (resolved !== name) return resolved;
    }
    return name;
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
    const { jinjaCompat, patchCount } = this.#settings;
    if (jinjaCompat !== settings.jinjaCompat || patchCount !== settings.patchCount) {
      this.clearCache();
      this.#settings = { ...settings };
    }
    if (this.facade.opts.contextualEscaping && (patches.escape || patches.suppressValue))
      throw new TypeError("'contextualEscaping' cannot be used with a replaced 'escape' or 'suppressValue'");
    if (typeof text !== "string" && text.type === "code") return this.#precompiled(text.obj, path);
    const source = typeof text === "string" ? text : (text.obj as string);
    const compile = (): BaseTemplate => {
      const { frontEnd, runtime } = this;
      const lowered = frontEnd.lower(frontEnd.parse({ text: source, name: path }));
      return new NunjucksTemplate({
        runtime,
        code: runnableCode(lowered, runtime.options.backend, frontEnd.operations),
      });
    };
    return path === undefined ? this.#cache.ofSource(source, compile) : compile();
  }

  #precompiled(code: unknown, path: string | undefined): BaseTemplate {
    const { autoescape } = this.facade.opts;
    const script = code as Partial<PrecompiledScript> | undefined;
    const printEscaped = autoescape ? operations.printEscaped : operations.printPlain;
    const template =
      script?.forJingu?.({ ...sharedOperations, ...operations, language, printEscaped }) ??
      (code as PrecompiledTemplate);
    if (template?.format === undefined) throw new TypeError(FOREIGN_PRECOMPILED);
    requireFormat(template);
    const name = path ?? template.name;
    if (template.language.id !== language.id) refuse(name, "in another language than Nunjucks");
    if (!template.autoescape && autoescape) refuse(name, "without autoescaping, and this environment asks for it");
    for (const [patched, patch] of Object.entries(patches))
      if (patch) throw new TypeError(`'${name}' is precompiled, so it cannot use the replaced '${patched}'`);
    return new NunjucksTemplate({ runtime: this.runtime, code: codeOf(template, this.runtime, name) });
  }
}
