import { fail } from "../../../core/errors/errors.ts";
import { isThenable } from "../../../core/values/maybe-promise.ts";
import type { Translations } from "../../../python/gettext/translations.ts";
import type { Domain } from "../formats/django-locale.ts";
import { type Context, languageOf, supportOf } from "./context.ts";

/** A message without a plural has the count 1. */
interface Message {
  readonly singular: string;
  readonly plural?: string;
  readonly count: number;
  readonly scope: string | undefined;
}

/** An application whose catalogues have one of these has fed in Django's. What they lack, Django lacks too. */
const TELLTALES: Readonly<Record<Domain, readonly string[]>> = {
  core: ["Date (with time)", "Welsh"],
  humanize: ["seven"],
};

/** Asks the catalogues of the current language, and then those of the default one. English needs no translation. */
function lookUp(context: Context, message: Message, domain?: Domain): string | undefined {
  const { settings, language } = context.session;
  if (language === null) return undefined;
  const current = supportOf(context, languageOf(context));
  for (const support of current.isEnglish ? [current] : [current, supportOf(context, settings.languageCode)]) {
    const own = settings.translationFinders.flatMap((find) => find(support.code) ?? []);
    const found = firstIn(own, message) ?? firstIn(support.catalogues, message);
    if (found !== undefined) return found;
    if (!domain || !support.lacks(domain)) continue;
    const isFedIn = TELLTALES[domain].some((singular) => firstIn(own, { singular, count: 1, scope: undefined }));
    if (!isFedIn) support.refuse(`translation of '${message.singular}'`, "translations");
  }
  return undefined;
}

function untranslated({ singular, plural = singular, count }: Message): string {
  return count === 1 ? singular : plural;
}

function firstIn(catalogues: readonly Translations[], message: Message): string | undefined {
  const { singular, count, scope } = message;
  for (const translations of catalogues) {
    const found = ask(translations, message);
    if (isThenable(found)) fail("Django's language needs translations that are not async");
    if (found && (found !== untranslated(message) || translations.translates?.(singular, count, scope)))
      return String(found);
  }
  return undefined;
}

function ask(translations: Translations, { singular, plural, count, scope }: Message): unknown {
  if (plural === undefined) {
    return scope && translations.pgettext ? translations.pgettext(scope, singular) : translations.gettext(singular);
  }
  return scope && translations.npgettext
    ? translations.npgettext(scope, singular, plural, count)
    : translations.ngettext(singular, plural, count);
}

interface Translator {
  gettext(context: Context, message: string, scope?: string): string;
  ngettext(context: Context, singular: string, plural: string, count: number, scope?: string): string;
}

/** A message of one of Django's domains must not stay English for want of Django's catalogues. */
function translatorOf(domain?: Domain): Translator {
  return {
    gettext(context, message, scope) {
      const singular = message.includes("\r") ? message.replace(/\r\n?/g, "\n") : message;
      return singular && (lookUp(context, { singular, count: 1, scope }, domain) ?? singular);
    },
    ngettext(context, singular, plural, count, scope) {
      const message = { singular, plural, count, scope: undefined };
      // Unlike a single message, a plural that has no translation in its context takes the one without.
      const inScope = scope ? lookUp(context, { ...message, scope }) : undefined;
      return inScope ?? lookUp(context, message, domain) ?? untranslated(message);
    },
  };
}

export const applicationMessages: Translator = /* @__PURE__ */ translatorOf();
export const coreMessages: Translator = /* @__PURE__ */ translatorOf("core");
export const humanizeMessages: Translator = /* @__PURE__ */ translatorOf("humanize");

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
