import type { Parsed } from "../../../core/engine/language.ts";
import type { Source } from "../../../core/errors/source.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { syntaxError } from "../../../core/errors/trace.ts";
import { DEFAULT_SYNTAX, resolveSyntax, type SyntaxOptions } from "../../../languages/jinja/syntax/options.ts";
import { parse } from "../../../languages/jinja/syntax/parse.ts";
import type { Dialect } from "../../../languages/jinja/syntax/parser.ts";
import type { Token } from "../../../languages/jinja/syntax/tokens.ts";
import type { Root } from "../../../languages/jinja/syntax/tree.ts";
import { literalOrText } from "../inventory/python-literal.ts";

const HEADER = "#jinja2:";

/** The syntax options by Python's names. */
export const SYNTAX_NAMES: ReadonlyMap<string, keyof SyntaxOptions> = new Map(
  Object.keys(DEFAULT_SYNTAX).map((key) => [
    key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    key as keyof SyntaxOptions,
  ]),
);

/** Ansible leaves any other text exactly as it is, even its line breaks. */
export function isTemplate(text: string, syntax: SyntaxOptions): boolean {
  const { variableStartString, blockStartString, commentStartString } = syntax;
  const hasTag =
    text.includes(variableStartString) || text.includes(blockStartString) || text.includes(commentStartString);
  return hasTag || text.startsWith(HEADER);
}

/** `syntax` as the template's `#jinja2:` line changes it. */
export function syntaxOf(source: Source, syntax: SyntaxOptions): SyntaxOptions {
  if (!source.text.startsWith(HEADER)) return syntax;
  const end = source.text.indexOf("\n");
  const reject = (cause: string): never => {
    throw syntaxError(`in the ${HEADER} line, ${cause}`, source, { start: 0, end: Math.max(end, HEADER.length) });
  };
  if (end < 0) reject("the newline is missing");
  const changes = source.text
    .slice(HEADER.length, end)
    .split(",")
    .map((pair) => {
      const [, name = "", written = ""] = /^\s*(\w+)\s*:(.*)$/s.exec(pair) ?? reject("expected 'name: value'");
      const key = SYNTAX_NAMES.get(name) ?? reject(`'${name}' is no option${suggestion(name, SYNTAX_NAMES.keys())}`);
      const value = literalOrText(written.trim());
      const isSwitch = typeof DEFAULT_SYNTAX[key] === "boolean";
      const isText =
        (typeof value === "string" && value !== written.trim()) || (value === null && key.endsWith("Prefix"));
      if (isSwitch ? typeof value === "boolean" : isText) return [key, value];
      return reject(`'${name}' takes ${isSwitch ? "True or False, without quotes" : "text in quotes"}`);
    });
  try {
    return resolveSyntax({ ...syntax, ...Object.fromEntries(changes) });
  } catch (error) {
    return reject((error as Error).message);
  }
}

/** Parses what follows the `#jinja2:` line, if there is one. Every place in the text stays where it is. */
export function parseBody(source: Source, syntax: SyntaxOptions, dialect: Dialect, recovers = false): Parsed<Root> {
  if (!source.text.startsWith(HEADER)) return parse(source, syntax, dialect, recovers);
  // The line may itself hold delimiters.
  const text = source.text.replace(/.*/, (line) => "\0".repeat(line.length));
  const filterTokens = ([first, ...rest]: readonly Token[]): readonly Token[] => {
    const value = first?.value.replace(/.*(?:\r\n?|\n)?/, "");
    const tokens = first && value ? [{ ...first, value }, ...rest] : rest;
    return dialect.filterTokens?.(tokens) ?? tokens;
  };
  return { ...parse({ ...source, text }, syntax, { ...dialect, filterTokens }, recovers), source };
}
