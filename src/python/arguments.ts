import { failType } from "../core/values/kinds.ts";
import { isStr } from "../core/values/markup.ts";
import { isIntegral, isNumeric, type Numeric } from "../core/values/numbers.ts";
import { scanned } from "../core/values/texts.ts";
import { requireDefined } from "../core/values/undefined.ts";

/** Checks on the arguments of built-ins, as strict as Python's. */

/** An int or a bool, as a count or an index. */
export function intArgument(value: unknown): number {
  return isIntegral(value) ? Number(value) : refuse("an integer", value);
}

export function textArgument(value: unknown): string {
  return isStr(value) ? scanned(value.toString()) : refuse("a string", value);
}

export function numberArgument(value: unknown): Numeric {
  return isNumeric(value) ? value : refuse("a number", value);
}

function refuse(expected: string, value: unknown): never {
  requireDefined(value);
  failType(expected, value);
}
