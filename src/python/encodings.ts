import { fail } from "../core/errors/errors.ts";
import { dissected, replaceChars, replaceMatches } from "../core/values/texts.ts";
import { textArgument } from "./arguments.ts";
import { type Bytes, generateBytes, latin1, utf8Bytes, utf8Text } from "./bytes.ts";
import { codeEscape } from "./text.ts";

// Python's `str.encode` and `bytes.decode`. Inside this file, bytes are mostly a text with one character for each.

const NAMES = /^(?:utf8(?:sig)?|utf(?:16|32)(?:[lb]e)?|ascii|latin1|cp1252|unicodeescape)$/;
const ALIASES: Readonly<Record<string, string>> = { usascii: "ascii", iso88591: "latin1", windows1252: "cp1252" };

/** What windows-1252 has at 0x80 to 0x9F. U+FFFD marks a gap. */
const CP1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

function encodingName(encoding: unknown): string {
  const given = textArgument(encoding);
  const bare = given.toLowerCase().replace(/[-_ ]/g, "");
  const name = Object.hasOwn(ALIASES, bare) ? (ALIASES[bare] as string) : bare;
  if (NAMES.test(name)) return name;
  fail(`the encoding '${given}' is not supported; use utf-8, utf-16, utf-32, ascii, latin-1 or cp1252`);
}

/** The bytes in a unit of UTF-16 or UTF-32, and 1 for all other encodings. */
function unitWidth(name: string): number {
  return name.startsWith("utf16") ? 2 : name.startsWith("utf32") ? 4 : 1;
}

function hasByteOrderMark(name: string): boolean {
  return /^utf(8sig|16|32)$/.test(name);
}

function refuse(mode: string, cause: string): never {
  fail(mode === "strict" ? cause : `${cause}, and the error mode '${mode}' is not supported for that`);
}

/** What stands in for a character that the encoding lacks, by Python's `errors` argument. */
function substitute(char: string, mode: string): string {
  if (mode === "ignore") return "";
  if (mode === "replace") return "?";
  if (mode === "backslashreplace") return codeEscape(char);
  if (mode === "xmlcharrefreplace") return `&#${char.codePointAt(0)};`;
  return refuse(mode, `the encoding has no place for '${codeEscape(char)}'`);
}

function bytesOf(text: string): Bytes {
  return generateBytes(text.length, (index) => text.charCodeAt(index));
}

export function encode(text: string, encoding: unknown = "utf-8", errors: unknown = "strict"): Bytes {
  const [name, mode] = [encodingName(encoding), textArgument(errors)];
  if (name === "unicodeescape") return bytesOf(replaceChars(text, /[^ -[\]-~]/gu, escapeChar));
  if (!name.startsWith("utf")) {
    return bytesOf(replaceChars(text, /\P{ASCII}/gu, (char) => singleByte(char, name) ?? substitute(char, mode)));
  }
  const mark = hasByteOrderMark(name) ? "\ufeff" : "";
  const fit = mark + replaceChars(text, /[\ud800-\udfff]/gu, (char) => substitute(char, mode));
  const width = unitWidth(name);
  if (width === 1) return utf8Bytes(fit);
  const units = Uint32Array.from(
    width === 2 ? dissected(fit).split("") : dissected(fit),
    (char) => char.codePointAt(0) as number,
  );
  const isBigEndian = name.endsWith("be");
  return generateBytes(units.length * width, (index) => {
    const place = isBigEndian ? width - 1 - (index % width) : index % width;
    return (units[Math.floor(index / width)] as number) >> (8 * place);
  });
}

function escapeChar(char: string): string {
  return /[\\\n\r\t]/.test(char) ? JSON.stringify(char).slice(1, -1) : codeEscape(char);
}

function singleByte(char: string, name: string): string | undefined {
  if (name === "ascii" || char === "\ufffd") return undefined;
  if (char <= "\xff" && (name === "latin1" || char >= "\xa0")) return char;
  const index = name === "cp1252" ? CP1252.indexOf(char) : -1;
  return index < 0 ? undefined : String.fromCharCode(0x80 + index);
}

/** Gives the text for some bytes that the encoding does not allow. */
type Mend = (bad: string) => string;

export function decode(bytes: Bytes, encoding: unknown = "utf-8", errors: unknown = "strict"): string {
  const [name, mode] = [encodingName(encoding), textArgument(errors)];
  const mend: Mend = (bad) => {
    if (mode === "ignore") return "";
    if (mode === "replace") return "\ufffd";
    if (mode === "surrogateescape")
      return bad.replace(/./gs, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
    if (mode === "backslashreplace") return [...bad].map(codeEscape).join("");
    return refuse(mode, `the bytes are not ${textArgument(encoding).toUpperCase()}`);
  };
  if (name.startsWith("utf8")) {
    const text = decodeUtf8(bytes, mend);
    return name === "utf8sig" && text.startsWith("\ufeff") ? text.slice(1) : text;
  }
  const raw = dissected(latin1(bytes));
  if (name.startsWith("utf")) return decodeUnits(raw, name, mend);
  if (name === "unicodeescape") return replaceMatches(raw, ESCAPE, (found) => unescaped(found) ?? mend(found));
  if (name === "latin1") return raw;
  if (name === "ascii") return replaceChars(raw, /[\x80-\xff]/g, mend);
  return replaceChars(raw, /[\x80-\x9f]/g, (byte) =>
    CP1252.charAt(byte.charCodeAt(0) - 0x80).replace("\ufffd", () => mend(byte)),
  );
}

/** A sequence of UTF-8 outside ASCII, or as much of the start of one as is right, or any other byte. */
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]?|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{0,2}|[\x80-\xff]/g;

function decodeUtf8(bytes: Bytes, mend: Mend): string {
  const text = utf8Text(bytes);
  if (!text.includes("\ufffd")) return text;
  return replaceMatches(dissected(latin1(bytes)), UTF8_SEQUENCE, (sequence) => {
    const char = utf8Text(bytesOf(sequence));
    return char === "\ufffd" && sequence !== "\xef\xbf\xbd" ? mend(sequence) : char;
  });
}

function decodeUnits(raw: string, name: string, mend: Mend): string {
  const width = unitWidth(name);
  const isMarked = hasByteOrderMark(name);
  const isBigEndian = isMarked ? raw.startsWith("\0\0\xfe\xff".slice(-width)) : name.endsWith("be");
  const unitAt = (offset: number): number => {
    let unit = 0;
    for (let index = 0; index < width; index++) {
      unit = unit * 256 + raw.charCodeAt(offset + (isBigEndian ? index : width - 1 - index));
    }
    return unit;
  };
  let text = "";
  for (let offset = isMarked && unitAt(0) === 0xfeff ? width : 0; offset < raw.length; offset += width) {
    const unit = unitAt(offset);
    if (unit < 0xd800 || (unit > 0xdfff && unit <= 0x10ffff)) text += String.fromCodePoint(unit);
    else if (width === 2 && unit < 0xdc00 && unitAt(offset + 2) >> 10 === 0xdc00 >> 10) {
      offset += 2;
      text += String.fromCharCode(unit, unitAt(offset));
    } else text += mend(raw.slice(offset, offset + width));
  }
  return text;
}

const ESCAPE = /\\(?:x[\da-fA-F]{0,2}|u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8}|[0-7]{1,3}|.|$)/gs;

/** `undefined` for an escape that is cut short, or that gives a character by its name. */
function unescaped(found: string): string | undefined {
  const letter = found.charAt(1);
  if (letter === "" || letter === "N") return undefined;
  if (/[0-7]/.test(letter)) return String.fromCharCode(Number.parseInt(found.slice(1), 8));
  const digits = [2, 4, 8]["xuU".indexOf(letter)];
  if (!digits) return letter === "\n" ? "" : ("\\'\"\x07\b\f\n\r\t\v"["\\'\"abfnrtv".indexOf(letter)] ?? found);
  const code = Number.parseInt(found.slice(2), 16);
  return found.length === digits + 2 && code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}
