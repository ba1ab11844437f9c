import { DictLoader, Environment } from "jingu";
import { DjangoEnvironment } from "jingu/django";
import { NunjucksEnvironment } from "../../src/languages/nunjucks/nunjucks-environment.ts";

export const LANGUAGES = ["jinja", "django", "nunjucks"] as const;
export type LanguageName = (typeof LANGUAGES)[number];

export function environment(language: LanguageName, templates: Record<string, string> = {}, options = {}) {
  const all = { loader: new DictLoader(templates), autoescape: true, contextualEscaping: true, ...options };
  if (language === "jinja") return new Environment({ extensions: ["i18n", "cache", "loopcontrols"], ...all });
  return language === "django" ? new DjangoEnvironment(all) : new NunjucksEnvironment(all);
}
