import { BaseEnvironment, type TemplateType } from "../../core/engine/base-environment.ts";
import { requireFunction } from "../../core/engine/functions.ts";
import type { OptionSchema } from "../../core/engine/option-schema.ts";
import { type LanguageOptions, nunjucks } from "./language.ts";
import type { AnyFunction } from "./library/record.ts";
import { callbackFilter, plainBuiltin } from "./library/registry.ts";
import type { NunjucksOptions } from "./options.ts";
import { NUNJUCKS_OPTIONS } from "./options.ts";
import type { Extension } from "./syntax/parser.ts";
import type { NunjucksTemplate } from "./template.ts";

interface NunjucksTemplateType extends TemplateType {
  readonly template: NunjucksTemplate<this["shape"]>;
}

/** Nunjucks behind Jingu's own interface: its loaders, its errors and the four ways to render. It escapes by default. */
export class NunjucksEnvironment extends BaseEnvironment<NunjucksOptions, NunjucksTemplateType> {
  /** @internal */
  static override readonly schema: OptionSchema = NUNJUCKS_OPTIONS;

  readonly #extensions = new Map<string, Extension>();

  constructor(options: NunjucksOptions = {}) {
    super(nunjucks, { ...options, autoescape: options.autoescape ?? true });
    for (const [name, value] of Object.entries(options.globals ?? {})) this.addGlobal(name, value);
  }

  /** The options, under the name by which filters ask for them. */
  get opts(): NunjucksOptions {
    return this.options;
  }

  /** With `takesCallback` its last argument is a callback. Otherwise an async render awaits a promise that it gives. */
  addFilter(name: string, filter: AnyFunction, takesCallback = false): this {
    requireFunction(name, filter);
    this.runtime.define(
      "filter",
      name,
      takesCallback === true ? callbackFilter(name, filter) : plainBuiltin(filter, false),
    );
    return this;
  }

  addTest(name: string, test: AnyFunction): this {
    this.runtime.define("test", name, plainBuiltin(requireFunction(name, test), false));
    return this;
  }

  addExtension(name: string, extension: Extension): this {
    // The node for a call of the extension finds its name there.
    this.#extensions.set(name, Object.assign(extension, { __name: name }));
    this.clearCache();
    return this;
  }

  getExtension(name: string): Extension | undefined {
    return this.#extensions.get(name);
  }

  /** @internal */
  protected languageOptions(): LanguageOptions {
    return { ...this.options, extensions: [...this.#extensions.values()] };
  }
}
