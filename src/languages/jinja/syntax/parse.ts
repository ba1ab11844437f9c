import type { Parsed } from "../../../core/engine/language.ts";
import { byStart, type Diagnostic, diagnostic } from "../../../core/errors/diagnostics.ts";
import { TemplateSyntaxError } from "../../../core/errors/errors.ts";
import type { Source } from "../../../core/errors/source.ts";
import { tokenize } from "./lexer.ts";
import type { SyntaxOptions } from "./options.ts";
import { type Dialect, Parser } from "./parser.ts";
import { Recovery } from "./recovery.ts";
import { TokenStream } from "./token-stream.ts";
import type { Token } from "./tokens.ts";
import { isSignificant } from "./tokens.ts";
import type { Root } from "./tree.ts";

/** Throws the first error, unless it `recovers`. What is missing in a recovered tree is a name that is empty. */
export function parse(source: Source, syntax: SyntaxOptions, dialect: Dialect, recovers = false): Parsed<Root> {
  try {
    return parseOnce(source, syntax, dialect, false);
  } catch (error) {
    // Recovery guesses where a tag ends, so it is kept away from templates that parse.
    if (recovers && error instanceof TemplateSyntaxError) return parseOnce(source, syntax, dialect, true);
    throw error;
  }
}

function parseOnce(source: Source, syntax: SyntaxOptions, dialect: Dialect, recovers: boolean): Parsed<Root> {
  const tokens = tokenize(source.text, syntax, recovers);
  const recovery = recovers ? new Recovery() : undefined;
  const all = dialect.findTags?.(tokens) ?? tokens;
  const significant = recovers
    ? all.filter((token) => isSignificant(token) && token.type !== "invalid")
    : all.filter(isSignificant);
  const stream = new TokenStream(source, dialect.filterTokens?.(significant) ?? significant, recovery);
  const body = new Parser(stream, dialect, recovery).parseTemplate();
  const tree: Root = { type: "Root", body, tokens, start: 0, end: source.text.length };
  return { source, tree, diagnostics: recovery ? withLexerErrors(recovery.diagnostics, all) : [] };
}

/** A tag that the lexer had to cut short would not parse either, and one message for it is enough. */
function withLexerErrors(parserErrors: readonly Diagnostic[], tokens: readonly Token[]): Diagnostic[] {
  const lexerErrors: Diagnostic[] = [];
  const cuts = new Set<number>();
  for (const [index, token] of tokens.entries()) {
    if (token.type !== "invalid") continue;
    lexerErrors.push(diagnostic("invalid-token", token.value, token));
    cuts.add(tokens[index + 1]?.start ?? token.end);
  }
  return [...lexerErrors, ...parserErrors.filter(({ start }) => !cuts.has(start))].sort(byStart);
}
