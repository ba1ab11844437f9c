import { fail } from "../../../core/errors/errors.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { tuple } from "../../../core/values/tuple.ts";
import { localeChain } from "../../../python/gettext/locales.ts";
import { type Context, languageOf } from "./context.ts";
import { gettext } from "./gettext.ts";
import { str } from "./text.ts";

/** The names of languages. They come from the option `languages`, or else from `Intl`. */

const DEFAULT_CODES =
  "af ar ar-dz ast az bg be bn br bs ca ckb cs cy da de dsb el en en-au en-gb eo es es-ar es-co es-mx es-ni es-ve et eu " +
  "fa fi fr fy ga gd gl he hi hr hsb ht hu hy ia id ig io is it ja ka kab kk km kn ko ky lb lt lv mk ml mn mr ms my nb " +
  "ne nl nn os pa pl pt pt-br ro ru sk sl sq sr sr-latn sv sw ta te tg th tk tr tt udm ug uk ur uz vi zh-hans zh-hant";
const RIGHT_TO_LEFT = /^(he|ar|ckb|fa|ug|ur)(-|$)/;
/** Django writes the own names of these with a capital, and `Intl` without. */
const CAPITALISED = /^(hr|hu|ia|is|ky|mk|os|pt|ro|ru|sl|uk)$/;

function nameIn(language: string, code: string): string {
  return new Intl.DisplayNames(language, { type: "language" }).of(code) ?? code;
}

export function languageInfo(context: Context, [wanted]: readonly unknown[]): Record<string, unknown> {
  const { languages = [] } = context.session.settings.options;
  const known = [...languages.map(([code]) => code), "no", ...DEFAULT_CODES.split(" ")];
  const given = str(wanted)
    .replace(/^zh-(cn|my|sg)$/, "zh-hans")
    .replace(/^zh-(hk|mo|tw)$/, "zh-hant");
  const code =
    [given, given.split("-")[0] ?? ""].find((form) => known.includes(form)) ?? fail(`unknown language '${given}'`);
  const [, name = nameIn("en", code), ownName] = languages.find((language) => language[0] === code) ?? [];
  const local =
    ownName ?? nameIn(code, code).replace(/^./, (first) => (CAPITALISED.test(code) ? first.toUpperCase() : first));
  return { bidi: RIGHT_TO_LEFT.test(code), code, name, name_local: local, name_translated: gettext(context, name) };
}

/** Each item is a code, or a pair that starts with one. */
export function languageInfoList(context: Context, [wanted]: readonly unknown[]): unknown[] {
  return itemsOf(wanted).map((item) => languageInfo(context, Array.isArray(item) ? item : [item]));
}

export function availableLanguages(context: Context): unknown[] {
  const languages =
    context.session.settings.options.languages ?? DEFAULT_CODES.split(" ").map((code) => [code, nameIn("en", code)]);
  return languages.map(([code, name = ""]) => tuple([code, gettext(context, name)]));
}

export function currentLanguage(context: Context): string | null {
  return context.session.language === null ? null : languageOf(context);
}

export function currentLanguageBidi(context: Context): boolean {
  return RIGHT_TO_LEFT.test(localeChain(currentLanguage(context) ?? "")[0] ?? "");
}
