import { checkOptionNames } from "../../../../core/errors/option-names.ts";
import type { ApplicationFunction } from "../../../../core/values/application.ts";
import { finderOf, type TranslationsSource } from "../../../../python/gettext/locales.ts";
import type { Translations, TranslationsFinder } from "../../../../python/gettext/translations.ts";
import type { Parser } from "../../syntax/parser.ts";
import type { Statement } from "../../syntax/tree.ts";
import type { ExtensionHost } from "../extension.ts";
import { Extension } from "../extension.ts";
import { gettextGlobals } from "./gettext.ts";
import { parseTrans, type TransStyle } from "./trans.ts";

/** The options of `installTranslations`. */
export interface TranslationOptions {
  /** Whether `gettext` fills in the fields of a message itself, from keyword arguments. At first it does. */
  readonly newstyle?: boolean | undefined;
  /** The locale of a render that names none. */
  readonly defaultLocale?: string | undefined;
}

interface CallablesOptions extends TranslationOptions {
  readonly pgettext?: ApplicationFunction | undefined;
  readonly npgettext?: ApplicationFunction | undefined;
}

/** What the `i18n` extension adds to its environment. */
export interface I18nMembers {
  /** Needs the `i18n` extension. Sets the translations of one language, or of several that each render chooses from. */
  installTranslations(translations: TranslationsSource, options?: TranslationOptions): void;
  /** Needs the `i18n` extension. Leaves all messages as they are written. */
  installNullTranslations(options?: TranslationOptions): void;
  /** Needs the `i18n` extension. Translates through these functions, which may be async. */
  installGettextCallables(
    gettext: Translations["gettext"],
    ngettext: Translations["ngettext"],
    options?: TranslationOptions & Pick<Translations, "pgettext" | "npgettext">,
  ): void;
  /** For functions that get more than the message, as through `passContext`. */
  installGettextCallables(
    gettext: ApplicationFunction,
    ngettext: ApplicationFunction,
    options?: CallablesOptions,
  ): void;
  /** Needs the `i18n` extension. Removes the installed translations. */
  uninstallTranslations(): void;
}

const UNTRANSLATED: TranslationsFinder = () => undefined;

export class I18nExtension extends Extension {
  override identifier = "i18n";
  override tags = ["trans"];
  #find = UNTRANSLATED;
  #newstyle = true;
  #defaultLocale: string | undefined;
  /** That of the environment which this one overlays, while the gettext functions are still its. */
  #lender: I18nExtension | undefined;

  constructor(environment: ExtensionHost) {
    super(environment);
    const members: I18nMembers = {
      installTranslations: (source, options) => this.#install(finderOf(source, options?.defaultLocale), options),
      installNullTranslations: (options) => this.#install(UNTRANSLATED, options),
      installGettextCallables: (
        gettext: ApplicationFunction,
        ngettext: ApplicationFunction,
        options?: CallablesOptions,
      ) => this.#install(() => ({ ...options, gettext, ngettext }) as Translations, options),
      uninstallTranslations: () => this.#install(UNTRANSLATED),
    };
    environment.extend(members);
    this.#addGlobals();
  }

  /** @internal */
  get defaultLocale(): string | undefined {
    return this.#lender ? this.#lender.defaultLocale : this.#defaultLocale;
  }

  override fingerprint(): string {
    return JSON.stringify(this.#style);
  }

  override parse(parser: Parser): Statement {
    return parseTrans(parser, this.#style);
  }

  override inherit(parent: this): void {
    this.#newstyle = parent.#newstyle;
    this.#lender = parent;
    for (const name of Object.keys(gettextGlobals(UNTRANSLATED, true))) {
      this.environment.addGlobal(name, parent.environment.globals.get(name));
    }
  }

  get #style(): TransStyle {
    return { newstyle: this.#newstyle, trimmed: this.environment.policies["ext.i18n.trimmed"] };
  }

  #install(find: TranslationsFinder, options: TranslationOptions = {}): void {
    checkOptionNames(options, {
      owner: "installTranslations",
      known: ["newstyle", "defaultLocale"],
    });
    const { newstyle = this.#newstyle } = options;
    this.#find = find;
    this.#defaultLocale = options.defaultLocale;
    if (newstyle === this.#newstyle && !this.#lender) return;
    this.#lender = undefined;
    this.#newstyle = newstyle;
    this.#addGlobals();
    // The two styles compile `trans` differently.
    this.environment.clearCache();
  }

  #addGlobals(): void {
    const globals = gettextGlobals((locale) => this.#find(locale), this.#newstyle);
    for (const [name, value] of Object.entries(globals)) this.environment.addGlobal(name, value);
  }
}
