import type { Delimiters } from "../../../core/engine/delimiters.ts";
import { DELIMITER_OPTIONS } from "../../../core/engine/delimiters.ts";
import type { OptionsOf, ValuesOf } from "../../../core/engine/option-schema.ts";
import { checkOptions, option, withDefaults } from "../../../core/engine/option-schema.ts";

const LINE_OPTIONS = {
  trimBlocks: option.boolean({
    stage: "parse",
    default: false,
    help: "Drops the first newline after a block tag or comment",
  }),
  lstripBlocks: option.boolean({
    stage: "parse",
    default: false,
    help: "Drops the indentation before a block tag or comment",
  }),
  keepTrailingNewline: option.boolean({
    stage: "parse",
    default: false,
    help: "Keeps the newline at the end of a template",
  }),
  newlineSequence: option.choice(["\n", "\r\n", "\r"], {
    stage: "parse",
    default: "\n",
    help: "What each line break of a template's text becomes",
  }),
  lineStatementPrefix: option.text<string | null>({
    stage: "parse",
    default: null,
    help: "Makes a statement of a line that starts with it",
  }),
  lineCommentPrefix: option.text<string | null>({
    stage: "parse",
    default: null,
    help: "Makes a comment of the rest of a line",
  }),
};

/** How a template's text is split into tags and data. */
export const SYNTAX_OPTIONS = { ...LINE_OPTIONS, ...DELIMITER_OPTIONS };

export interface SyntaxOptions extends ValuesOf<typeof LINE_OPTIONS>, Delimiters {}

export interface SyntaxChoices extends OptionsOf<typeof LINE_OPTIONS>, OptionsOf<typeof DELIMITER_OPTIONS> {}

export const DEFAULT_SYNTAX: SyntaxOptions = /* @__PURE__ */ withDefaults(SYNTAX_OPTIONS, {});

/** The syntax options among `given`, with the defaults for the rest. */
export function resolveSyntax(given: SyntaxChoices): SyntaxOptions {
  if (Object.keys(SYNTAX_OPTIONS).every((name) => Reflect.get(given, name) === undefined)) return DEFAULT_SYNTAX;
  const syntax = withDefaults(SYNTAX_OPTIONS, given);
  checkOptions("the syntax", SYNTAX_OPTIONS, syntax);
  if (new Set([syntax.blockStartString, syntax.variableStartString, syntax.commentStartString]).size < 3) {
    throw new TypeError("blockStartString, variableStartString and commentStartString must differ");
  }
  return syntax;
}
