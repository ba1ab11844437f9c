import { WrittenDate } from "../../python/datetime.ts";

const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?[ \t]*(?:(Z)|([-+])(\d\d?)(?::(\d\d))?)?)?$/;

/** A date as YAML and TOML write it; `undefined` if the calendar has no such day or time. */
export function parseTimestamp(text: string): WrittenDate | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [fraction = "", utc, sign, offsetHours, offsetMinutes = 0] = match.slice(7);
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((field = "0") => field.padStart(2, "0"));
  const digits = fraction.padEnd(6, "0");
  const written = `${year}-${month}-${day}T${hour}:${minute}:${second}.${digits.slice(0, 3)}Z`;
  const clock = new Date(written);
  if (clock.toJSON() !== written) return undefined;
  const distance = Number(offsetHours) * 60 + Number(offsetMinutes);
  const offset = utc ? 0 : sign === "-" ? 0 - distance : sign ? distance : undefined;
  const time = clock.getTime() - (offset ?? 0) * 60_000;
  return new WrittenDate(time, match[4] !== undefined, offset, Number(digits.slice(3, 6)));
}
