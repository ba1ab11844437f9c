import type { OptionsOf } from "../../../core/engine/option-schema.ts";
import { A_FUNCTION, A_LIST, option } from "../../../core/engine/option-schema.ts";
import type { TIME_ZONE_OPTION } from "../../../core/engine/render-options.ts";
import type { CacheStore } from "../../../core/engine/store.ts";
import type { TranslationsSource } from "../../../python/gettext/locales.ts";
import type { DjangoLocale } from "../formats/django-locale.ts";
import type { Formats } from "../formats/locale.ts";
import type { Library } from "../library.ts";

/** Gives the path of a view, or `undefined` if it has none for these arguments. */
export type UrlResolver = (
  name: string,
  args: readonly unknown[],
  keywords: Readonly<Record<string, unknown>>,
) => string | undefined;

export type Language = readonly [code: string, name: string, localName?: string];

/** The options that running templates read. Most stand for the Django setting of the same name. */
export const RENDER_OPTIONS = {
  libraries: option.code<Readonly<Record<string, Library>>>({
    stage: "parse",
    help: "The application's, by the name that `{% load %}` takes",
  }),
  builtins: option.code<readonly Library[]>({
    stage: "parse",
    help: "Libraries that need no `{% load %}`",
    ...A_LIST,
  }),
  stringIfInvalid: option.text({
    stage: "render",
    help: "What a missing variable prints. A `%s` in it stands for the variable's name",
  }),
  staticUrl: option.text<string | ((path: string) => string)>({
    stage: "render",
    orFunction: true,
    help: "What `{% static %}` puts before a path, `/static/` by default. A function gives the whole address, as for hashed names",
  }),
  mediaUrl: option.text({ stage: "render", help: "What `{% get_media_prefix %}` gives" }),
  urls: option.mapping<Readonly<Record<string, string | readonly string[]>> | UrlResolver>({
    stage: "render",
    orFunction: true,
    help: "For `{% url %}`: the `path()` pattern, or a list of them, for each `name` or `namespace:name`. A function gets the name, the arguments and the keywords",
  }),
  now: option.code<() => Date>({
    stage: "render",
    help: "The clock of `{% now %}`, `timesince` and the like",
    ...A_FUNCTION,
  }),
  translations: option.code<TranslationsSource | readonly (TranslationsSource | string | URL)[]>({
    stage: "render",
    orFunction: true,
    help: "Catalogues by language, or as `LOCALE_PATHS` a list of such, of which the first that has a message wins. In Node, an item may be a folder",
    expected: "catalogues by language, or a list of these or of folders",
    accepts: (value) => typeof value === "object",
  }),
  djangoLocale: option.text<string | URL | DjangoLocale>({
    stage: "compile",
    holdsPaths: true,
    flag: "--django-locale <folder>",
    help: "Django's folder `conf/locale`, for the names of months, the formats and the like in other languages than English",
    expected: "a folder, or what loadDjangoLocale gives",
    accepts: (value) => typeof value === "string" || value instanceof URL || "languages" in Object(value),
  }),
  languageCode: option.text({
    stage: "render",
    default: "en-us",
    help: "The language of a render that has no `locale`",
  }),
  languages: option.code<readonly Language[]>({
    stage: "render",
    help: "Each `[code, name]` or `[code, name, local name]`, for `{% get_available_languages %}` and `{% get_language_info %}`",
    ...A_LIST,
  }),
  formats: option.mapping<Readonly<Record<string, Partial<Formats>>>>({
    stage: "render",
    help: 'The date and number formats of each language, such as `{ de: { DECIMAL_SEPARATOR: "," } }`. Django\'s fill the gaps, or else English',
  }),
  useThousandSeparator: option.boolean({ stage: "render", default: false, help: "Groups the digits of numbers" }),
  caches: option.code<Readonly<Record<string, CacheStore>>>({
    stage: "render",
    help: "The stores of `{% cache %}`, by the name that `using` takes. Unless it is given, `default` holds 1,000 fragments in memory",
  }),
  debug: option.boolean({ stage: "render", default: false, help: "Lets `{% debug %}` print the context" }),
};

/** The options of a `DjangoEnvironment` that its precompiled templates take too. */
export interface DjangoRuntimeOptions extends OptionsOf<typeof RENDER_OPTIONS>, OptionsOf<typeof TIME_ZONE_OPTION> {}
