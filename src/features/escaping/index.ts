import type { ContextualEscaping, Language } from "../../core/engine/language.ts";
import { escapingByPlace } from "../../html/escaping/language.ts";
import type { EscapingRules } from "../../html/escaping/rules.ts";
import { djangoEscaping } from "../../languages/django/escaping-rules.ts";
import { jinjaEscaping } from "../../languages/jinja/escaping-rules.ts";
import { nunjucksEscaping } from "../../languages/nunjucks/escaping-rules.ts";

/** They import nothing of their languages, and so bring none into a bundle. */
const RULES: Readonly<Record<string, EscapingRules>> = {
  jinja: jinjaEscaping,
  django: djangoEscaping,
  nunjucks: nunjucksEscaping,
};

/**
 * Stands for `true` in the option of this name, outside Node. So only a bundle that escapes by place holds the code for it.
 *
 * @example
 * new Environment({ autoescape: true, contextualEscaping });
 */
export const contextualEscaping: ContextualEscaping = (language: Language) => {
  const rules = RULES[language.id];
  if (!rules) throw new TypeError(`'contextualEscaping' is not supported for ${language.id}`);
  return escapingByPlace(language, rules);
};
