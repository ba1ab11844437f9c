import { isDate } from "../../../core/errors/realms.ts";
import { isNumeric } from "../../../core/values/numbers.ts";
import { isDateOnly } from "../../../python/datetime.ts";
import { fromTemporal } from "../../../python/plain-dates.ts";
import { toText } from "../../../python/text.ts";
import { TimeOfDay } from "../../../python/time-of-day.ts";
import type { Context } from "../runtime/context.ts";
import { formatDate, formatTime } from "./dates.ts";
import { formatNumber, positional } from "./numbers.ts";

/** A number or date as the current language writes it, or with `isLocal` off as no language does. Other values pass. */
export function localize(given: unknown, context: Context, isLocal: boolean): unknown {
  const value = fromTemporal(given);
  if (isDate(value)) return formatDate(value, isDateOnly(value) ? "DATE_FORMAT" : "DATETIME_FORMAT", context, isLocal);
  if (value instanceof TimeOfDay) return formatTime(value, "TIME_FORMAT", context, isLocal);
  if (!isLocal || typeof value === "boolean" || !isNumeric(value)) return value;
  return formatNumber(positional(toText(value)), context);
}
