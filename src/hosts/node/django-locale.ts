import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { TemplateError } from "../../core/errors/errors.ts";
import { statsOf, toPath } from "../../features/files/paths.ts";
import type { DjangoLocale, LanguageData, Messages } from "../../languages/django/formats/django-locale.ts";
import type { DjangoOptions } from "../../languages/django/options.ts";
import { localeChain } from "../../python/gettext/locales.ts";
import { loadCatalogues, readMessages } from "./catalogues.ts";
import { readFormats } from "./django-formats.ts";

/** From `conf/locale`. */
const HUMANIZE = "../../contrib/humanize/locale";

/** Django reads only the `.mo` file, which a checkout of its source may lack. */
function catalogueIn(folder: string): string | undefined {
  return ["mo", "po"].map((ending) => join(folder, "LC_MESSAGES", `django.${ending}`)).find((file) => statsOf(file));
}

function messagesIn(folder: string): Messages | undefined {
  const file = catalogueIn(folder);
  return file === undefined ? undefined : readMessages(file);
}

/**
 * Reads the translations and formats of Django's folder `conf/locale`, and those of `humanize` if the rest of Django is
 * around it. Each language is read when it is first needed.
 *
 * @example
 * new RuntimeEnvironment(templates, { djangoLocale: loadDjangoLocale("django/conf/locale") });
 */
export function loadDjangoLocale(directory: string | URL): DjangoLocale {
  const root = resolve(toPath(directory));
  const languages: Record<string, LanguageData> = {};
  for (const name of statsOf(root)?.isDirectory() ? readdirSync(root) : []) {
    const [folder, formatsFile] = [join(root, name), join(root, name, "formats.py")];
    if (!statsOf(folder)?.isDirectory() || !(statsOf(formatsFile) || catalogueIn(folder))) continue;
    let data: LanguageData | undefined;
    const get = (): LanguageData => {
      data ??= {
        formats: statsOf(formatsFile) ? readFormats(formatsFile) : {},
        core: messagesIn(folder),
        humanize: messagesIn(join(root, HUMANIZE, name)),
      };
      return data;
    };
    Object.defineProperty(languages, localeChain(name)[0] as string, { get, enumerable: true });
  }
  if (Object.keys(languages).length === 0) {
    throw new TemplateError(
      `${root} is not Django's conf/locale: expected LANGUAGE/LC_MESSAGES/django.mo or .po in it`,
    );
  }
  return { domains: statsOf(join(root, HUMANIZE)) ? ["core", "humanize"] : ["core"], languages };
}

const isPath = (value: unknown): value is string | URL => typeof value === "string" || value instanceof URL;

/** The options with what their folders hold in place of these, since a language reads no disk. Others pass as they are. */
export function withLocaleFolders<Options extends object | undefined>(options: Options, base = "."): Options {
  const { djangoLocale, translations } = (options ?? {}) as DjangoOptions;
  const sources = [translations].flat();
  if (!isPath(djangoLocale) && !sources.some(isPath)) return options;
  const pathOf = (folder: string | URL): string => resolve(base, toPath(folder));
  const read = (source: unknown): unknown =>
    isPath(source) ? loadCatalogues(pathOf(source), { domain: "django" }) : source;
  return {
    ...options,
    ...(isPath(djangoLocale) && { djangoLocale: loadDjangoLocale(pathOf(djangoLocale)) }),
    ...(translations && { translations: sources.map(read) }),
  };
}
