import type { Bound, Language } from "../../core/engine/language.ts";
import { findRefusals } from "../../html/escaping/language.ts";
import type { EscapingRules } from "../../html/escaping/rules.ts";
import type { Examination } from "./checker.ts";

/** Warns of the values that `contextualEscaping` would refuse, unless the settings turn that off. */
export function checkPlaces(
  { project: { environment }, template, problems }: Examination<Bound>,
  language: Language,
  rules: EscapingRules,
): void {
  if (environment.options.contextualEscaping === false || template.symbols.diagnostics.length > 0) return;
  for (const found of findRefusals(language, rules, template, environment.frontEnd.options)) {
    problems.report("unsafe-place", found.message, found);
  }
}
