import { fail, TemplateError, TemplateLimitError } from "../../../../core/errors/errors.ts";
import { Dict, dictGet, dictKeys } from "../../../../core/values/dict.ts";
import { isMapping, typeName } from "../../../../core/values/kinds.ts";
import { Range } from "../../../../core/values/range.ts";
import { NamedTuple } from "../../../../core/values/tuple.ts";
import { repr, toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { checkDepth } from "../../filters/arguments.ts";
import { isMissing } from "../../templating/missing.ts";
import { OMIT, tidied } from "../../templating/output.ts";
import type { Scope } from "../../templating/scope.ts";
import { unsafe } from "../../templating/tags.ts";
import { Unknown, UnknownError } from "../../templating/unknown.ts";
import { settledTruth } from "./logic.ts";

/** The errors that are Jingu's and not Ansible's: a filter, look-up or option that it lacks. */
const LACKING = /\bJingu\b|is not supported|does not support/;

/** The result of `work`, or an unknown value if it needs one, or needs what Jingu lacks. */
export function orUnknown<T>(work: () => T): T | Unknown {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const isLacking = error instanceof TemplateLimitError || LACKING.test(error.reason);
    if (error instanceof UnknownError || isLacking) return new Unknown(error.reason);
    throw error;
  }
}

/** Like `orUnknown`. Under a doubt the run may never get here, so even an error is only unknown. */
export function orUnknownUnder<T>(doubt: Unknown | undefined, work: () => T): T | Unknown {
  try {
    return orUnknown(work);
  } catch (error) {
    if (doubt && error instanceof TemplateError) return doubt;
    throw error;
  }
}

/** The whole value of what a task has under a name. */
export function evaluate(scope: Scope, stored: unknown, name: string): unknown {
  return tidied(scope.expand(stored, name));
}

/**
 * A value as it is now, to be stored among variables: no text in it is a template any more. Only those parts are unknown
 * that have to be. `dropsUndefined` leaves out the items of lists that are undefined.
 */
export function snapshot(read: () => unknown, dropsUndefined = false, depth = 0): unknown {
  return orUnknown(() => {
    const value = read();
    if (isMissing(value)) return dropsUndefined ? OMIT : value.fail();
    if (typeof value === "string") return /\{[{%#]|^#jinja2:/.test(value) ? unsafe(value) : value;
    if (value instanceof NamedTuple) return unsafe(value);
    if (value instanceof Range) fail("a range cannot be kept in a variable; add |list");
    checkDepth(depth);
    const part = (readPart: () => unknown): unknown => snapshot(readPart, dropsUndefined, depth + 1);
    if (Array.isArray(value)) return Array.from(value.keys(), (index) => part(() => value[index])).filter(isKept);
    if (!isMapping(value)) return value;
    const entries = dictKeys(value).map((key) => [key, part(() => dictGet(value, key))] as const);
    return new Dict(entries.filter(([, item]) => isKept(item)));
  });
}

function isKept(value: unknown): boolean {
  return value !== OMIT;
}

/** The text of a value, with `*` for each part that is unknown. */
export function patternOf(scope: Scope, stored: unknown): string {
  const textOf = (part: unknown): string | undefined => {
    try {
      return toText(evaluate(scope, part, "path"));
    } catch (error) {
      if (error instanceof TemplateError) return undefined;
      throw error;
    }
  };
  const parts = typeof stored === "string" && !stored.includes("{%") ? stored.split(/(\{\{.*?\}\})/s) : [stored];
  return textOf(stored) ?? parts.map((part) => textOf(part) ?? "*").join("");
}

const TEXT_LITERAL = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs;
const WHOLLY_TEMPLATE = /^\{[{%].*[%}]\}$/s;

/** The value of an expression without braces, as in `when`. */
function expressionValue(scope: Scope, expression: string, name: string): unknown {
  const embedded = new Map<string, string>();
  const source = expression.replace(TEXT_LITERAL, (literal) => {
    if (!/\{\{.*\}\}/s.test(literal)) return literal;
    embedded.set(`embedded_template_${embedded.size}`, literal.slice(1, -1));
    return `embedded_template_${embedded.size - 1}`;
  });
  // Backslashes are escapes in a tag, and not in a variable's braces.
  return evaluate(embedded.size > 0 ? scope.with(embedded) : scope, `{% set result = ${source} %}{{ result }}`, name);
}

export interface ConditionRules {
  /** `allow_broken_conditionals` */
  readonly takesAnyValue: boolean;
}

function holds(scope: Scope, written: unknown, name: string, { takesAnyValue }: ConditionRules): boolean {
  const isExpression = typeof written === "string" && !WHOLLY_TEMPLATE.test(written.trim());
  const given = isExpression ? written : evaluate(scope, typeof written === "string" ? written.trim() : written, name);
  if (takesAnyValue && (given === null || given === "")) return true;
  const value = typeof given === "string" ? expressionValue(scope, given, name) : given;
  if (typeof value === "boolean" || takesAnyValue) return isTruthy(value);
  return fail(`the condition ${repr(written)} gives a ${typeName(value)}, and must give a boolean`);
}

/** The verdict of a condition that has needed an unknown value, if its known parts settle it. */
function settled(scope: Scope, written: unknown, name: string, cause: Unknown): boolean | Unknown {
  if (typeof written !== "string" || WHOLLY_TEMPLATE.test(written.trim())) return cause;
  const truthOf = (part: string): boolean | undefined => {
    const truth = orUnknownUnder(cause, () => isTruthy(expressionValue(scope, part, name)));
    return truth instanceof Unknown ? undefined : truth;
  };
  return settledTruth(written, truthOf) ?? cause;
}

/** Whether all the conditions hold. One that is false settles it, even after one that is unknown. */
export function allHold(
  scope: Scope,
  conditions: readonly unknown[],
  name: string,
  rules: ConditionRules,
): boolean | Unknown {
  let verdict: true | Unknown = true;
  for (const condition of conditions) {
    try {
      const whole = orUnknown(() => holds(scope, condition, name, rules));
      const answer = whole instanceof Unknown ? settled(scope, condition, name, whole) : whole;
      if (answer === false) return false;
      if (verdict === true) verdict = answer;
    } catch (error) {
      // The unknown one may keep the run from getting here.
      if (verdict === true || !(error instanceof TemplateError)) throw error;
    }
  }
  return verdict;
}

/** A keyword or argument that is on or off. */
export function asBoolean(value: unknown, name: string): boolean {
  if (/^(?:y|yes|on|t|true|1)$/i.test(String(value))) return true;
  return /^(?:n|no|off|f|false|0|null)$/i.test(String(value))
    ? false
    : fail(`${name} must be a boolean, not ${repr(value)}`);
}
