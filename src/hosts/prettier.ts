import type { Parser, ParserOptions, Plugin, Printer, SupportLanguage, SupportOptions } from "prettier";
import { TemplateSyntaxError } from "../core/errors/errors.ts";
import { SYNTAX_OPTIONS } from "../languages/jinja/syntax/options.ts";
import { formatTemplate } from "../languages/jinja/tooling/format/format.ts";
import { hasFormatPragma, hasIgnorePragma } from "../tooling/pragmas.ts";

/** The Prettier plugin. Prettier only hands over the text and its options: the layout is Jingu's own. */

interface Formatted {
  readonly type: "Template";
  readonly formatted: string;
  readonly end: number;
}

function parse(text: string, options: ParserOptions): Formatted {
  try {
    return { type: "Template", formatted: formatTemplate({ text }, options), end: text.length };
  } catch (error) {
    if (!(error instanceof TemplateSyntaxError)) throw error;
    // From `loc`, Prettier makes an excerpt of its own, and editors a mark.
    const { reason, lineno: line, column } = error;
    throw Object.assign(error, { message: `${reason} (${line}:${column})`, loc: { start: { line, column } } });
  }
}

/** The files that Prettier gives to the `jinja` parser unasked. */
export const languages: SupportLanguage[] = [
  {
    name: "Jinja",
    parsers: ["jinja"],
    extensions: [".jinja", ".jinja2", ".j2"],
    vscodeLanguageIds: ["jinja", "jinja-html"],
  },
];

/** The `jinja` parser. */
export const parsers: Record<"jinja", Parser> = {
  jinja: {
    astFormat: "jinja",
    parse,
    locStart: (): number => 0,
    locEnd: ({ end }: Formatted): number => end,
    hasPragma: hasFormatPragma,
    // Prettier empties a file that holds only whitespace, unless the file asks to be ignored.
    hasIgnorePragma: (text: string): boolean => text.trim() === "" || hasIgnorePragma(text),
  },
};

/** The printer behind the `jinja` parser. */
export const printers: Record<"jinja", Printer> = {
  // Prettier 2 has no `node`.
  jinja: { print: ({ stack }): string => (stack.at(-1) as Formatted).formatted },
};

/** The delimiters, under the names that `Environment` has for them. */
export const options: SupportOptions = Object.fromEntries(
  Object.entries(SYNTAX_OPTIONS)
    .filter(([, { kind, choices }]) => kind === "text" && !choices)
    .map(([name, { help }]) => [name, { category: "Jinja", type: "string", description: help }]),
);

/** Makes Prettier heed the parser's wish to keep a blank template as it is. */
export const defaultOptions: Plugin["defaultOptions"] = { checkIgnorePragma: true };

/** The Prettier plugin, which adds the parser `jinja`. */
const plugin: Plugin = { languages, parsers, printers, options, defaultOptions };

export default plugin;
