import { fail } from "../../../errors/errors.ts";
import { localeChain } from "../../../python/gettext/locales.ts";
import type { Translations } from "../../../python/gettext/translations.ts";
import { isThenable } from "../../../values/maybe-promise.ts";
import { type Context, languageOf } from "./context.ts";

/** Asks the catalogue of the current language, and then that of the default one. English needs no translation. */
function lookUp(context: Context, untranslated: string, ask: (translations: Translations) => unknown): string {
  const { settings, language } = context.session;
  if (!settings.findTranslations || language === null) return untranslated;
  const current = languageOf(context);
  for (const code of localeChain(current).at(-1) === "en" ? [current] : [current, settings.languageCode]) {
    const translations = settings.findTranslations(code);
    const found = translations && ask(translations);
    if (isThenable(found)) fail("Django's language needs translations that are not async");
    if (found && found !== untranslated) return String(found);
  }
  return untranslated;
}

export function gettext(context: Context, message: string, scope?: string): string {
  const key = message.includes("\r") ? message.replace(/\r\n?/g, "\n") : message;
  return (
    key && lookUp(context, key, (found) => (scope && found.pgettext ? found.pgettext(scope, key) : found.gettext(key)))
  );
}

export function ngettext(context: Context, singular: string, plural: string, count: number, scope?: string): string {
  return lookUp(context, count === 1 ? singular : plural, (found) =>
    scope && found.npgettext
      ? found.npgettext(scope, singular, plural, count)
      : found.ngettext(singular, plural, count),
  );
}

/** Fills the `%(name)s` fields of a message. Gives `undefined` if it has a field of another name or form. */
export function fill(message: string, fieldOf: (name: string) => string | undefined): string | undefined {
  let isSound = true;
  const text = message.replace(/%(?:%|\(([^)]*)\)[sd])?/g, (whole, name?: string) => {
    const field = whole === "%%" ? "%" : name === undefined ? undefined : fieldOf(name);
    isSound &&= field !== undefined;
    return field ?? "";
  });
  return isSound ? text : undefined;
}
