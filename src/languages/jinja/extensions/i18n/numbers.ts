import { fail } from "../../../../core/errors/errors.ts";
import { failType } from "../../../../core/values/kinds.ts";
import { dissected } from "../../../../core/values/texts.ts";
import { requireDefined } from "../../../../core/values/undefined.ts";
import { toText } from "../../../../python/text.ts";
import { formatter, partOf, unquoted } from "./intl.ts";

/** Numbers as Babel writes them: in one of a locale's styles, or by a pattern such as `#,##0.00`. */

type Options = Intl.NumberFormatOptions;
type Decimal = Intl.StringNumericLiteral;

/** `Intl` reads a decimal's text exactly, so a string or an object such as a database's decimal loses no digit. */
export function decimalOf(value: unknown): Decimal {
  requireDefined(value);
  const text = dissected(toText(value)).trim();
  const isNumber = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
  return isNumber ? (text as Decimal) : failType("a finite number", value);
}

function partsOf(number: Decimal, options: Options, locale?: string): Intl.NumberFormatPart[] {
  const all: Options = { roundingMode: "halfEven", useGrouping: "always", ...options };
  return formatter(Intl.NumberFormat, all, locale).formatToParts(number);
}

export function styledNumber(number: Decimal, options: Options): string {
  // `Intl` puts a space between letters and digits, as in `CHF 5`. Babel has one only where `$` has too.
  const isSpace = ({ type, value }: Intl.NumberFormatPart): boolean => type === "literal" && value === "\xa0";
  const isTight =
    options.currency &&
    !options.currencyDisplay &&
    !partsOf(number, { ...options, currency: "USD", currencyDisplay: "narrowSymbol" }).some(isSpace);
  return partsOf(number, options)
    .map((part) => (isTight && isSpace(part) ? "" : part.type === "minusSign" ? "-" : part.value))
    .join("");
}

const AFFIX = "((?:'[^']*'|[^'#@*;,.‰\\d])*)";
const NUMBER = "([#,]*[0,]*)(?:\\.(0*)(#*))?(?:E(\\+?)(0+))?";
const PATTERN = /* @__PURE__ */ new RegExp(`^${AFFIX}(?=[#0])${NUMBER}${AFFIX}(?:;${AFFIX}[#0][#0,.]*${AFFIX})?$`);
const MAX_PATTERN_LENGTH = 100;
/** The most that every `Intl` takes. */
const MAX_DIGITS = 20;

/** `currency` fills in the `¤`. Where its `digits` are given, they replace those of the pattern. */
export function patternedNumber(number: Decimal, pattern: string, currency?: string, digits?: Options): string {
  const refuse = (): never => fail(`the number pattern '${pattern}' is not supported`);
  const [, prefix = "", whole = "", needed = "", optional = "", plus, exponent, suffix = "", ...negative] =
    (pattern.length <= MAX_PATTERN_LENGTH && PATTERN.exec(pattern)) || refuse();
  const zeros = whole.replace(/[#,]/g, "").length;
  if (Math.max(zeros, (needed + optional).length) > MAX_DIGITS || (exponent && whole.length > 1)) refuse();
  const parts = partsOf(
    number,
    {
      style: (prefix + suffix).includes("%") ? "percent" : "decimal",
      notation: exponent ? "scientific" : "standard",
      useGrouping: false,
      minimumIntegerDigits: zeros || 1,
      minimumFractionDigits: digits?.minimumFractionDigits ?? needed.length,
      maximumFractionDigits:
        digits?.maximumFractionDigits ?? ((needed + optional).length || (exponent ? MAX_DIGITS : 0)),
    },
    "en",
  );
  const symbols = [...partsOf("1000.5", {}), ...partsOf("-0.1", { notation: "scientific" })];
  const symbol = (type: string): string => partOf(parts, type) && partOf(symbols, type);
  const [last, others = last] = whole.split(",").slice(1).reverse();
  if (last === "" || others === "") refuse();
  const gaps = last && new RegExp(`\\B(?=(?:\\d{${others?.length}})*\\d{${last.length}}$)`, "g");
  const integer = partOf(parts, "integer");
  let text = gaps ? integer.replace(gaps, partOf(symbols, "group")) : integer;
  text += symbol("decimal") + partOf(parts, "fraction");
  if (exponent) {
    const sign = symbol("exponentMinusSign") || plus;
    text += symbol("exponentSeparator") + sign + partOf(parts, "exponentInteger").padStart(exponent.length, "0");
  }
  const [before = `-${prefix}`, after = suffix] = partOf(parts, "minusSign") ? negative : [prefix];
  const sign = (signs: string): string => {
    const currencyDisplay = (["symbol", "code", "name"] as const)[signs.length - 1];
    if (!currency || !currencyDisplay) refuse();
    return partOf(partsOf(number, { style: "currency", currency, currencyDisplay }), "currency");
  };
  return unquoted(before).replace(/¤+/g, sign) + text + unquoted(after).replace(/¤+/g, sign);
}
