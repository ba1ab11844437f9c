import { gettextGlobals } from "../extensions/i18n/gettext.ts";
import { finderOf, type TranslationsSource } from "../extensions/i18n/locales.ts";
import type { Callable } from "../values/callable.ts";

export interface TranslationSettings {
  /** Those of one language, or of several that each render chooses from by its `locale`. */
  readonly translations?: TranslationsSource | undefined;
  /** The locale of a render that names none. */
  readonly defaultLocale?: string | undefined;
}

/** `gettext` and its kin. Only a template that translates brings them into a bundle. */
export function translatingGlobals(
  { translations = {}, defaultLocale }: TranslationSettings,
  newstyle: boolean,
): Record<string, Callable> {
  return gettextGlobals(finderOf(translations, defaultLocale), newstyle);
}
