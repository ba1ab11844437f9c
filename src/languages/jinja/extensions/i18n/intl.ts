import { active, spend } from "../../../../core/values/render.ts";
import { localeChain } from "../../../../python/gettext/locales.ts";

/** `Intl`'s formatters for the locale of the running render. */

interface HasDefaultLocale {
  readonly defaultLocale?: string | undefined;
}

interface FormatterClass<Formatter, Options> {
  new (locale: string, options: Options): Formatter;
  supportedLocalesOf(locale: string): string[];
}

/** Making a formatter takes as long as this many steps of a sandbox. */
const FORMATTER_STEPS = 2000;
/** A locale may come straight from a request. */
const MAX_FORMATTERS = 500;
const formatters = /* @__PURE__ */ new Map<string, unknown>();

/** An `Environment` has it in its extension, and a `RuntimeEnvironment` among its options. */
function defaultLocale(): string | undefined {
  const { environment, options } = active.runtime as {
    environment?: { extensions?: ReadonlyMap<string, HasDefaultLocale> };
    options: HasDefaultLocale;
  };
  return (environment?.extensions?.get("i18n") ?? options).defaultLocale;
}

/**
 * A locale that `Intl` does not know gives way to the default one and then to English, never to that of the machine.
 * As in Babel, the digits are Latin and the calendar is the Gregorian one.
 */
export function formatter<Formatter, Options extends object>(
  Kind: FormatterClass<Formatter, Options>,
  options: NoInfer<Options>,
  locale = active.options?.locale,
): Formatter {
  const locales = [locale, defaultLocale(), "en"];
  const key = JSON.stringify([Kind.name, locales, options]);
  if (!formatters.has(key)) {
    spend(FORMATTER_STEPS);
    const known = locales.flatMap(localeChain).find((form) => isSupported(Kind, form)) as string;
    if (formatters.size === MAX_FORMATTERS) formatters.clear();
    formatters.set(key, new Kind(known, { numberingSystem: "latn", calendar: "gregory", ...options }));
  }
  return formatters.get(key) as Formatter;
}

function isSupported(Kind: FormatterClass<unknown, never>, locale: string): boolean {
  try {
    return Kind.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}

export function partOf(parts: readonly { type: string; value: string }[], wanted: string): string {
  return parts.find(({ type }) => type === wanted)?.value ?? "";
}

/** The text between quotes in one of CLDR's patterns, in which two quotes stand for one. */
export function unquoted(text: string): string {
  return text.replace(/''?/g, (quotes) => quotes.slice(1));
}
