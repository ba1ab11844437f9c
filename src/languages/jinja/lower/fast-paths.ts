import type { Expression, Inliner, Literal } from "../../../core/ir/nodes.ts";
import { member, quote } from "../../../core/ir/operations.ts";
import { isCounter, typeOf } from "../../../core/ir/types.ts";
import { needsCheckedRead } from "../../../core/values/visibility.ts";

/**
 * An engine inlines only so much into one function, and a template's functions are long. So where JavaScript gives
 * Python's answer for the commonest operands, that case is written out.
 */
type Chooser = (args: readonly Expression[]) => Inliner | undefined;

/** A longer list is searched by a loop. */
const MAX_ALTERNATIVES = 8;

function has(type: string, operand: string | undefined): string {
  return `typeof ${operand}=="${type}"`;
}

function isSmallInt(operand: string): string {
  return `${has("number", operand)}&&(${operand}|0)===${operand}`;
}

/** JavaScript's type of a constant, of a count or of text. */
function knownType(value: Expression): string | undefined {
  if (typeOf(value) === "string") return "string";
  const isNumber = typeOf(value) === "count" || (value.kind === "literal" && typeof value.value === "number");
  return isNumber ? "number" : undefined;
}

/** The operator, where one operand is known to be of this type and the other passes `test`. */
function onOperands(type: string, operator: string, test = (operand: string): string => has(type, operand)): Chooser {
  return (args) => {
    const types = args.map(knownType);
    if (!types.includes(type) || types.some((known) => known && known !== type)) return undefined;
    return (operands) => ({
      test: operands
        .filter((_, index) => !types[index])
        .map((operand) => test(operand))
        .join("&&"),
      result: operands.join(operator),
    });
  };
}

export const text: Chooser = ([arg]) =>
  typeOf(arg as Expression) === "count" ? ([value]) => ({ test: "", result: `""+${value}` }) : undefined;

export function comparison(operator: string): Chooser {
  return onOperands("number", operator);
}

export const equality: Chooser = (args) => onOperands("string", "===")(args) ?? comparison("===")(args);

/** The sum or difference of two small ints cannot leave the range in which doubles are exact. */
export function arithmetic(operator: string): Chooser {
  const onSmallInts = onOperands("number", operator, isSmallInt);
  return (args) => (args.every((arg) => isCounter(arg) || !knownType(arg)) ? onSmallInts(args) : undefined);
}

export const sum: Chooser = (args) => onOperands("string", "+")(args) ?? arithmetic("+")(args);

/** `value in [...]`, where the list is constant, makes no list. */
export const membership: Chooser = ([, container]) => {
  if (container?.kind !== "list" || container.items.length > MAX_ALTERNATIVES) return undefined;
  const constants = container.items.map((item) => (item.kind === "literal" ? item.value : undefined));
  const type = typeof constants[0];
  const isPlain = (constant: unknown): boolean =>
    type === "string" ? typeof constant === type : Number.isFinite(constant);
  if (constants.length === 0 || !constants.every(isPlain)) return undefined;
  return ([value]) => ({
    test: has(type, value),
    result: constants.map((constant) => `${value}===${quote(constant as string | number)}`).join("||"),
  });
};

/**
 * Each read is a property access of its own, which the engine specialises for the shapes that it meets there. What it
 * finds counts only if it is plain data of the application's; anything else takes the checked path.
 */
function propertyRead(isQuiet: boolean, isGuarded: boolean): Chooser {
  return ([, key]) => {
    if (key?.kind !== "literal" || typeof key.value !== "string" || needsCheckedRead(key.value)) return undefined;
    const name = key.value;
    return ([owner], found) => {
      const read = `(${found}=${owner}${member(name)})`;
      const isPlain = isGuarded
        ? `${owner}!==null&&Object.getPrototypeOf(${owner})===Object.prototype`
        : `${owner}?.constructor===Object`;
      const isData = `typeof ${found}!="function"`;
      // What a plain object lacks is missing, and a quiet read need not ask why.
      const isFound = isQuiet ? `(${read}===undefined?${isPlain}:${isData})` : `${read}!==undefined&&${isData}`;
      // In a sandbox a dict's keys are data, but an instance's fields have to pass the guard unless it waives that.
      const waiver = name.startsWith("_") ? "" : "||link.runtime.guard.waivesFields()";
      const isOpen = isGuarded ? `(${isPlain}${waiver})&&` : "";
      // The mark comes first, since merely reading a getter of `loop` may fetch an item.
      return {
        test: `${has("object", owner)}&&${isOpen}!${owner}?.$engine&&${isFound}`,
        result: found,
        mayThrow: true,
      };
    };
  };
}

export const read = /* @__PURE__ */ propertyRead(false, false);
export const quietRead = /* @__PURE__ */ propertyRead(true, false);
export const guardedRead = /* @__PURE__ */ propertyRead(false, true);
export const guardedQuietRead = /* @__PURE__ */ propertyRead(true, true);

/** A read from a name that the template uses as a namespace. */
export const namespaceRead: Chooser = ([, key]) => {
  const field = member((key as Literal).value as string);
  return ([owner], found) => ({
    test: `isNamespace(${owner})&&(${found}=${owner}.fields${field})!==undefined`,
    result: found,
    uses: "isNamespace",
  });
};

/** An object has to be noted by the render, and takes the operation. */
export const namespaceWrite: Chooser =
  () =>
  ([owner, name, value]) => ({
    test: `isNamespace(${owner})&&typeof ${value}!="object"`,
    result: `${owner}.fields[${name}]=${value}`,
    uses: "isNamespace",
  });

/** The product of two small ints is exact if it is small too. */
export const product: Chooser =
  () =>
  ([left = "", right = ""], result) => ({
    test: `${isSmallInt(left)}&&${isSmallInt(right)}&&((${result}=${left}*${right})|0)===${result}`,
    result,
  });

/** The two languages agree where neither operand is negative. */
export const remainder: Chooser = ([, divisor]) => {
  if (divisor?.kind !== "literal" || !isCounter(divisor) || Number(divisor.value) <= 0) return undefined;
  return ([left = "", right]) => ({ test: `${isSmallInt(left)}&&${left}>=0`, result: `${left}%${right}` });
};
