import { UsageError } from "../../../core/errors/describe.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { localeChain } from "../../../python/gettext/locales.ts";
import type { DjangoLocale } from "../formats/django-locale.ts";
import type { DjangoOptions } from "../options.ts";
import { settingsOf } from "../runtime/settings.ts";

/** Django's data for the chosen languages and for those that they fall back on. */
export function chosenLocale(options: DjangoOptions): DjangoLocale | undefined {
  const { djangoLocale: all, languageCode } = settingsOf(options);
  const { locales, languages = [] } = options;
  if (!all && locales) throw new UsageError("'locales' needs 'djangoLocale', the folder that they come from");
  if (!all) return undefined;
  const codes = Object.keys(all.languages);
  const unknown = locales?.find((code) => !localeChain(code).some((form) => form === "en" || codes.includes(form)));
  if (unknown !== undefined) throw new UsageError(`Django has no language '${unknown}'${suggestion(unknown, codes)}`);
  const chosen = new Set([languageCode, ...(locales ?? languages.map(([code]) => code))].flatMap(localeChain));
  const entries = codes.map((code) => [code, chosen.has(code) ? all.languages[code] : null]);
  return { domains: all.domains, languages: Object.fromEntries(entries) };
}
