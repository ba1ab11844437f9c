import { SPACE, stripSpace } from "../../../../python/whitespace.ts";
import { parseExpression, takeAssignments } from "../expressions.ts";
import type { Token, Word } from "../lexer.ts";
import type { Parser, Tag, TagParser } from "../parser.ts";
import type { Assignment, Expression, Name, Node, TagOperation } from "../tree.ts";
import { nameOf, takeTarget } from "../words.ts";
import { settingTag, valueTag } from "./output.ts";

const SPACES = /* @__PURE__ */ new RegExp(`[${SPACE}]+`, "g");

/** Runs the reader of each option in turn. A reader takes the words that belong to its option. */
function readOptions(
  parser: Parser,
  tag: Tag,
  form: string,
  readers: Readonly<Record<string, () => void>>,
): Set<string> {
  const seen = new Set<string>();
  for (let option = tag.words.shift(); option; option = tag.words.shift()) {
    if (seen.has(option.text)) parser.fail("malformed-tag", `'${option.text}' is given twice`, option);
    if (!Object.hasOwn(readers, option.text)) parser.expected(tag, form);
    seen.add(option.text);
    readers[option.text]?.();
  }
  return seen;
}

function parseTranslate(parser: Parser, tag: Tag): Node {
  const form = '"message" [noop] [context "text"] [as name]';
  const next = (): Word => tag.words.shift() ?? parser.expected(tag, form);
  const message = parseExpression(parser, next());
  let context: Expression | undefined;
  let target: Name | undefined;
  const seen = readOptions(parser, tag, form, {
    noop() {},
    context() {
      const word = next();
      if (word.text === "as" || word.text === "noop") parser.expected(tag, form);
      context = parseExpression(parser, word);
    },
    as() {
      target = nameOf(next());
    },
  });
  return { type: "Translate", message, context, target, isNoop: seen.has("noop"), ...parser.spanFrom(tag) };
}

/** The text and variables up to the next other token, which is given too. */
function readMessage(parser: Parser, placeholders: Name[], isTrimmed: boolean): [string, Token | undefined] {
  let message = "";
  let token = parser.nextToken();
  for (
    ;
    token && (token.kind === "text" || token.kind === "variable" || token.isHalfTyped);
    token = parser.nextToken()
  ) {
    if (token.kind === "text" || token.isHalfTyped) {
      message += parser.source.text.slice(token.start, token.end).replaceAll("%", "%%");
    } else {
      message += `%(${token.contents.text})s`;
      placeholders.push(nameOf(token.contents));
    }
  }
  return [isTrimmed ? stripSpace(message).replace(SPACES, (gap) => (gap.includes("\n") ? " " : gap)) : message, token];
}

function parseBlockTranslate(parser: Parser, tag: Tag): Node {
  const form = '[with name=value …] [count name=value] [context "text"] [trimmed] [asvar name]';
  const next = (): Word => tag.words.shift() ?? parser.expected(tag, form);
  let assignments: Assignment[] = [];
  let count: Assignment | undefined;
  let context: Expression | undefined;
  let target: Name | undefined;
  const isTrimmed = readOptions(parser, tag, form, {
    with() {
      assignments = takeAssignments(parser, tag.words, true);
      if (assignments.length === 0) parser.expected(tag, form);
    },
    count() {
      const counts = takeAssignments(parser, tag.words, true);
      count = counts.length === 1 ? counts[0] : parser.expected(tag, form);
    },
    context() {
      context = parseExpression(parser, next());
    },
    trimmed() {},
    asvar() {
      target = nameOf(next());
    },
  }).has("trimmed");

  const placeholders: Name[] = [];
  const readUpTo = (end: string): string => {
    const [message, token] = readMessage(parser, placeholders, isTrimmed);
    if (!token) parser.fail("unclosed-tag", `'${tag.name}' is never closed; expected '${end}'`, tag);
    if (token.contents.text === end) return message;
    parser.fail("unexpected-tag", `'${tag.name}' may hold only text and variables; expected '${end}'`, token);
  };
  const singular = readUpTo(count ? "plural" : `end${tag.name}`);
  const plural = count && readUpTo(`end${tag.name}`);
  const fields = { singular, plural, placeholders, assignments, count, context, target };
  return { type: "BlockTranslate", ...fields, ...parser.spanFrom(tag) };
}

/** `{% tag as name %}` */
export function getterTag(operation: TagOperation): TagParser {
  return (parser, tag) => {
    const target = takeTarget(tag.words);
    return target && tag.words.length === 0 ? valueTag(tag, operation, { target }) : parser.expected(tag, "as name");
  };
}

function infoTag(operation: TagOperation): TagParser {
  return (parser: Parser, tag) => {
    const target = takeTarget(tag.words);
    const [keyword, code, extra] = tag.words;
    if (!target || keyword?.text !== "for" || !code || extra) parser.expected(tag, "for code as name");
    return valueTag(tag, operation, { args: [parseExpression(parser, code)], target });
  };
}

export function i18nTags(): Record<string, TagParser> {
  return {
    translate: parseTranslate,
    trans: parseTranslate,
    blocktranslate: parseBlockTranslate,
    blocktrans: parseBlockTranslate,
    language: settingTag("language"),
    get_available_languages: getterTag("availableLanguages"),
    get_current_language: getterTag("currentLanguage"),
    get_current_language_bidi: getterTag("currentLanguageBidi"),
    get_language_info: infoTag("languageInfo"),
    get_language_info_list: infoTag("languageInfoList"),
  };
}
