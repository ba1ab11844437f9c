import { type WrittenDate, wallTime } from "../../../python/datetime.ts";
import { type Context, timeZoneOf } from "../runtime/context.ts";
import { coreMessages, fill } from "../runtime/gettext.ts";
import { aware } from "../runtime/text.ts";
import { inTimeZone } from "./zones.ts";

const MINUTE = 60_000;
export const DAY = 86_400_000;
const UNITS = ["year", "month", "week", "day", "hour", "minute"] as const;
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** What the clocks show at `date` where `model` is. A model without a zone is in the current one. */
export function clockLike(model: WrittenDate, date: Date, context: Context): Date {
  const zone = model.zone() ?? timeZoneOf(context);
  if (aware(date).zone() === undefined) return new Date(date);
  return typeof zone === "string" ? wallTime(inTimeZone(date, zone)).clock : new Date(date.getTime() + zone * MINUTE);
}

/** Whole calendar months first, and then the fixed units. */
function countsBetween(from: Date, to: Date): number[] {
  if (to.getTime() - from.getTime() < 1000) return [];
  const inMonth = (clock: Date): number =>
    clock.getTime() - new Date(clock).setUTCDate(1) + (((clock.getTime() % DAY) + DAY) % DAY);
  const apart = (to.getUTCFullYear() - from.getUTCFullYear()) * 12 + to.getUTCMonth() - from.getUTCMonth();
  const months = apart - Number(inMonth(from) > inMonth(to));
  const pivot = new Date(from);
  if (months > 0) {
    const month = from.getUTCMonth() + months;
    pivot.setUTCMonth(month, Math.min(from.getUTCDate(), MONTH_DAYS[month % 12] as number));
    pivot.setUTCMilliseconds(0);
  }
  const minutes = Math.floor((to.getTime() - pivot.getTime()) / MINUTE);
  const fixed = [minutes / 10_080, (minutes % 10_080) / 1440, (minutes % 1440) / 60, minutes % 60];
  return [months / 12, months % 12, ...fixed].map(Math.floor);
}

/** The time from one wall clock to another, in its two largest neighbouring units. */
export function durationText(from: Date, to: Date, context: Context, scope?: string): string {
  const counts = countsBetween(from, to);
  const phrase = (index: number): string => {
    const [unit, count] = [UNITS[index], counts[index] ?? 0];
    const message = coreMessages.ngettext(context, `%(num)d ${unit}`, `%(num)d ${unit}s`, count, scope);
    return (fill(message, () => `${count}`) ?? message).replaceAll(" ", "\xa0");
  };
  const first = counts.findIndex((count) => count > 0);
  if (first < 0) return phrase(UNITS.length - 1);
  return counts[first + 1] ? phrase(first) + coreMessages.gettext(context, ", ") + phrase(first + 1) : phrase(first);
}
