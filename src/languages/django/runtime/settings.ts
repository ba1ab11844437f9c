import type { CacheStore } from "../../../engine/store.ts";
import { checkOptionNames } from "../../../errors/option-names.ts";
import { finderOf, localeChain, type TranslationsSource } from "../../../python/gettext/locales.ts";
import type { TranslationsFinder } from "../../../python/gettext/translations.ts";
import { ENGLISH_FORMATS, type Formats } from "../formats/locale.ts";
import { BUILTINS_ID, Library } from "../library.ts";
import { checkUrlPatterns } from "./url-patterns.ts";

/** Gives the path of a view, or `undefined` if it has none for these arguments. */
export type UrlResolver = (
  name: string,
  args: readonly unknown[],
  keywords: Readonly<Record<string, unknown>>,
) => string | undefined;

export type Language = readonly [code: string, name: string, localName?: string];

/** The options that running templates read. Most stand for the Django setting of the same name. */
export interface DjangoRuntimeOptions {
  /** What a missing variable prints. A `%s` in it stands for the variable's name. */
  readonly stringIfInvalid?: string | undefined;
  /** The IANA time zone in which a `Date` is printed. UTC by default. */
  readonly timeZone?: string | undefined;
  /** What `{% static %}` puts before a path, `/static/` by default; or a function that gives the whole address. */
  readonly staticUrl?: string | ((path: string) => string) | undefined;
  readonly mediaUrl?: string | undefined;
  /** For `{% url %}`: the `path()` pattern of each `name` or `namespace:name`, or a function. */
  readonly urls?: Readonly<Record<string, string | readonly string[]>> | UrlResolver | undefined;
  /** The clock of `{% now %}`, `timesince` and the like. */
  readonly now?: (() => Date) | undefined;
  /** By the name that `{% load %}` takes. */
  readonly libraries?: Readonly<Record<string, Library>> | undefined;
  /** Libraries that need no `{% load %}`. */
  readonly builtins?: readonly Library[] | undefined;
  /** Catalogues by language. A render chooses with its option `locale`, and a template with `{% language %}`. */
  readonly translations?: TranslationsSource | undefined;
  /** The language of a render that has no `locale`. `en-us` by default. */
  readonly languageCode?: string | undefined;
  /** For `{% get_available_languages %}`, and the names that `{% get_language_info %}` gives. */
  readonly languages?: readonly Language[] | undefined;
  /** The date and number formats of each language. English fills the gaps. */
  readonly formats?: Readonly<Record<string, Partial<Formats>>> | undefined;
  readonly useThousandSeparator?: boolean | undefined;
  /** The stores of `{% cache %}`, by the name that `using` takes. `default` is in memory unless it is given. */
  readonly caches?: Readonly<Record<string, CacheStore>> | undefined;
  /** Lets `{% debug %}` print the context. */
  readonly debug?: boolean | undefined;
}

/** The types that each option may have. */
const TYPES: Readonly<Record<keyof DjangoRuntimeOptions, string>> = {
  stringIfInvalid: "string",
  timeZone: "string",
  staticUrl: "string or function",
  mediaUrl: "string",
  urls: "object or function",
  now: "function",
  libraries: "object",
  builtins: "list",
  translations: "object or function",
  languageCode: "string",
  languages: "list",
  formats: "object",
  useThousandSeparator: "boolean",
  caches: "object",
  debug: "boolean",
};

export const RUNTIME_OPTIONS: readonly string[] = /* @__PURE__ */ Object.keys(TYPES);

/** An environment's options, checked and with their defaults. */
export class Settings {
  readonly options: DjangoRuntimeOptions;
  readonly stringIfInvalid: string;
  readonly groupsDigits: boolean;
  readonly languageCode: string;
  /** The application's, with all its built-ins as one under `BUILTINS_ID`. */
  readonly libraries: ReadonlyMap<string, Library>;
  readonly findTranslations: TranslationsFinder | undefined;
  readonly #formats = new Map<string | undefined, Formats>();

  constructor(options: DjangoRuntimeOptions) {
    for (const [name, types] of Object.entries(TYPES)) {
      const value = options[name as keyof DjangoRuntimeOptions];
      if (value === undefined || (value !== null && types.includes(Array.isArray(value) ? "list" : typeof value)))
        continue;
      throw new TypeError(`the option '${name}' must be of type ${types}`);
    }
    if (typeof options.urls === "object") checkUrlPatterns(options.urls);
    this.options = options;
    this.stringIfInvalid = options.stringIfInvalid ?? "";
    this.groupsDigits = options.useThousandSeparator ?? false;
    this.languageCode = options.languageCode ?? "en-us";
    this.libraries = librariesOf(options);
    this.findTranslations = options.translations && finderOf(options.translations, undefined);
    for (const [code, formats] of Object.entries(options.formats ?? {})) {
      checkOptionNames(formats, { owner: `the formats of '${code}'`, known: Object.keys(ENGLISH_FORMATS) });
      this.#formats.set(localeChain(code)[0], { ...ENGLISH_FORMATS, ...formats });
    }
  }

  formatsOf(language: string): Formats {
    if (this.#formats.size === 0) return ENGLISH_FORMATS;
    return this.#formats.get(localeChain(language).find((code) => this.#formats.has(code))) ?? ENGLISH_FORMATS;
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
