import { checkOptionNames } from "../../core/errors/option-names.ts";
import { numberArgument } from "../arguments.ts";
import { type PluralRule, parsePluralRule } from "./plural-rule.ts";
import type { Translations } from "./translations.ts";

/** The options of `Catalogue`. */
export interface CatalogueOptions {
  /** As the `Plural-Forms` header of a `.po` file. By default there is one form for 1 and one for all other counts. */
  readonly pluralForms?: string | undefined;
  /** Asked for the messages that this catalogue lacks. */
  readonly fallback?: Catalogue | undefined;
}

/** What gettext puts between a context and its message. */
export const CONTEXT_MARK = "\x04";

/** The translations of one language. */
export class Catalogue implements Translations {
  readonly #forms: ReadonlyMap<string, readonly string[]>;
  readonly #rule: PluralRule;
  readonly #fallback: Catalogue | undefined;

  /** `messages` gives each message its translation or plural forms. A context goes first in the key, before `\x04`. */
  constructor(messages: Readonly<Record<string, string | readonly string[]>>, options: CatalogueOptions = {}) {
    checkOptionNames(options, { owner: "Catalogue", known: ["pluralForms", "fallback"] });
    this.#forms = new Map(Object.entries(messages).map(([message, forms]) => [message, [forms].flat()]));
    this.#rule = parsePluralRule(options.pluralForms ?? "plural=n != 1");
    this.#fallback = options.fallback;
  }

  /** The translation, or the message itself if there is none. */
  gettext(message: string): string {
    return this.#find(`${message}`, 1) ?? message;
  }

  /** The translation in the plural form for `count`. */
  ngettext(singular: string, plural: string, count: number): string {
    return this.#choose(`${singular}`, singular, plural, count);
  }

  /** As `gettext`, for a message with a context. */
  pgettext(context: string, message: string): string {
    return this.#find(context + CONTEXT_MARK + message, 1) ?? message;
  }

  /** As `ngettext`, for a message with a context. */
  npgettext(context: string, singular: string, plural: string, count: number): string {
    return this.#choose(context + CONTEXT_MARK + singular, singular, plural, count);
  }

  /** @internal */
  translates(message: string, count: number, context?: string): boolean {
    return this.#find(context ? context + CONTEXT_MARK + message : message, count) !== undefined;
  }

  #choose(key: string, singular: string, plural: string, count: unknown): string {
    const n = Number(numberArgument(count));
    return this.#find(key, n) ?? (n === 1 ? singular : plural);
  }

  #find(key: string, count: number): string | undefined {
    const forms = this.#forms.get(key);
    // An empty form is one that is not translated yet.
    const form = forms?.[forms.length === 1 && count === 1 ? 0 : this.#rule(count)];
    if (form) return form;
    return this.#fallback ? this.#fallback.#find(key, count) : undefined;
  }
}
