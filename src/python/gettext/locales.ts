import { isMap } from "../../core/errors/realms.ts";
import type { Translations, TranslationsFinder } from "./translations.ts";

/** The translations of one language for every render, those of several by locale, or a function that finds them. */
export type TranslationsSource =
  Translations | Readonly<Record<string, Translations>> | ReadonlyMap<string, Translations> | TranslationsFinder;

/** Longer than any language tag in use. A locale may come straight from a request. */
const MAX_LOCALE_LENGTH = 64;

/** The forms of a locale from the most to the least exact: `pt_BR.UTF-8` gives `pt-br`, then `pt`. */
export function localeChain(locale: string | undefined): string[] {
  const parts = String(locale ?? "")
    .slice(0, MAX_LOCALE_LENGTH)
    .toLowerCase()
    .replace(/\.[^@]*/, "")
    .split(/[-_@]/);
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("-"));
}

export function finderOf(source: TranslationsSource, defaultLocale: string | undefined): TranslationsFinder {
  if (typeof source === "function") return (locale) => source(locale ?? defaultLocale);
  if (typeof (source as Translations).gettext === "function") return () => source as Translations;
  const byLocale = new Map<string | undefined, Translations>();
  for (const [locale, translations] of isMap(source) ? source : Object.entries(source)) {
    if (typeof translations?.gettext !== "function") {
      throw new TypeError(`the translations for '${locale}' have no 'gettext' method`);
    }
    byLocale.set(localeChain(locale)[0], translations);
  }
  // A render asks for the same locale with each of its messages.
  let last: { readonly locale: string | undefined; readonly found: Translations | undefined } | undefined;
  return (locale = defaultLocale) => {
    if (!last || last.locale !== locale) {
      last = { locale, found: byLocale.get(localeChain(locale).find((form) => byLocale.has(form))) };
    }
    return last.found;
  };
}
