import { fail } from "../../../core/errors/errors.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { localeChain } from "../../../python/gettext/locales.ts";
import { LANGUAGE_CODES } from "../formats/django-locale.ts";
import { type Context, languageOf } from "./context.ts";
import { applicationMessages, coreMessages } from "./gettext.ts";
import { str } from "./text.ts";

/** The names of languages. They come from the option `languages`, or else from `Intl`. */

const RIGHT_TO_LEFT = /^(he|ar|ckb|fa|ug|ur)(-|$)/;
/** Django writes the own names of these with a capital, and `Intl` without. */
const CAPITALISED = /^(hr|hu|ia|is|ky|mk|os|pt|ro|ru|sl|uk)$/;

function nameIn(language: string, code: string): string {
  return new Intl.DisplayNames(language, { type: "language" }).of(code) ?? code;
}

export function languageInfo(context: Context, [wanted]: readonly unknown[]): Record<string, unknown> {
  const { languages = [] } = context.session.settings.options;
  const known = [...languages.map(([code]) => code), "no", ...LANGUAGE_CODES];
  const given = str(wanted)
    .replace(/^zh-(cn|my|sg)$/, "zh-hans")
    .replace(/^zh-(hk|mo|tw)$/, "zh-hant");
  const code =
    [given, given.split("-")[0] ?? ""].find((form) => known.includes(form)) ?? fail(`unknown language '${given}'`);
  const listed = languages.find((language) => language[0] === code);
  const [, name = nameIn("en", code), ownName] = listed ?? [];
  const local =
    ownName ?? nameIn(code, code).replace(/^./, (first) => (CAPITALISED.test(code) ? first.toUpperCase() : first));
  return {
    bidi: RIGHT_TO_LEFT.test(code),
    code,
    name,
    name_local: local,
    // A template that does not read it needs no catalogue.
    get name_translated(): string {
      return (listed ? applicationMessages : coreMessages).gettext(context, name);
    },
  };
}

/** Each item is a code, or a pair that starts with one. */
export function languageInfoList(context: Context, [wanted]: readonly unknown[]): unknown[] {
  return itemsOf(wanted).map((item) => languageInfo(context, Array.isArray(item) ? item : [item]));
}

export function availableLanguages(context: Context): unknown[] {
  const { languages } = context.session.settings.options;
  if (languages) return languages.map(([code, name = ""]) => tuple([code, applicationMessages.gettext(context, name)]));
  return LANGUAGE_CODES.map((code) => tuple([code, coreMessages.gettext(context, nameIn("en", code))]));
}

export function currentLanguage(context: Context): string | null {
  return context.session.language === null ? null : languageOf(context);
}

export function currentLanguageBidi(context: Context): boolean {
  return RIGHT_TO_LEFT.test(localeChain(currentLanguage(context) ?? "")[0] ?? "");
}
