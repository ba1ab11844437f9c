import { parseExpression } from "../expressions.ts";
import { partOf } from "../lexer.ts";
import type { Parser, Tag, TagParser } from "../parser.ts";
import type { Node } from "../tree.ts";
import { nameOf, takeTarget } from "../words.ts";
import { valueTag } from "./output.ts";

/** The tags of the libraries `static` and `cache`. */

function parseStatic(parser: Parser, tag: Tag): Node {
  const path = parseExpression(parser, tag.words.shift() ?? parser.expected(tag, '"path" [as name]'));
  return valueTag(tag, "staticFile", { args: [path], target: takeTarget(tag.words) });
}

function prefixTag(option: "staticUrl" | "mediaUrl"): TagParser {
  return (parser, tag) => {
    const [keyword, name] = tag.words;
    if (keyword && (keyword.text !== "as" || !name)) parser.expected(tag, "[as name]");
    return valueTag(tag, "urlPrefix", { constants: [option], target: name && nameOf(name) });
  };
}

export function staticTags(): Record<string, TagParser> {
  return { static: parseStatic, get_static_prefix: prefixTag("staticUrl"), get_media_prefix: prefixTag("mediaUrl") };
}

const USING = "using=";

export function parseCache(parser: Parser, tag: Tag): Node {
  const [body] = parser.parseUntil("endcache");
  const [seconds, name, ...rest] = tag.words;
  if (!seconds || !name) parser.expected(tag, 'seconds name [values] [using="cache"]');
  const using = rest.at(-1)?.text.startsWith(USING) ? rest.pop() : undefined;
  return {
    type: "Cache",
    timeout: parseExpression(parser, seconds),
    name: name.text,
    varyOn: rest.map((word) => parseExpression(parser, word)),
    store: using && parseExpression(parser, partOf(using, USING.length)),
    body,
    ...parser.spanFrom(tag),
  };
}
