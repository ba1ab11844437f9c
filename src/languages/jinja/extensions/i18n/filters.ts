import { fail } from "../../../../core/errors/errors.ts";
import { isDate } from "../../../../core/errors/realms.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { failType } from "../../../../core/values/kinds.ts";
import { requireDefined } from "../../../../core/values/undefined.ts";
import { numberArgument, textArgument } from "../../../../python/arguments.ts";
import { isDateOnly } from "../../../../python/datetime.ts";
import { fromTemporal } from "../../../../python/plain-dates.ts";
import { Timedelta } from "../../../../python/timedelta.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { dateText, type Shown } from "./dates.ts";
import { formatter } from "./intl.ts";
import { decimalOf, patternedNumber, styledNumber } from "./numbers.ts";

/** Flask-Babel's filters. They are not in `library/index.ts`, all of which a bundle with `allBuiltins` holds. */

function dateFilter(shown: Shown): Builtin["run"] {
  return (value, format, rebase = true) => dateText(value, shown, textArgument(format ?? "medium"), isTruthy(rebase));
}

function numberFilter(options: Intl.NumberFormatOptions): Builtin["run"] {
  return (value, format = null) =>
    isTruthy(format)
      ? patternedNumber(decimalOf(value), textArgument(format))
      : styledNumber(decimalOf(value), options);
}

export const filter_dateformat: Builtin = {
  library: "i18n",
  params: ["format?", "rebase?"],
  usage: 'format="medium", rebase=true',
  type: "(date: Date | null, format?: string | null, rebase?: boolean) => string",
  help: "A date in the locale's `short`, `medium`, `long` or `full` style, or by a pattern such as `d MMM y`",
  run: /* @__PURE__ */ dateFilter("date"),
};

export const filter_timeformat: Builtin = {
  library: "i18n",
  params: ["format?", "rebase?"],
  usage: 'format="medium", rebase=true',
  type: "(time: Date | number | null, format?: string | null, rebase?: boolean) => string",
  help: "A time of day in one of the locale's styles, or by a pattern such as `HH:mm`",
  run: /* @__PURE__ */ dateFilter("time"),
};

export const filter_datetimeformat: Builtin = {
  library: "i18n",
  params: ["format?", "rebase?"],
  usage: 'format="medium", rebase=true',
  type: "(date: Date | number | null, format?: string | null, rebase?: boolean) => string",
  help: "A date with its time, in one of the locale's styles or by a pattern",
  run: /* @__PURE__ */ dateFilter("datetime"),
};

const SECONDS = { year: 31_536_000, month: 2_592_000, week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 };

function secondsOf(value: unknown): number {
  requireDefined(value);
  if (isDate(value) && !isDateOnly(value)) return Math.floor((Date.now() - value.getTime()) / 1000);
  if (value instanceof Timedelta) return value.days * SECONDS.day + value.seconds;
  return isDate(value) ? failType("a datetime", value) : Number(decimalOf(value));
}

export const filter_timedeltaformat: Builtin = {
  library: "i18n",
  params: ["granularity?", "add_direction?", "threshold?"],
  usage: 'granularity="second", add_direction=false, threshold=0.85',
  type: "(length: Date | number | { total_seconds(): number } | { days: number }, granularity?: string, add_direction?: boolean, threshold?: number) => string",
  help: "A `timedelta`, a number of seconds or the time since a date, in its largest unit: `3 hours`",
  run(value, granularity = "second", addDirection = false, threshold = 0.85) {
    const seconds = secondsOf(fromTemporal(value));
    const [finest, least] = [textArgument(granularity), Number(numberArgument(threshold))];
    if (!Object.hasOwn(SECONDS, finest)) fail(`the granularity must be one of ${Object.keys(SECONDS).join(", ")}`);
    const [unit, size] = Object.entries(SECONDS).find(
      ([name, length]) => name === finest || Math.abs(seconds) / length >= least,
    ) as [Intl.RelativeTimeFormatUnit, number];
    const exact = Math.max(Math.abs(seconds) / size, seconds && unit === finest ? 1 : 0);
    const count = Math.round(exact) - Number(exact % 2 === 0.5);
    return isTruthy(addDirection)
      ? formatter(Intl.RelativeTimeFormat, {}).format(seconds < 0 ? -count : count, unit)
      : styledNumber(`${count}`, { style: "unit", unit, unitDisplay: "long", useGrouping: false });
  },
};

export const filter_numberformat: Builtin = {
  library: "i18n",
  type: "(number: number | bigint | string) => string",
  help: "A number with the locale's separators, and up to three decimals",
  run: /* @__PURE__ */ numberFilter({}),
};

export const filter_decimalformat: Builtin = {
  library: "i18n",
  params: ["format?"],
  usage: "format=none",
  type: "(number: number | bigint | string, format?: string | null) => string",
  help: "As `numberformat`, or by a pattern such as `#,##0.00`",
  run: /* @__PURE__ */ numberFilter({}),
};

export const filter_percentformat: Builtin = {
  library: "i18n",
  params: ["format?"],
  usage: "format=none",
  type: "(number: number | bigint | string, format?: string | null) => string",
  help: "A share as a percentage: `0.25` is `25%`",
  run: /* @__PURE__ */ numberFilter({ style: "percent" }),
};

export const filter_scientificformat: Builtin = {
  library: "i18n",
  params: ["format?"],
  usage: "format=none",
  type: "(number: number | bigint | string, format?: string | null) => string",
  help: "A number with an exponent: `1.2345E3`",
  run: /* @__PURE__ */ numberFilter({ notation: "scientific", maximumFractionDigits: 20 }),
};

const CURRENCY_TYPES: Readonly<Record<string, Intl.NumberFormatOptions>> = {
  standard: {},
  accounting: { currencySign: "accounting" },
  name: { currencyDisplay: "name" },
};

export const filter_currencyformat: Builtin = {
  library: "i18n",
  params: ["currency", "format?", "currency_digits?", "format_type?"],
  usage: 'currency, format=none, currency_digits=true, format_type="standard"',
  type: '(amount: number | bigint | string, currency: string, format?: string | null, currency_digits?: boolean, format_type?: "standard" | "accounting" | "name") => string',
  help: "An amount of a currency such as `EUR`. The type may also be `accounting` or `name`",
  run(value, code, format = null, currencyDigits = true, formatType = "standard") {
    const [amount, currency, type] = [decimalOf(value), textArgument(code), textArgument(formatType)];
    if (!/^[A-Z]{3}$/i.test(currency))
      fail(`a currency is a code of three letters, such as EUR, and not '${currency}'`);
    if (!Object.hasOwn(CURRENCY_TYPES, type)) fail(`the format type '${type}' is not supported`);
    const options: Intl.NumberFormatOptions = { style: "currency", currency, ...CURRENCY_TYPES[type] };
    const digits = isTruthy(currencyDigits) ? formatter(Intl.NumberFormat, options).resolvedOptions() : undefined;
    if (!isTruthy(format)) {
      return styledNumber(
        amount,
        digits ? options : { ...options, minimumFractionDigits: 2, maximumFractionDigits: 2 },
      );
    }
    if (type === "name") fail("a pattern with the format type 'name' is not supported: write ¤¤¤ in the pattern");
    return patternedNumber(amount, textArgument(format), currency, digits);
  },
};
