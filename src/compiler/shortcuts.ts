import { typeOf } from "../analysis/build.ts";
import type { Operation } from "../analysis/ir.ts";

/**
 * An engine inlines only so much into one function, and a template's functions are long. So for the commonest
 * operations the first test of the general function is written out, and the function is called only if that fails.
 *
 * A shortcut gets the code that evaluates the first operand, a name for its value after that, the general call, and
 * the further operands, which are constants.
 */
type Shortcut = (first: string, value: string, general: string, constants: readonly string[]) => string;

const textIsItself: Shortcut = (first, value, general) => `typeof(${first})=="string"?${value}:${general}`;

const boolIsItself: Shortcut = (first, value, general) => `typeof(${first})=="boolean"?${value}:${general}`;

const countPrintsPlainly: Shortcut = (first) => `""+(${first})`;

function sameType(type: string, operator: string): Shortcut {
  return (first, value, general, [other]) => `typeof(${first})=="${type}"?${value}${operator}${other}:${general}`;
}

const ORDER: Partial<Record<Operation["name"], string>> = {
  less: "<",
  lessOrEqual: "<=",
  greater: ">",
  greaterOrEqual: ">=",
};

export function shortcutFor({ name, args: [first, second] }: Operation): Shortcut | undefined {
  if (!first) return undefined;
  if (name === "toText") return typeOf(first) === "count" ? countPrintsPlainly : textIsItself;
  if (name === "isTruthy") return boolIsItself;
  const constantType = second?.kind === "literal" ? typeof second.value : undefined;
  if (name === "equals" && (constantType === "string" || constantType === "number"))
    return sameType(constantType, "===");
  const operator = ORDER[name];
  return operator && constantType === "number" ? sameType("number", operator) : undefined;
}
