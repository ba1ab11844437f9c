import { ENTITY_TABLE } from "./entity-table.ts";

/** The longest name that needs no semicolon. */
const LONGEST_BARE = 6;

/** What the references from 128 to 159 mean, as in Windows-1252. */
const WINDOWS =
  "\u20ac\x81\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\x8d\u017d\x8f" +
  "\x90\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\x9d\u017e\u0178";

let table: ReadonlyMap<string, string> | undefined;

function unpack(): Map<string, string> {
  const texts = new Map<string, string>();
  let code = 0;
  for (const [, step, names = "", second] of ENTITY_TABLE.matchAll(/(\d*)([^+,]+)\+?(\d*)/g)) {
    code += Number(step || 1);
    const text = String.fromCodePoint(code) + (second && String.fromCodePoint(Number(second)));
    for (const name of names.split(" ")) {
      const bare = name.replace("!", "");
      texts.set(`${bare};`, text);
      if (bare !== name) texts.set(bare, text);
    }
  }
  return texts;
}

/** `name` is all that follows the `&`, with the semicolon if there is one. Some names also count as a prefix. */
export function namedReference(name: string): string {
  table ??= unpack();
  const whole = table.get(name);
  if (whole) return whole;
  for (let length = LONGEST_BARE; length > 1; length--) {
    const text = table.get(name.slice(0, length));
    if (text) return text + name.slice(length);
  }
  return `&${name}`;
}

/** Browsers keep references to control characters and noncharacters, but Python drops them. */
export function numericReference(code: number): string {
  if (code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return "\ufffd";
  if (code >= 128 && code < 160) return WINDOWS.charAt(code - 128);
  const text = String.fromCodePoint(code);
  if (code < 32) return "\t\n\f\r".includes(text) ? text : "";
  return code === 127 || (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) === 0xfffe ? "" : text;
}
