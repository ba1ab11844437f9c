import { escapingOf } from "#escaping";
import type { Language } from "./language.ts";
import type { BaseOptions } from "./options.ts";

/** The language as these options have it escape. */
export function languageFor(language: Language, { contextualEscaping: option }: BaseOptions): Language {
  return option ? (escapingOf(option)(language as never) as Language) : language;
}
