import type { Parser, ParserOptions, Plugin, Printer, SupportLanguage, SupportOptions } from "prettier";
import { TemplateSyntaxError } from "../core/errors/errors.ts";
import { formatDjango } from "../languages/django/tooling/format.ts";
import { SYNTAX_OPTIONS } from "../languages/jinja/syntax/options.ts";
import { formatTemplate } from "../languages/jinja/tooling/format/format.ts";
import { formatNunjucks } from "../languages/nunjucks/tooling/format.ts";
import type { LanguageTooling } from "../tooling/language-tooling.ts";
import { hasFormatPragma, hasIgnorePragma } from "../tooling/pragmas.ts";
import { FORMAT_OPTIONS } from "../tooling/style.ts";

/** The Prettier plugin. Prettier only hands over the text and its options: the layout is Jingu's own. */

interface Formatted {
  readonly type: "Template";
  readonly formatted: string;
  readonly end: number;
}

type Format = NonNullable<LanguageTooling["format"]>;

function parse(format: Format, text: string, options: ParserOptions): Formatted {
  try {
    return { type: "Template", formatted: format({ text, name: options.filepath }, options), end: text.length };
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

function parserOf(format: Format): Parser {
  return {
    astFormat: "jinja",
    parse: (text, options) => parse(format, text, options),
    locStart: (): number => 0,
    locEnd: ({ end }: Formatted): number => end,
    hasPragma: hasFormatPragma,
    // Prettier empties a file that holds only whitespace, unless the file asks to be ignored.
    hasIgnorePragma: (text: string): boolean => text.trim() === "" || hasIgnorePragma(text),
  };
}

/** A parser for each language. */
export const parsers: Record<"jinja" | "django" | "nunjucks", Parser> = {
  jinja: parserOf(formatTemplate),
  django: parserOf(formatDjango),
  nunjucks: parserOf(formatNunjucks),
};

/** The printer behind the parsers. */
export const printers: Record<"jinja", Printer> = {
  // Prettier 2 has no `node`.
  jinja: { print: ({ stack }): string => (stack.at(-1) as Formatted).formatted },
};

/** `indentHtml`, and how the template is read, under the names that `Environment` has for that. */
export const options: SupportOptions = Object.fromEntries(
  Object.entries({ ...SYNTAX_OPTIONS, ...FORMAT_OPTIONS })
    .filter(([name, { choices }]) => !choices && name !== "keepTrailingNewline")
    .map(([name, { kind, help: description }]) => {
      const common = { category: "Jinja", description };
      return [name, kind === "text" ? { ...common, type: "string" } : { ...common, type: "boolean" }];
    }),
);

/** Makes Prettier heed the parser's wish to keep a blank template as it is. */
export const defaultOptions: Plugin["defaultOptions"] = { checkIgnorePragma: true };

/** The Prettier plugin, which adds the parsers `jinja`, `django` and `nunjucks`. */
const plugin: Plugin = { languages, parsers, printers, options, defaultOptions };

export default plugin;
