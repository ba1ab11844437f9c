import { offsetName, offsetText, spareMicroseconds, WrittenDate, zoneOffset } from "../../../python/datetime.ts";
import { type Context, timeZoneOf } from "../runtime/context.ts";
import { aware } from "../runtime/text.ts";

/** A date that a filter of `tz` has put in a zone, where it stays when it is printed. */
export class PinnedDate extends WrittenDate {}

export function offsetIn(date: Date, zone: string): number {
  return zone === "UTC" ? 0 : zoneOffset(date, zone);
}

export function inTimeZone(date: Date, zone: string, Kind = WrittenDate): WrittenDate {
  const offset = Number.isNaN(date.getTime()) ? 0 : offsetIn(date, zone);
  return new Kind(date.getTime(), true, offset, spareMicroseconds(date), zone);
}

/** The date as the current time zone shows it. One that has no zone stays as it is. */
export function localTime(date: Date, context: Context): WrittenDate {
  const given = aware(date);
  const stays = given.offset() === undefined || given instanceof PinnedDate || !context.session.localtime;
  return stays ? given : inTimeZone(given, timeZoneOf(context));
}

export function isSummerTime(date: Date, zone: string): boolean {
  const [january, july] = [0, 6].map((month) => offsetIn(new Date(new Date(date).setUTCMonth(month, 1)), zone));
  return offsetIn(date, zone) > Math.min(january as number, july as number);
}

/** The abbreviations of standard and summer time, by the start of the long name that `Intl` has for a zone. */
const ABBREVIATIONS =
  "Coordinated=UTC,Greenwich=GMT,British=BST,Irish=IST,Western European=WET WEST,Central European=CET CEST," +
  "Eastern European=EET EEST,Moscow=MSK MSD,Eastern=EST EDT,Central Africa=CAT,Central Indonesia=WITA," +
  "Central=CST CDT,Mountain=MST MDT,Mexican Pacific=MST MDT,Yukon=MST,Pacific=PST PDT,Alaska=AKST AKDT," +
  "Hawaii-Aleutian=HST HDT,Atlantic=AST ADT,Newfoundland=NST NDT,Cuba=CST CDT,India=IST,Israel=IST IDT," +
  "Pakistan=PKT PKST,China=CST CDT,Taipei=CST,Taiwan=CST,Hong Kong=HKT HKST,Japan=JST JDT,Korean=KST KDT," +
  "Philippine=PST,Western Indonesia=WIB,Eastern Indonesia=WIT,Australian Eastern=AEST AEDT," +
  "Australian Central=ACST ACDT,Australian Western=AWST AWDT,New Zealand=NZST NZDT,Chamorro=ChST," +
  "American Samoa=SST,South Africa=SAST,East Africa=EAT,West Africa=WAT";

const nameFormats = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();
const MAX_ZONES = 1000;

/** As the IANA database abbreviates it: by letters where people do, and otherwise by the offset. */
export function zoneAbbreviation(date: Date, zone: string | number): string {
  if (typeof zone === "number") return offsetName(zone);
  const format = nameFormats.get(zone) ?? new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "long" });
  if (nameFormats.size < MAX_ZONES) nameFormats.set(zone, format);
  const long = format.formatToParts(date).find(({ type }) => type === "timeZoneName")?.value ?? "";
  const family = long.replace(/( Standard| Daylight| Summer| Mean| Universal)? Time$/, "");
  const known = ABBREVIATIONS.split(",").find((entry) => entry.startsWith(`${family}=`));
  const [standard, summer = standard] = known?.slice(family.length + 1).split(" ") ?? [];
  const offset = offsetIn(date, zone);
  const unnamed = offset === 0 && zone === "Europe/London" ? "GMT" : offsetText(offset, "").replace(/00$/, "");
  return (/Daylight|Summer/.test(long) ? summer : standard) ?? unnamed;
}
