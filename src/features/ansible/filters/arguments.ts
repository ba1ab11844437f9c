import { fail, TemplateLimitError } from "../../../core/errors/errors.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import { type Int, isIntegral } from "../../../core/values/numbers.ts";
import { active, spend } from "../../../core/values/render.ts";
import { bindArguments, type Keywords } from "../../../core/values/signature.ts";
import { dissected, scanned } from "../../../core/values/texts.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { textArgument } from "../../../python/arguments.ts";
import { parseIntText } from "../../../python/number-parsing.ts";
import { repr, toText } from "../../../python/text.ts";
import { MAX_DEPTH } from "../../data/limits.ts";

/** Filters or tests by their short names. */
export type Builtins = Readonly<Record<string, Builtin>>;

/** Any value as the text to work on, paid for by its length. */
export function subjectText(value: unknown): string {
  return scanned(toText(value));
}

/** Like `subjectText`, for work that may make a value of each character. */
export function dissectedText(value: unknown, weight = 1): string {
  return dissected(toText(value), weight);
}

/** Like `subjectText`, where only a string will do. */
export function stringArgument(value: unknown): string {
  requireDefined(value);
  return subjectText(textArgument(value));
}

/** An int, or its digits: Ansible's variables often hold numbers as text. */
export function wholeNumber(value: unknown): bigint {
  if (isIntegral(value)) return BigInt(value as Int);
  requireDefined(value);
  if (!isStr(value)) failType("an integer", value);
  return BigInt(parseIntText(value.toString(), 10) ?? fail(`expected an integer, got ${repr(value)}`));
}

/** The entry of `options` that an argument names. */
export function choose<T>(what: string, name: unknown, options: Readonly<Record<string, T>>): T {
  const key = toText(name);
  if (Object.hasOwn(options, key)) return options[key] as T;
  const known = Object.keys(options);
  fail(`unknown ${what} ${repr(name)}${suggestion(key, known) || `; use one of: ${known.join(", ")}`}`);
}

/** The values of parameters that can only be given by name, in the order of `names`. */
export function onlyKeywords(callee: string, keywords: Keywords, names: readonly string[]): unknown[] {
  const signature = { names, required: 0, takesRest: false, takesKeywords: false };
  return bindArguments(callee, signature, [...keywords.values()], [...keywords.keys()]);
}

const MAX_GENERATED_ITEMS = 2 ** 22;

/** Asks leave for a result far larger than its input, which a slip could make fill the memory even outside a sandbox. */
export function reserveGenerated(count: number): void {
  active.meter?.reserveItems(count);
  spend(count);
  if (count > MAX_GENERATED_ITEMS) {
    throw new TemplateLimitError(`the result would hold more than the limit of ${MAX_GENERATED_ITEMS} items`);
  }
}

/** Ends a walk through a value that holds itself. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new TemplateLimitError(`the value is nested more than ${MAX_DEPTH} deep`);
}
