import type { FilterSyntax } from "../syntax/expressions.ts";
import { parseExpression } from "../syntax/expressions.ts";
import { partOf, tokenize } from "../syntax/lexer.ts";
import { type Dialect, type TagParser, tagOf, type Vocabulary } from "../syntax/parser.ts";

/** A tag of which nothing is known, but for the `_("…")` among its arguments. */
const anyTag: TagParser = (parser, { words, start, end }) => {
  const values = words
    .map((word) => partOf(word, /^[\w:.@-]+=/.exec(word.text)?.[0].length ?? 0))
    .filter(({ text }) => /(^|:)_\(["']/.test(text))
    .map((word) => parseExpression(parser, word));
  return { type: "FirstOf", values, target: undefined, start, end };
};

/**
 * A dialect in which each unknown library that this text loads has whatever the text uses. A project's libraries are
 * mostly Python's, and finding its messages must not need them.
 */
export function withStandIns(dialect: Dialect, text: string): Dialect {
  const tokens = tokenize(text, false).filter(({ kind }) => kind === "tag" || kind === "variable");
  const tags = tokens.filter(({ kind }) => kind === "tag").map(tagOf);
  const loaded = tags.flatMap(({ name, words }) => (name === "load" ? words.map((word) => word.text) : []));
  const names = tokens.flatMap(({ contents }) => contents.text.match(/\w+/g) ?? []);
  const known = [...dialect.libraries.values(), dialect.builtins];
  const standIn: Vocabulary = {
    tags: new Map([
      ...[...loaded, ...tags.map(({ name }) => name)].map((name) => [name, anyTag] as const),
      ...known.flatMap((vocabulary) => [...vocabulary.tags]),
    ]),
    filters: new Map<string, FilterSyntax>([
      ...names.map((id) => [id, { id, argument: "optional" }] as const),
      ...known.flatMap((vocabulary) => [...vocabulary.filters]),
    ]),
  };
  return { ...dialect, libraries: new Map([...loaded.map((name) => [name, standIn] as const), ...dialect.libraries]) };
}
