import { appendText, dissected, matchesIn } from "../../core/values/texts.ts";
import { offsetName, offsetText, type WallTime } from "../datetime.ts";
import { align } from "./fields.ts";

// `strftime` as Python has it on Linux: glibc's directives and flags in the C locale, and `%f`.

const DAY = 86_400_000;
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS = "January February March April May June July August September October November December";

/** Directives that stand for several others. */
const COMPOSITES: Readonly<Record<string, string>> = {
  c: "%a %b %e %T %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%D",
  X: "%T",
};

/** Monday is 0. */
export function weekday(clock: Date): number {
  return (clock.getUTCDay() + 6) % 7;
}

/** The first of January is 0. */
function dayOfYear(clock: Date): number {
  return (clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / DAY;
}

/** An ISO week belongs to the year that its Thursday is in. */
export function isoWeek(clock: Date): [year: number, week: number] {
  const thursday = new Date(clock.getTime() + (3 - weekday(clock)) * DAY);
  return [thursday.getUTCFullYear(), Math.floor(dayOfYear(thursday) / 7) + 1];
}

/** The value of a directive that gives a number, with its usual width and padding. */
function numberFor(letter: string, time: WallTime): [value: number, width: number, fill?: string] | undefined {
  const { clock } = time;
  switch (letter) {
    case "Y":
      return [clock.getUTCFullYear(), 1];
    case "y":
      return [clock.getUTCFullYear() % 100, 2];
    case "C":
      return [Math.floor(clock.getUTCFullYear() / 100), 1];
    case "m":
      return [clock.getUTCMonth() + 1, 2];
    case "d":
    case "e":
      return [clock.getUTCDate(), 2, letter === "e" ? " " : "0"];
    case "H":
    case "k":
      return [clock.getUTCHours(), 2, letter === "k" ? " " : "0"];
    case "I":
    case "l":
      return [clock.getUTCHours() % 12 || 12, 2, letter === "l" ? " " : "0"];
    case "M":
      return [clock.getUTCMinutes(), 2];
    case "S":
      return [clock.getUTCSeconds(), 2];
    case "f":
      return [time.microsecond, 6];
    case "s":
      return [Math.floor(clock.getTime() / 1000) - (time.offset ?? 0) * 60, 1, " "];
    case "j":
      return [dayOfYear(clock) + 1, 3];
    case "u":
      return [weekday(clock) + 1, 1];
    case "w":
      return [clock.getUTCDay(), 1];
    case "U":
    case "W":
      return [Math.floor((dayOfYear(clock) + 7 - (letter === "U" ? clock.getUTCDay() : weekday(clock))) / 7), 2];
    case "G":
      return [isoWeek(clock)[0], 1];
    case "g":
      return [isoWeek(clock)[0] % 100, 2];
    case "V":
      return [isoWeek(clock)[1], 2];
    default:
      return undefined;
  }
}

/** The text of any other directive. `flips` is the `#` flag, which changes the case of names. */
function textFor(letter: string, time: WallTime, flips: boolean): string | undefined {
  const { clock, offset } = time;
  const name = (names: string, index: number): string => {
    const text = (names.split(" ")[index] as string).slice(0, letter < "a" ? undefined : 3);
    return flips ? text.toUpperCase() : text;
  };
  switch (letter) {
    case "a":
    case "A":
      return name(WEEKDAYS, clock.getUTCDay());
    case "b":
    case "B":
    case "h":
      return name(MONTHS, clock.getUTCMonth());
    case "p":
    case "P": {
      const half = clock.getUTCHours() < 12 ? "am" : "pm";
      return flips || letter === "P" ? half : half.toUpperCase();
    }
    case "z":
      return offsetText(offset, "");
    case "Z":
      return offset === undefined ? "" : offsetName(offset);
    case "n":
      return "\n";
    case "t":
      return "\t";
    case "%":
      return "%";
    default:
      return COMPOSITES[letter] && strftime(time, COMPOSITES[letter]);
  }
}

function expand(time: WallTime, [whole, flags = "", digits, letter = ""]: RegExpMatchArray): string {
  const width = Number(digits);
  const padding = dissected(flags).replace(/[#^]/g, "").at(-1);
  const number = numberFor(letter, time);
  if (number) {
    const [value, usualWidth, usualFill = "0"] = number;
    const fill = padding === undefined ? usualFill : padding === "0" ? "0" : " ";
    return align(`${value}`, padding === "-" ? width : Math.max(width, usualWidth), fill, ">");
  }
  const flips = flags.includes("#");
  const text = textFor(letter, time, flips) ?? whole;
  const staysLower = letter === "P" || (letter === "p" && flips);
  return align(flags.includes("^") && !staysLower ? text.toUpperCase() : text, width, padding === "0" ? "0" : " ", ">");
}

/** An unknown directive stays as it is. */
export function strftime(time: WallTime, format: string): string {
  let text = "";
  let copied = 0;
  for (const directive of matchesIn(format, /%([-_0^#]*)(\d*)[EO]?(.?)/gs, 8)) {
    const field = expand(time, directive);
    text = appendText(text, format.slice(copied, directive.index) + field);
    copied = directive.index + directive[0].length;
  }
  return text + format.slice(copied);
}
