import type { Parsed } from "../../../core/engine/language.ts";
import { byStart, diagnostic } from "../../../core/errors/diagnostics.ts";
import type { Source } from "../../../core/errors/source.ts";
import { tokenize } from "./lexer.ts";
import { type Dialect, Parser } from "./parser.ts";
import type { Root } from "./tree.ts";

/**
 * To Django, a half-typed `{{ user.` is text. So a parser that recovers reads it as a tag only for the tree, and its
 * diagnostics stay Django's. To these it adds `unclosed-delimiter`, the only one that does not stop a render.
 */
export function parse(source: Source, dialect: Dialect, recovers: boolean): Parsed<Root> {
  const strict = new Parser(source, dialect, tokenize(source.text, false), recovers).parse();
  const tokens = recovers ? tokenize(source.text, true) : [];
  const message = "this tag is not closed on its line, so it is printed as text";
  const warnings = tokens
    .filter(({ isHalfTyped }) => isHalfTyped)
    .map((token) => diagnostic("unclosed-delimiter", message, token));
  if (warnings.length === 0) return strict;
  const { tree } = new Parser(source, dialect, tokens, true).parse();
  return { source, tree, diagnostics: [...strict.diagnostics, ...warnings].sort(byStart) };
}
