import { type PrecompiledTemplate, refuse } from "../../../precompile/format.ts";
import type { Callable } from "../../../values/callable.ts";
import { gettextGlobals } from "../extensions/i18n/gettext.ts";
import { finderOf, type TranslationsSource } from "../extensions/i18n/locales.ts";

export interface TranslationSettings {
  /** Those of one language, or of several that each render chooses from by its `locale`. */
  readonly translations?: TranslationsSource | undefined;
  /** The locale of a render that names none. */
  readonly defaultLocale?: string | undefined;
}

/** `gettext` and its kin. Only a template that translates brings them into a bundle. */
export function translatingGlobals(
  templates: readonly PrecompiledTemplate[],
  { translations = {}, defaultLocale }: TranslationSettings,
): Record<string, Callable> {
  const newstyle = templates.find(({ i18n }) => i18n)?.i18n?.newstyle ?? true;
  const misfit = templates.find(({ i18n }) => i18n && i18n.newstyle !== newstyle);
  if (misfit) refuse(misfit.name, "for another style of gettext than the rest");
  return gettextGlobals(finderOf(translations, defaultLocale), newstyle);
}
