import { quote } from "../../../backends/compiler/writer.ts";
import type { Operation, OperationName, Value } from "../../../ir/nodes.ts";
import { typeOf } from "./build.ts";

/**
 * An engine inlines only so much into one function, and a template's functions are long. So where JavaScript's own
 * operator gives Python's answer for the commonest operands, that case is written out, and the operation is called
 * only if its `test` fails. A shortcut gets its operands as names or constants.
 */
type Shortcut = (operands: readonly [string, string]) => { readonly test: string; readonly result: string };

const COMPARISONS: Partial<Record<OperationName, string>> = {
  equals: "===",
  less: "<",
  lessOrEqual: "<=",
  greater: ">",
  greaterOrEqual: ">=",
};

const ARITHMETIC: Partial<Record<OperationName, string>> = { add: "+", subtract: "-" };

/** A longer list is searched by a loop. */
const MAX_ALTERNATIVES = 8;

function has(type: string, operand: string): string {
  return `typeof ${operand}=="${type}"`;
}

function isSmallInt(operand: string): string {
  return `${has("number", operand)}&&(${operand}|0)===${operand}`;
}

/** JavaScript's type of a constant, or of text. */
function knownType(value: Value): string | undefined {
  if (typeOf(value) === "string") return "string";
  return typeOf(value) === "count" || (value.kind === "literal" && typeof value.value === "number")
    ? "number"
    : undefined;
}

/** Tests each operand whose type is not known. */
function testsOf(args: readonly Value[], operands: readonly string[], test: (operand: string) => string): string {
  return operands
    .filter((_, index) => !knownType(args[index] as Value))
    .map(test)
    .join("&&");
}

export function shortcutFor({ name, args }: Operation): Shortcut | undefined {
  const [first, second] = args;
  if (!first) return undefined;
  if (name === "isTruthy") return ([value]) => ({ test: has("boolean", value), result: value });
  if (name === "toText") {
    if (typeOf(first) === "count") return ([value]) => ({ test: "", result: `""+${value}` });
    return ([value]) => ({ test: has("string", value), result: value });
  }
  if (!second) return undefined;
  return name === "isIn" ? membership(second) : binary(name, first, second);
}

function binary(name: OperationName, first: Value, second: Value): Shortcut | undefined {
  const args = [first, second];
  const [left, right] = args.map(knownType);
  if (left && right && left !== right) return undefined;
  const type = left ?? right;
  const comparison = COMPARISONS[name];
  if ((type === "string" && (name === "equals" || name === "add")) || (type === "number" && comparison)) {
    const operator = comparison ?? "+";
    return (operands) => ({
      test: testsOf(args, operands, (operand) => has(type, operand)),
      result: operands.join(operator),
    });
  }
  const operator = ARITHMETIC[name];
  if (!operator || type !== "number" || !args.every(isSmallOrUnknown)) return undefined;
  return (operands) => ({ test: testsOf(args, operands, isSmallInt), result: operands.join(operator) });
}

/** The sum of two such cannot leave the range in which doubles are exact. */
function isSmallOrUnknown(value: Value): boolean {
  if (value.kind === "literal") return value.value === (Number(value.value) | 0);
  return value.kind === "loopField" || !knownType(value);
}

/** `value in [...]`, where the list is constant, makes no list. */
function membership(container: Value): Shortcut | undefined {
  if (container.kind !== "list" || container.items.length > MAX_ALTERNATIVES) return undefined;
  const constants = container.items.map((item) => (item.kind === "literal" ? item.value : undefined));
  const type = typeof constants[0];
  const isPlain = (constant: unknown): boolean =>
    type === "string" ? typeof constant === type : Number.isFinite(constant);
  if (constants.length === 0 || !constants.every(isPlain)) return undefined;
  return ([value]) => ({
    test: has(type, value),
    result: constants.map((constant) => `${value}===${quote(constant as string | number)}`).join("||"),
  });
}
