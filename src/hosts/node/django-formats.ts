import { readFileSync } from "node:fs";
import { decodeText } from "../../core/engine/loaders/decode.ts";
import { TemplateError } from "../../core/errors/errors.ts";
import { splitLines } from "../../core/errors/source.ts";
import { ENGLISH_FORMATS, type Formats } from "../../languages/django/formats/locale.ts";

const ASSIGNMENT = /^(\w+)\s*=\s*(.*)/s;
const STRING = /^(r?)(["'])((?:\\.|(?!\2)[^\\])*)\2\s*(?:#.*)?$/;
const NUMBERS = /^(?:(\d+)|[([]([\d\s,]+)[)\]])\s*(?:#.*)?$/;
/** A backslash before a letter that Python gives no meaning stays, as in `\d\e`. */
const ESCAPE = /\\(?:x(\w{2})|u(\w{4})|U(\w{8})|(["'\\])|[abfnrtvN0-7])/g;

/** Reads a `formats.py` without running it. Django's own assign only literals. */
export function readFormats(file: string): Partial<Formats> {
  const formats: Record<string, unknown> = {};
  for (const [index, line] of splitLines(decodeText(readFileSync(file), { name: file })).entries()) {
    const refuse = (what: string): never => {
      throw new TemplateError(`${file}:${index + 1}: ${what} is not supported: the file is read, and not run`);
    };
    if (/^(from|import)\s/.test(line)) refuse("an import");
    const [, name = "", text = ""] = ASSIGNMENT.exec(line) ?? [];
    if (!Object.hasOwn(ENGLISH_FORMATS, name)) continue;
    const value = name === "NUMBER_GROUPING" ? sizesOf(text) : stringOf(text, refuse);
    formats[name] = value ?? refuse(`a value of ${name} that is not a literal on one line`);
  }
  return formats;
}

function sizesOf(text: string): number | number[] | undefined {
  const [, size, sizes] = NUMBERS.exec(text) ?? [];
  return size ? Number(size) : sizes?.match(/\d+/g)?.map(Number);
}

function stringOf(text: string, refuse: (what: string) => never): string | undefined {
  const [, raw, , content] = STRING.exec(text) ?? [];
  if (raw) return content;
  return content?.replace(ESCAPE, (whole, byte, unit, point, char) => {
    const code = Number(`0x${byte ?? unit ?? point}`);
    return char ?? (code <= 0x10ffff ? String.fromCodePoint(code) : refuse(`the escape ${whole}`));
  });
}
