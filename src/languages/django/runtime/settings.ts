import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { finderOf, localeChain, type TranslationsSource } from "../../../python/gettext/locales.ts";
import type { TranslationsFinder } from "../../../python/gettext/translations.ts";
import type { DjangoLocale } from "../formats/django-locale.ts";
import { ENGLISH_FORMATS, type Formats } from "../formats/locale.ts";
import { BUILTINS_ID, Library } from "../library.ts";
import { LanguageSupport } from "./language-support.ts";
import type { DjangoRuntimeOptions } from "./options.ts";
import { RENDER_OPTIONS } from "./options.ts";
import { checkUrlPatterns } from "./url-patterns.ts";

/** A language may come straight from a request. */
const MAX_LANGUAGES = 200;

/** An environment's options, with their defaults. */
export class Settings {
  readonly options: DjangoRuntimeOptions;
  readonly stringIfInvalid: string;
  readonly groupsDigits: boolean;
  readonly languageCode: string;
  /** The application's, with all its built-ins as one under `BUILTINS_ID`. */
  readonly libraries: ReadonlyMap<string, Library>;
  /** One for each of the application's sources of catalogues, in order. */
  readonly translationFinders: readonly TranslationsFinder[];
  readonly djangoLocale: DjangoLocale | undefined;
  readonly #formats = new Map<string | undefined, Partial<Formats>>();
  readonly #support = new Map<string, LanguageSupport>();

  constructor(options: DjangoRuntimeOptions) {
    if (options.urls && typeof options.urls === "object") checkUrlPatterns(options.urls);
    this.options = options;
    this.stringIfInvalid = options.stringIfInvalid ?? "";
    this.groupsDigits = options.useThousandSeparator ?? false;
    this.languageCode = options.languageCode ?? (RENDER_OPTIONS.languageCode.default as string);
    this.libraries = librariesOf(options);
    this.translationFinders = [options.translations ?? []]
      .flat()
      .map((source) => finderOf(loaded<TranslationsSource>(source, "translations", "loadCatalogues"), undefined));
    this.djangoLocale = loaded(options.djangoLocale ?? undefined, "djangoLocale", "loadDjangoLocale");
    for (const [code, formats] of Object.entries(options.formats ?? {})) {
      checkOptionNames(formats, { owner: `the formats of '${code}'`, known: Object.keys(ENGLISH_FORMATS) });
      this.#formats.set(localeChain(code)[0], formats);
    }
  }

  /** `brought` is what precompiled templates have brought along. */
  supportOf(language: string, brought: DjangoLocale | undefined): LanguageSupport {
    const locale = this.djangoLocale ?? brought;
    let support = this.#support.get(language);
    if (!support || support.locale !== locale) {
      if (this.#support.size === MAX_LANGUAGES) this.#support.clear();
      const hasCatalogue = this.translationFinders.some((find) => find(language));
      support = new LanguageSupport(language, locale, { formats: this.#formats, hasCatalogue });
      this.#support.set(language, support);
    }
    return support;
  }

  now(): Date {
    return this.options.now?.() ?? new Date();
  }

  /**
   * The application's filter or tag with this id, which is its library's name, a dot and its own.
   * @internal
   */
  find<Kind extends "filters" | "tags">(kind: Kind, id: string): ReturnType<Library[Kind]["get"]> {
    const dot = id.lastIndexOf(".");
    const library = dot < 0 ? undefined : this.libraries.get(id.slice(0, dot));
    return library?.[kind].get(id.slice(dot + 1)) as ReturnType<Library[Kind]["get"]>;
  }
}

/** In Node, a `DjangoEnvironment` gets the content of each folder in its place. */
function loaded<T>(value: T | string | URL, option: string, reader: string): T {
  if (typeof value !== "string" && !(value instanceof URL)) return value;
  throw new TypeError(`only a DjangoEnvironment in Node reads a folder in '${option}': give what ${reader} gives`);
}

function librariesOf({ libraries = {}, builtins = [] }: DjangoRuntimeOptions): Map<string, Library> {
  if ([...Object.values(libraries), ...builtins].some((library) => !(library?.tags instanceof Map))) {
    throw new TypeError("each of 'libraries' and 'builtins' must be a Library");
  }
  const merged = new Library();
  for (const { filters, tags } of builtins) {
    for (const [name, filter] of filters) merged.filters.set(name, filter);
    for (const [name, tag] of tags) merged.tags.set(name, tag);
  }
  return new Map([...Object.entries(libraries), [BUILTINS_ID, merged]]);
}

const byOptions = /* @__PURE__ */ new WeakMap<object, Settings>();

/** Precompiled templates have no `DjangoEnvironment`, so the settings go by the options that any runtime holds. */
export function settingsOf(options: object): Settings {
  const settings = byOptions.get(options) ?? new Settings(options);
  byOptions.set(options, settings);
  return settings;
}
