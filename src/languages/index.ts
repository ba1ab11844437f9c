import type { LanguageDefinition } from "./definition.ts";
import { django } from "./django/definition.ts";
import { jinja } from "./jinja/definition.ts";
import { nunjucks } from "./nunjucks/definition.ts";

/** The one list from which hosts and tools take the languages. The first is the default. */
export const LANGUAGES = [jinja, django, nunjucks] as const;

export const DEFAULT_LANGUAGE: LanguageDefinition = LANGUAGES[0];

export function languageNamed(name: string): LanguageDefinition {
  const language = LANGUAGES.find((each) => each.name === name);
  if (!language) throw new TypeError(`the language must be one of ${LANGUAGES.map((each) => each.name).join(", ")}`);
  return language;
}

/** What an import of this file can end in, to be a template where the Vite plugin has this language. */
export function queriesFor(file: string, language: LanguageDefinition): string[] {
  const needsNone = [...DEFAULT_LANGUAGE.endings, ...language.endings].some((ending) => file.endsWith(`.${ending}`));
  return [...new Set([...(needsNone ? [""] : []), `?${DEFAULT_LANGUAGE.name}`, `?${language.name}`])];
}

/** The options of all languages in one type, for a host that takes those of any. */
export type AnyLanguageOptions = Intersection<OptionsOfLanguage<(typeof LANGUAGES)[number]>>;

type OptionsOfLanguage<Definition> = Definition extends LanguageDefinition<infer Options> ? Options : never;

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
