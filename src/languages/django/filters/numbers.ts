import { fail } from "../../../core/errors/errors.ts";
import { failType } from "../../../core/values/kinds.ts";
import { isStr, Markup } from "../../../core/values/markup.ts";
import { float } from "../../../core/values/numbers.ts";
import { fixedText } from "../../../python/formatting/decimal.ts";
import { add as addPython, modulo } from "../../../python/operators.ts";
import { decimalText, formatNumber, isHuge, parseDecimal, roundHalfUp, toFloat, toInt } from "../formats/numbers.ts";
import type { Context } from "../runtime/context.ts";
import { coreMessages, fill } from "../runtime/gettext.ts";
import { str } from "../runtime/text.ts";
import type { Filter } from "./filter.ts";
import { checkSize, orElse, safeFilter } from "./filter.ts";

/** As integers if both can be, and else as they are. Two safe texts make a safe one. */
export const filter_add: Filter = {
  type: "(value: Text | List, other: Text | List) => Any",
  help: "The sum of two ints, or else the two values joined",
  params: ["other"],
  run: (value, addend) => {
    const [left, right] = [toInt(value), toInt(addend)];
    if (left !== undefined && right !== undefined) return addPython(left, right);
    if (!isStr(value) || !isStr(addend)) return orElse("", () => addPython(value, addend));
    const text = value.toString() + addend.toString();
    return value instanceof Markup && addend instanceof Markup ? new Markup(text) : text;
  },
};

export const filter_divisibleby: Filter = {
  type: "(value: Amount, number: Amount) => boolean",
  help: "Whether the value is a multiple of `number`",
  params: ["number"],
  run: (value, divisor) => {
    const [left, right] = [value, divisor].map((operand) => toInt(operand) ?? failType("a whole number", operand));
    return Number(modulo(left, right)) === 0;
  },
};

export const filter_get_digit: Filter = {
  type: "(number: Amount, position: Amount) => number",
  help: "One digit of an int, counted from the right and from 1",
  params: ["position"],
  run: (value, argument) => {
    const wrong = [argument, value].find((operand) => toInt(operand) === undefined);
    if (wrong !== undefined && !isStr(wrong)) failType("a whole number", wrong);
    const [number, place] = [toInt(value), toInt(argument)];
    if (number === undefined || place === undefined) return value;
    const digit = place < 1 ? undefined : (str(number).at(-Number(place)) ?? "0");
    return digit === undefined ? number : digit === "-" ? fail("that place holds the number's sign") : Number(digit);
  },
};

/** Rounds the shortest decimal text. A negative `argument` drops the places of a whole number. */
export function formatFloat(value: unknown, argument: unknown, context: Context): unknown {
  const text = str(value);
  const number = toFloat(value);
  const decimal = parseDecimal(text) ?? (number === undefined ? undefined : parseDecimal(str(float(number))));
  if (!decimal) return number === undefined ? "" : text;
  const flags = isStr(argument) ? (/(gu|ug|g|u)$/.exec(argument.toString())?.[0] ?? "") : "";
  const places = toInt(flags ? str(argument).slice(0, -flags.length) || -1 : argument);
  if (places === undefined || isHuge(decimal)) return text;
  const isWhole = decimal.exponent >= 0 || !/[1-9]/.test(decimal.digits.slice(decimal.exponent));
  const rounded = decimalText(roundHalfUp(decimal, isWhole && places < 0 ? 0 : checkSize(Math.abs(Number(places)))));
  return new Markup(flags.includes("u") ? rounded : formatNumber(rounded, context, flags === "g" || undefined));
}

export const filter_floatformat: Filter = /* @__PURE__ */ safeFilter({
  type: "(number: Amount, places?: Amount) => string",
  help: "Rounded to `places`. A negative one drops a zero fraction; a `g` after it groups digits, and a `u` ignores the locale",
  params: ["places?"],
  run: (value, places = -1, context) => formatFloat(value, places, context),
});

const SIZE_UNITS = ["KB", "MB", "GB", "TB", "PB"];

export const filter_filesizeformat: Filter = /* @__PURE__ */ safeFilter({
  type: "(number: Amount) => string",
  help: "A number of bytes as `1.4 MB`",
  run: (value, _, context) => {
    const bytes = Number(toInt(value) ?? 0);
    const size = Math.abs(bytes);
    const power = SIZE_UNITS.findLastIndex((_unit, index) => size >= 1024 ** (index + 1));
    const text =
      power < 0
        ? (fill(coreMessages.ngettext(context, "%(size)d byte", "%(size)d bytes", size), () => `${size}`) ?? "")
        : coreMessages
            .gettext(context, `%s ${SIZE_UNITS[power]}`)
            .replace("%s", formatNumber(fixedText(size / 1024 ** (power + 1), 1), context));
    return (bytes < 0 ? "-" : "") + text.replaceAll(" ", "\xa0");
  },
});
