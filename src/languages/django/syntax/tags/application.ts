import { TemplateError, TemplateSyntaxError } from "../../../../core/errors/errors.ts";
import { locateInTag } from "../../../../core/errors/trace.ts";
import { bindArguments, signatureOf } from "../../../../core/values/signature.ts";
import type { FunctionTag, RawTagDefinition, TagDefinition } from "../../library.ts";
import { type RecordedToken, tagToken } from "../../runtime/raw-tags.ts";
import { parseArguments, parseExpression } from "../expressions.ts";
import type { Token } from "../lexer.ts";
import type { Parser, Tag, TagParser } from "../parser.ts";
import type { Arguments, Body, Expression, Node } from "../tree.ts";
import { splitWords, takeTarget } from "../words.ts";
import { flatArguments } from "./output.ts";

/** The parser for one of the application's tags. */
export function applicationTag(id: string, definition: TagDefinition): TagParser {
  return (parser, tag) =>
    definition.kind === "raw"
      ? parseRawTag(parser, tag, id, definition)
      : parseFunctionTag(parser, tag, id, definition);
}

function parseFunctionTag(parser: Parser, tag: Tag, id: string, definition: FunctionTag): Node {
  const { kind, takesContext, endName, params } = definition;
  const isInclusion = kind === "inclusion";
  const target = isInclusion ? undefined : takeTarget(tag.words);
  const args = parseArguments(parser, tag.words, true);
  if (params) checkArguments(parser, tag, params, args);
  const body = endName === undefined ? undefined : parser.parseUntil(endName)[0];
  return { type: "LibraryTag", id, isInclusion, takesContext, body, target, ...args, ...parser.spanFrom(tag) };
}

function checkArguments(parser: Parser, tag: Tag, params: readonly string[], args: Arguments): void {
  try {
    bindArguments(tag.name, signatureOf(params), ...flatArguments(args));
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    parser.report("wrong-arguments", error.reason, tag);
  }
}

function record({ kind, contents }: Pick<Token, "kind" | "contents">): RecordedToken {
  return { kind, contents: contents.text, words: kind === "text" ? [] : splitWords(contents).map(({ text }) => text) };
}

function tooEarly(): never {
  throw new TypeError("nothing can be rendered while a tag is being parsed");
}

/** Runs the application's function only to learn what it asks of the parser. Linking runs it again for its node. */
function parseRawTag(parser: Parser, tag: Tag, id: string, { compile }: RawTagDefinition): Node {
  const first = record({ kind: "tag", contents: tag.contents });
  const tokens = [first];
  const bodies: Body[] = [];
  const expressions: Expression[] = [];
  const next = (): Token => parser.nextToken() ?? parser.fail("unclosed-tag", `'${tag.name}' is never closed`, tag);
  try {
    compile(
      {
        parse(ends = []) {
          bodies.push(parser.parseBody(ends));
          return { render: tooEarly };
        },
        compileFilter(text) {
          const start = tag.contents.start + Math.max(0, tag.contents.text.indexOf(text));
          expressions.push(parseExpression(parser, { text, start, end: start + text.length }));
          return { resolve: tooEarly };
        },
        nextToken() {
          const token = record(next());
          tokens.push(token);
          return tagToken(token);
        },
        deleteFirstToken: () => void next(),
        skipPast: (end) => void parser.skipPast(tag, end),
      },
      tagToken(first),
    );
  } catch (error) {
    if (!(error instanceof TemplateSyntaxError) || error.lineno !== undefined) {
      throw locateInTag(error, parser.source, tag);
    }
    parser.fail("malformed-tag", error.reason, tag);
  }
  return { type: "RawTag", id, recording: tokens, bodies, expressions, ...parser.spanFrom(tag) };
}
