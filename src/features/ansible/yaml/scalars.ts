import { codeEscape } from "../../../python/text.ts";
import { implicitType } from "../../data/yaml-scalars.ts";
import type { ScalarNode } from "./nodes.ts";
import type { Page } from "./page.ts";

/** Plain, quoted, literal or folded, by the mark that starts it. */
export type ScalarStyle = "" | "'" | '"' | "|" | ">";

export interface Setting {
  readonly inFlow: boolean;
  /** It is a key on one line, with its colon right after it. */
  readonly isKey: boolean;
  /** Where further lines start. */
  readonly indent: number;
}

const BREAK = /[\n\r\x85\u2028\u2029]/;
const UNPRINTABLE = /[^\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const NOT_ASCII = /\P{ASCII}/u;
const SPACE_BEFORE_BREAK = / [\n\u2028\u2029]/;
const SPACE_AFTER_BREAK = /[\n\u2028\u2029] /;
const READS_AS_SYNTAX = /^(?:---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[?-](?: |$))|:(?: |$)| #| $/;
const FLOW_SYNTAX = /[,?[\]{}:]/;

export function isMultiline(text: string): boolean {
  return BREAK.test(text);
}

function readsAsString(text: string): boolean {
  return text !== "<<" && text !== "=" && implicitType(text) === "str";
}

/** The wanted style, or the nearest one that keeps the scalar's text and type. */
export function styleFor(
  { text, isString }: ScalarNode,
  wanted: ScalarStyle,
  setting: Setting,
  unicode: boolean,
): ScalarStyle {
  const { inFlow, isKey } = setting;
  if (wanted === '"' || UNPRINTABLE.test(text) || SPACE_BEFORE_BREAK.test(text)) return '"';
  if (!unicode && NOT_ASCII.test(text)) return '"';
  if (wanted === "|" || wanted === ">") return inFlow || isKey || text === "" || text.endsWith(" ") ? '"' : wanted;
  if (isMultiline(text)) return SPACE_AFTER_BREAK.test(text) ? '"' : "'";
  const needsQuotes = READS_AS_SYNTAX.test(text) || (inFlow && FLOW_SYNTAX.test(text));
  return needsQuotes || (isString && !readsAsString(text)) ? "'" : wanted;
}

const ESCAPED = /["\\\u2028\u2029]|[^ -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;
const ESCAPED_IN_ASCII = /["\\]|[^ -~]/gu;
const SHORT_ESCAPES = { chars: '\0\x07\b\t\n\v\f\r\x1b"\\\x85\xa0\u2028\u2029', letters: '0abtnvfre"\\N_LP' };

function escapeChar(char: string): string {
  const letter = SHORT_ESCAPES.letters[SHORT_ESCAPES.chars.indexOf(char)];
  return letter ? `\\${letter}` : codeEscape(char).replace(/(?<=..)\w+/, (digits) => digits.toUpperCase());
}

/** Each run of spaces, each line break, and each word. */
const RUNS = / +|[\n\u2028\u2029]|[^ \n\u2028\u2029]+/g;

function writeDoubleQuoted(page: Page, text: string, { isKey, indent }: Setting, unicode: boolean): void {
  page.token('"');
  for (const { 0: run, index } of text.matchAll(RUNS)) {
    if (run.startsWith(" ") && !isKey && index > 0 && index < text.length - 1 && page.isFull) {
      page.indentTo(indent);
      // A reader drops the spaces at the start of a line, unless the first is escaped.
      if (run.length > 1) page.write(`\\${run.slice(1)}`);
    } else page.write(run.replace(unicode ? ESCAPED : ESCAPED_IN_ASCII, escapeChar));
  }
  page.write('"');
}

/** Plain or single-quoted text, where a reader joins lines with a space. */
function writeFlowing(page: Page, text: string, quote: string, { isKey, indent }: Setting): void {
  page.token(quote);
  let afterBreak = false;
  for (const { 0: run, index } of text.matchAll(RUNS)) {
    const isBreak = BREAK.test(run);
    if (isBreak) {
      if (run === "\n" && !afterBreak) page.lineBreak();
      page.lineBreak(run);
    } else if (run === " " && !isKey && index > 0 && index < text.length - 1 && page.isFull) page.indentTo(indent);
    else {
      if (afterBreak) page.indentTo(indent);
      page.write(quote ? run.replaceAll("'", "''") : run);
    }
    afterBreak = isBreak;
  }
  if (afterBreak) page.indentTo(indent);
  page.write(quote);
}

/** Whether a block scalar ends in empty lines, which its header must ask a reader to keep. */
export function keepsBlankLines(text: string): boolean {
  return BREAK.test(text.slice(-1)) && BREAK.test(text.at(-2) ?? "\n");
}

function writeBlock(page: Page, text: string, style: ScalarStyle, indent: number, step: number): void {
  const indentHint = text.startsWith(" ") || BREAK.test(text.charAt(0)) ? step : "";
  page.token(style + indentHint + (keepsBlankLines(text) ? "+" : BREAK.test(text.slice(-1)) ? "" : "-"));
  page.lineBreak();
  const nextWord = /[\n\u2028\u2029]+[^ \n\u2028\u2029]/y;
  let [afterBreak, isIndentedLine] = [true, true];
  for (const { 0: run, index } of text.matchAll(RUNS)) {
    const isBreak = BREAK.test(run);
    if (isBreak) {
      nextWord.lastIndex = index;
      if (style === ">" && run === "\n" && !afterBreak && !isIndentedLine && nextWord.test(text)) page.lineBreak();
      page.lineBreak(run);
    } else {
      if (afterBreak) {
        page.indentTo(indent);
        isIndentedLine = run.startsWith(" ");
      }
      const canFold = style === ">" && run.startsWith(" ") && !isIndentedLine;
      page.write(canFold ? run.slice(1) : run);
      if (canFold && page.isFull) page.indentTo(indent);
      else if (canFold) page.write(" ");
    }
    afterBreak = isBreak;
  }
}

export function writeScalar(
  page: Page,
  text: string,
  style: ScalarStyle,
  setting: Setting,
  step: number,
  unicode: boolean,
): void {
  if (style === '"') writeDoubleQuoted(page, text, setting, unicode);
  else if (style === "|" || style === ">") writeBlock(page, text, style, setting.indent, step);
  else writeFlowing(page, text, style, setting);
}
