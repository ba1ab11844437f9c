type Translated = string | PromiseLike<string>;

/** The messages of one language. Without the methods for contexts, a message's context is ignored. */
export interface Translations {
  gettext(message: string): Translated;
  ngettext(singular: string, plural: string, count: number): Translated;
  pgettext?(context: string, message: string): Translated;
  npgettext?(context: string, singular: string, plural: string, count: number): Translated;
  /**
   * Tells a translation that equals its message from one that is missing.
   * @internal
   */
  translates?(message: string, count: number, context?: string): boolean;
}

/** Gives the translations for the `locale` of a render, or nothing to leave its messages as they are written. */
export type TranslationsFinder = (locale: string | undefined) => Translations | undefined;
