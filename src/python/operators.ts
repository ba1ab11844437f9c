import { fail } from "../core/errors/errors.ts";
import { isDate, isSet } from "../core/errors/realms.ts";
import { concatenated, generated } from "../core/values/collections.ts";
import { isSetLike } from "../core/values/dict.ts";
import { EngineObject } from "../core/values/engine-object.ts";
import { itemsOf } from "../core/values/iteration.ts";
import { failType, typeName } from "../core/values/kinds.ts";
import { isStr, likeStr, Markup, type Str } from "../core/values/markup.ts";
import { isIntegral, isNumeric } from "../core/values/numbers.ts";
import { joinText, repeatText } from "../core/values/texts.ts";
import { likeSequence, Tuple } from "../core/values/tuple.ts";
import { requireDefined } from "../core/values/undefined.ts";
import {
  ADD,
  calculate,
  divideNumbers,
  FLOOR_DIVIDE,
  MODULO,
  MULTIPLY,
  negateNumber,
  raiseNumber,
  SUBTRACT,
} from "./arithmetic.ts";
import { toHtml } from "./escape.ts";
import { percentFormat } from "./formatting/percent.ts";
import { without } from "./sets.ts";
import { toText } from "./text.ts";
import { dateDifference } from "./timedelta.ts";

// Each operator tries its commonest operands first and leaves the rest to another function, to be small enough to inline.

function isSmall(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** The last resort of each operator: an engine object may know what to do. */
function overloaded(symbol: string, a: unknown, b: unknown): unknown {
  const result =
    (a instanceof EngineObject ? a.operate?.(symbol, b, false) : undefined) ??
    (b instanceof EngineObject ? b.operate?.(symbol, a, true) : undefined);
  if (result !== undefined) return result;
  requireDefined(a, b);
  fail(`'${symbol}' does not work on '${typeName(a)}' and '${typeName(b)}'`);
}

export function add(a: unknown, b: unknown): unknown {
  if (typeof a === "string" && typeof b === "string") return a + b;
  return isSmall(a) && isSmall(b) ? a + b : addOther(a, b);
}

function addOther(a: unknown, b: unknown): unknown {
  if (isNumeric(a) && isNumeric(b)) return calculate(ADD, a, b);
  if (isStr(a) && isStr(b)) return new Markup(toHtml(a) + toHtml(b));
  if (!Array.isArray(a) || !Array.isArray(b) || a instanceof Tuple !== b instanceof Tuple) return overloaded("+", a, b);
  return likeSequence(a, concatenated(a, b));
}

export function subtract(a: unknown, b: unknown): unknown {
  return isSmall(a) && isSmall(b) ? a - b : subtractOther(a, b);
}

function subtractOther(a: unknown, b: unknown): unknown {
  if (isNumeric(a) && isNumeric(b)) return calculate(SUBTRACT, a, b);
  if (isDate(a) && isDate(b)) return dateDifference(a, b);
  // A dict's view takes any iterable on its other side, and a set only a set.
  const takesAny = (value: unknown): boolean => isSetLike(value) && !isSet(value);
  if (!(takesAny(a) || takesAny(b) || (isSetLike(a) && isSetLike(b)))) return overloaded("-", a, b);
  return new Set(without(itemsOf(a), itemsOf(b)));
}

export function multiply(a: unknown, b: unknown): unknown {
  return isSmall(a) && isSmall(b) && isSmall(a * b) ? a * b : multiplyOther(a, b);
}

function multiplyOther(a: unknown, b: unknown): unknown {
  if (isNumeric(a) && isNumeric(b)) return calculate(MULTIPLY, a, b);
  const [repeated, count] = isIntegral(a) ? [b, a] : [a, b];
  if (!isIntegral(count) || !(isStr(repeated) || Array.isArray(repeated))) return overloaded("*", a, b);
  const times = repeated.length === 0 ? 0 : Math.max(0, Number(count));
  if (isStr(repeated))
    return likeStr(repeated, repeatText(repeated.toString(), Math.min(times, Number.MAX_SAFE_INTEGER)));
  return likeSequence(
    repeated,
    generated(repeated.length * times, (index) => repeated[index % repeated.length]),
  );
}

export function divide(a: unknown, b: unknown): unknown {
  return isNumeric(a) && isNumeric(b) ? divideNumbers(a, b) : overloaded("/", a, b);
}

export function floorDivide(a: unknown, b: unknown): unknown {
  if (isSmall(a) && isSmall(b) && b > 0) return Math.floor(a / b);
  return isNumeric(a) && isNumeric(b) ? calculate(FLOOR_DIVIDE, a, b) : overloaded("//", a, b);
}

export function modulo(a: unknown, b: unknown): unknown {
  return isSmall(a) && isSmall(b) && a >= 0 && b > 0 ? a % b : moduloOther(a, b);
}

function moduloOther(a: unknown, b: unknown): unknown {
  if (isStr(a)) return percentFormat(a, b);
  return isNumeric(a) && isNumeric(b) ? calculate(MODULO, a, b) : overloaded("%", a, b);
}

export function power(a: unknown, b: unknown): unknown {
  return isNumeric(a) && isNumeric(b) ? raiseNumber(a, b) : overloaded("**", a, b);
}

export function negate(value: unknown): unknown {
  if (isNumeric(value)) return negateNumber(value);
  if (value instanceof EngineObject && value.unary) return value.unary("-");
  requireDefined(value);
  failType("a number after '-'", value);
}

export function positive(value: unknown): unknown {
  if (isNumeric(value)) return typeof value === "boolean" ? Number(value) : value;
  if (value instanceof EngineObject && value.unary) return value.unary("+");
  requireDefined(value);
  failType("a number after '+'", value);
}

/** `~` under autoescaping: one safe part makes the whole safe, and the others are escaped. */
export function concatMarkup(parts: readonly unknown[]): Str {
  const isSafe = parts.some((part) => part instanceof Markup);
  return isSafe ? new Markup(joinText(parts, "", toHtml)) : joinText(parts, "", toText);
}
