import { failType } from "./kinds.ts";
import { isStr } from "./markup.ts";
import { isIntegral, isNumeric, type Numeric } from "./numbers.ts";
import { requireDefined } from "./undefined.ts";

/** Checks on the arguments of built-ins, as strict as Python's. */

/** An int or a bool, as a count or an index. */
export function intArgument(value: unknown): number {
  return isIntegral(value) ? Number(value) : failType("an integer", value);
}

export function textArgument(value: unknown): string {
  return isStr(value) ? value.toString() : failType("a string", value);
}

export function numberArgument(value: unknown): Numeric {
  if (isNumeric(value)) return value;
  requireDefined(value);
  failType("a number", value);
}
