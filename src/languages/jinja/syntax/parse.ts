import type { Source } from "../../../errors/source.ts";
import { type Dialect, Parser } from "./parser.ts";
import { TokenStream } from "./token-stream.ts";
import { isTrivia, type Token } from "./tokens.ts";
import type { Root } from "./tree.ts";

/** Rewrites the tokens on their way to the parser. */
export type TokenFilter = (tokens: readonly Token[]) => readonly Token[];

export function parse(source: Source, tokens: readonly Token[], dialect: Dialect, filter?: TokenFilter): Root {
  const significant = tokens.filter((token) => !isTrivia(token));
  const parser = new Parser(new TokenStream(source, filter?.(significant) ?? significant), dialect);
  return { type: "Root", body: parser.parseTemplate(), tokens, start: 0, end: source.text.length };
}
