import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { finderOf, localeChain } from "../../../python/gettext/locales.ts";
import type { TranslationsFinder } from "../../../python/gettext/translations.ts";
import { ENGLISH_FORMATS, type Formats } from "../formats/locale.ts";
import { BUILTINS_ID, Library } from "../library.ts";
import type { DjangoRuntimeOptions } from "./options.ts";
import { RENDER_OPTIONS } from "./options.ts";
import { checkUrlPatterns } from "./url-patterns.ts";

/** An environment's options, with their defaults. */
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
    if (options.urls && typeof options.urls === "object") checkUrlPatterns(options.urls);
    this.options = options;
    this.stringIfInvalid = options.stringIfInvalid ?? "";
    this.groupsDigits = options.useThousandSeparator ?? false;
    this.languageCode = options.languageCode ?? (RENDER_OPTIONS.languageCode.default as string);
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
