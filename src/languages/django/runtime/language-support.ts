import { fail } from "../../../core/errors/errors.ts";
import { Catalogue } from "../../../python/gettext/catalogue.ts";
import { localeChain } from "../../../python/gettext/locales.ts";
import { type DjangoLocale, type Domain, LANGUAGE_CODES, type Messages } from "../formats/django-locale.ts";
import { ENGLISH_FORMATS, type Formats } from "../formats/locale.ts";

/** They write dates otherwise than `en` does. */
const ENGLISH_REGIONS = /^en-(au|ca|gb|ie)$/;

const catalogues = /* @__PURE__ */ new WeakMap<Messages, Catalogue>();

function catalogueOf(data: Messages): Catalogue {
  const catalogue = catalogues.get(data) ?? new Catalogue(data.messages, { pluralForms: data.pluralForms });
  catalogues.set(data, catalogue);
  return catalogue;
}

/** What the application has itself. */
interface Supplied {
  /** By the first form of each code. */
  readonly formats: ReadonlyMap<unknown, Partial<Formats>>;
  readonly hasCatalogue: boolean;
}

/** What there is of Django's own data for one language, and what is missing where Django would have it. */
export class LanguageSupport {
  readonly code: string;
  readonly locale: DjangoLocale | undefined;
  readonly isEnglish: boolean;
  /** Django's own, in the order in which they are asked. */
  readonly catalogues: readonly Catalogue[];
  /** Nothing where they are missing. */
  readonly formats: Formats | undefined;
  readonly #isLeftOut: boolean;
  readonly #lacksData: boolean;

  constructor(code: string, locale: DjangoLocale | undefined, application: Supplied) {
    const chain = localeChain(code);
    const entries = chain.flatMap((form) =>
      locale && Object.hasOwn(locale.languages, form) ? [locale.languages[form]] : [],
    );
    const found = entries.flatMap((entry) => entry ?? []);
    const own = chain.flatMap((form) => application.formats.get(form) ?? []);
    this.code = code;
    this.locale = locale;
    this.isEnglish = chain.at(-1) === "en";
    this.catalogues = found.flatMap(({ humanize, core }) => [humanize ?? [], core ?? []].flat().map(catalogueOf));
    const differs = chain.some((form) => (this.isEnglish ? ENGLISH_REGIONS.test(form) : LANGUAGE_CODES.includes(form)));
    this.#isLeftOut = entries.includes(null) && (differs || !this.isEnglish);
    this.#lacksData = this.#isLeftOut || (differs && found.length === 0);
    // Django's settings, which stand in where a language has no formats, do not group digits.
    const defaults = locale && !this.isEnglish && !this.#lacksData ? { NUMBER_GROUPING: 0 } : {};
    // Django passes over the formats of a language for which nobody has a catalogue.
    const counts = this.isEnglish || this.catalogues.length > 0 || application.hasCatalogue;
    const layers = [...own, ...found.map(({ formats }) => counts && formats), defaults].reverse();
    this.formats = this.#lacksData && own.length === 0 ? undefined : Object.assign({ ...ENGLISH_FORMATS }, ...layers);
  }

  lacks(domain: Domain): boolean {
    if (this.isEnglish) return false;
    return this.#lacksData || (this.catalogues.length > 0 && !this.locale?.domains.includes(domain));
  }

  /** `option` is the one in which the application could supply what is `needed`. */
  refuse(needed: string, option: string): never {
    let advice = "set the option 'djangoLocale' (--django-locale) to Django's folder conf/locale";
    if (this.#isLeftOut) advice = `compile the templates with '${this.code}' in 'locales' (--locales)`;
    else if (this.locale && this.#lacksData) advice = "add that language to the folder of 'djangoLocale'";
    else if (this.locale) advice = "keep Django's contrib/humanize/locale beside the conf/locale of 'djangoLocale'";
    fail(`the language '${this.code}' needs Django's ${needed}: ${advice}, or supply your own in '${option}'`);
  }
}
