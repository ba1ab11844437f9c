import { fail } from "../../../core/errors/errors.ts";
import { isThenable } from "../../../core/values/maybe-promise.ts";
import { localeChain } from "../../../python/gettext/locales.ts";
import type { Translations } from "../../../python/gettext/translations.ts";
import { type Context, languageOf } from "./context.ts";

/** A message without a plural has the count 1. */
interface Message {
  readonly singular: string;
  readonly plural?: string;
  readonly count: number;
  readonly scope: string | undefined;
}

/** Asks the catalogue of the current language, and then that of the default one. English needs no translation. */
function lookUp(context: Context, message: Message): string {
  const { singular, plural = singular, count, scope } = message;
  const untranslated = count === 1 ? singular : plural;
  const { settings, language } = context.session;
  if (!settings.findTranslations || language === null) return untranslated;
  const current = languageOf(context);
  for (const code of localeChain(current).at(-1) === "en" ? [current] : [current, settings.languageCode]) {
    const translations = settings.findTranslations(code);
    const found = translations && ask(translations, message);
    if (isThenable(found)) fail("Django's language needs translations that are not async");
    if (found && (found !== untranslated || translations?.translates?.(singular, count, scope))) return String(found);
  }
  return untranslated;
}

function ask(translations: Translations, { singular, plural, count, scope }: Message): unknown {
  if (plural === undefined) {
    return scope && translations.pgettext ? translations.pgettext(scope, singular) : translations.gettext(singular);
  }
  return scope && translations.npgettext
    ? translations.npgettext(scope, singular, plural, count)
    : translations.ngettext(singular, plural, count);
}

export function gettext(context: Context, message: string, scope?: string): string {
  const singular = message.includes("\r") ? message.replace(/\r\n?/g, "\n") : message;
  return singular && lookUp(context, { singular, count: 1, scope });
}

export function ngettext(context: Context, singular: string, plural: string, count: number, scope?: string): string {
  return lookUp(context, { singular, plural, count, scope });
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
