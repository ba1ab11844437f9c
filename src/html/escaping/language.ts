import type { Bound, Language } from "../../core/engine/language.ts";
import { endingOf, PLAIN_TEXT_TYPES } from "../../core/engine/plain-text.ts";
import { type Diagnostic, diagnostic } from "../../core/errors/diagnostics.ts";
import type { Expression } from "../../core/ir/nodes.ts";
import { typeOf } from "../../core/ir/types.ts";
import { TEXT } from "../place.ts";
import { CODE_ADVICE, DATA } from "./escape.ts";
import { escapeByPlace, type Settings } from "./rewrite.ts";
import type { EscapingRules } from "./rules.ts";
import { PAGE, type Spot } from "./spot.ts";
import { isInCode } from "./stand-in.ts";
import { lastFilter, OPERATIONS, originOf } from "./values.ts";

/** Plain text has no places, and XML has entities in its scripts too. */
function startOf(name: string | undefined): Spot {
  const ending = endingOf(name);
  if (PLAIN_TEXT_TYPES.has(ending)) return { place: { ...TEXT, state: "rawText", element: "plaintext" } };
  return /^(?:xml|xhtml|svg|rss|atom)$/.test(ending) ? { place: { ...TEXT, foreign: true } } : PAGE;
}

function settingsFor({ library, operations }: Language, rules: EscapingRules, { source }: Bound): Settings {
  return {
    rules,
    start: startOf(source.name),
    isBuiltin: (filter) => library.filters.has(filter),
    spellOut: (value) => rules.spellOut?.(value, operations) ?? value,
  };
}

/** The same language, whose templates escape each value for its place. */
export function escapingByPlace(language: Language, rules: EscapingRules): Language {
  return {
    ...language,
    lower: (bound, options) => escapeByPlace(language.lower(bound, options), settingsFor(language, rules, bound)),
    fingerprint: (options) => [language.fingerprint(options), "contextualEscaping"],
    operations: { ...language.operations, ...OPERATIONS },
    operationsFor(options) {
      const own = language.operationsFor?.(options);
      return own && { ...own, ...OPERATIONS };
    },
  };
}

/** Filters that give a number or a word. */
const PLAIN_FILTERS = /^(?:int|float|length|count|abs|round|sum|wordcount|yesno|floatformat|unlocalize)$/;

/**
 * For `check`: the values that stand as code in a script or a handler, where a render refuses all but numbers and words.
 * The template must have no diagnostics.
 */
export function findRefusals(language: Language, rules: EscapingRules, bound: Bound, options: unknown): Diagnostic[] {
  const found = new Map<number, Diagnostic>();
  const message = `this value is code in a script, so a render refuses all but numbers, words and lists of these; ${CODE_ADVICE}`;
  escapeByPlace(language.lower(bound, options), {
    ...settingsFor(language, rules, bound),
    onPrint({ args, span }, { at, escapes }, spots) {
      if (escapes.kind === "literal" && !escapes.value) return;
      const value = args[at] as Expression;
      const isPlain = typeOf(value) === "count" || PLAIN_FILTERS.test(lastFilter(value, rules));
      if (!span || isPlain || !spots.some(isInCode) || originOf(value, rules) !== DATA) return;
      found.set(span.start, diagnostic("unsafe-place", message, span));
    },
  });
  return [...found.values()];
}
