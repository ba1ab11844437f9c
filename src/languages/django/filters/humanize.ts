import { fail } from "../../../core/errors/errors.ts";
import { isDate } from "../../../core/errors/realms.ts";
import { isStr, Markup } from "../../../core/values/markup.ts";
import { isDateOnly, WrittenDate, wallTime } from "../../../python/datetime.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { isTruthy } from "../../../python/truth.ts";
import { formatDate, ordinalSuffix } from "../formats/dates.ts";
import { clockLike, DAY, durationText } from "../formats/durations.ts";
import { ENGLISH_FORMATS } from "../formats/locale.ts";
import { decimalText, formatNumber, grouped, isHuge, parseDecimal, toFloat, toInt } from "../formats/numbers.ts";
import { localTime } from "../formats/zones.ts";
import type { Context } from "../runtime/context.ts";
import { fill, humanizeMessages } from "../runtime/gettext.ts";
import { aware, str } from "../runtime/text.ts";
import type { Filter } from "./filter.ts";
import { safeFilter } from "./filter.ts";
import { formatFloat } from "./numbers.ts";

/** The messages are spelt as in Django's catalogues, so that those can translate them. */

const DIGIT_NAMES = "one two three four five six seven eight nine".split(" ");
const LARGE_NAMES = "m b tr quadr quint sext sept oct non dec".split(" ");

export const filter_apnumber: Filter = /* @__PURE__ */ safeFilter({
  library: "humanize",
  type: "(number: Amount) => string",
  help: "The numbers from 1 to 9 as words",
  run: (value, _, context) => {
    const number = toInt(value);
    const name = DIGIT_NAMES[Number(number) - 1];
    return name ? humanizeMessages.gettext(context, name) : (number ?? value);
  },
});

export const filter_ordinal: Filter = /* @__PURE__ */ safeFilter({
  library: "humanize",
  type: "(number: Amount) => string",
  help: "An int as `1st`, `2nd` or `3rd`",
  run: (value, _, context) => {
    const number = toInt(value);
    if (number === undefined || number < 0) return number === undefined ? value : str(number);
    const tail = Number(BigInt(number) % 100n);
    const scope = tail >= 11 && tail <= 13 ? "11, 12, 13" : tail % 10;
    return new Markup(
      humanizeMessages.gettext(context, `{}${ordinalSuffix(tail)}`, `ordinal ${scope}`).replace("{}", str(number)),
    );
  },
});

export const filter_intcomma: Filter = /* @__PURE__ */ safeFilter({
  library: "humanize",
  type: "(number: Amount, localize?: unknown) => string",
  help: "A number with its digits in groups",
  params: ["localize?"],
  run: (value, isLocal = true, context) => {
    const text = str(typeof value === "boolean" && isTruthy(isLocal) ? Number(value) : value);
    const decimal = isTruthy(isLocal) ? parseDecimal(text) : undefined;
    if (decimal) return formatNumber(isHuge(decimal) ? text : decimalText(decimal), context, true);
    if (isTruthy(isLocal) && isStr(value) && toFloat(value) !== undefined) fail(`'intcomma' cannot group '${text}'`);
    return text.replace(/(?<=^-?)\p{Nd}+/u, (digits) => grouped(digits, ENGLISH_FORMATS));
  },
});

export const filter_intword: Filter = {
  library: "humanize",
  type: "(number: Amount) => string",
  help: "A number from a million up as `1.2 million`",
  run: (value, _, context) => {
    const number = toInt(value);
    if (number === undefined) return value;
    const digits = str(number).replace("-", "").length;
    const rank = Math.floor((digits - 1) / 3);
    const prefix = LARGE_NAMES[rank - 2];
    if (!prefix && (digits < 7 || digits > 103)) return number;
    const scaled = Number(`${str(number)}e-${prefix ? 3 * rank : 100}`);
    const message = `%(value)s ${prefix ? `${prefix}illion` : "googol"}`;
    const count = Math.abs(scaled) < 1 ? 1 : Math.ceil(Math.abs(scaled));
    return fill(humanizeMessages.ngettext(context, message, message, count), () =>
      str(formatFloat(scaled, 1, context)),
    );
  },
};

export const filter_naturalday: Filter = {
  library: "humanize",
  type: "(date: Moment, format?: Text) => string",
  help: "`today`, `tomorrow` or `yesterday`, or else the date in this format",
  params: ["format?"],
  run: (given, format = null, context) => {
    const value = fromTemporal(given);
    if (!isDate(value)) return value;
    const local = localTime(value, context);
    const dayOf = (clock: Date): number => Math.floor(clock.getTime() / DAY);
    const day = dayOf(wallTime(local).clock);
    const name = ["yesterday", "today", "tomorrow"][
      day - dayOf(clockLike(local, context.session.settings.now(), context)) + 1
    ];
    if (name) return humanizeMessages.gettext(context, name);
    return formatDate(new WrittenDate(day * DAY, false), isTruthy(format) ? str(format) : "DATE_FORMAT", context);
  },
};

function withinDay(seconds: number, direction: string, context: Context): string {
  if (seconds === 0) return humanizeMessages.gettext(context, "now");
  const [unit, size] = seconds < 60 ? ["second", 1] : seconds < 3600 ? ["minute", 60] : ["hour", 3600];
  const count = Math.floor(seconds / size);
  const [one, many] = [`${unit === "hour" ? "an" : "a"} ${unit} ${direction}`, `%(count)s\xa0${unit}s ${direction}`];
  return fill(humanizeMessages.ngettext(context, one, many, count), () => `${count}`) ?? "";
}

export const filter_naturaltime: Filter = {
  library: "humanize",
  type: "(date: Moment) => string",
  help: "The distance from now, as in `3 minutes ago`",
  run: (given, _, context) => {
    const value = fromTemporal(given);
    if (!isDate(value) || isDateOnly(value)) return value;
    const [then, now] = [
      wallTime(aware(value)).clock,
      clockLike(aware(value), context.session.settings.now(), context),
    ];
    const isPast = then < now;
    const direction = isPast ? "ago" : "from now";
    const distance = Math.abs(now.getTime() - then.getTime());
    if (distance < DAY) return withinDay(Math.floor(distance / 1000), direction, context);
    const delta = isPast
      ? durationText(then, now, context, "naturaltime-past")
      : durationText(now, then, context, "naturaltime-future");
    return fill(humanizeMessages.gettext(context, `%(delta)s ${direction}`), () => delta);
  },
};
