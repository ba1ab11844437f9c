import { Composer, type CST, type Document, Lexer, Parser } from "yaml";
import { type DataText, failAt } from "./errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "./limits.ts";
import { type LocalTags, YamlValues } from "./yaml-values.ts";

/** PyYAML's `safe_load`. A text without a document is `None`. */
export function parseYaml(text: string, filename?: string, localTags?: LocalTags): unknown {
  const source = { text, filename };
  const [first, second] = compose(source);
  if (second) failAt(source, second.range[0], "a second YAML document starts here, where only one is expected");
  return new YamlValues(source, localTags).of(first?.contents ?? null);
}

/** PyYAML's `safe_load_all`. */
export function parseYamlDocuments(text: string, filename?: string): unknown[] {
  const source = { text, filename };
  return Array.from(compose(source), (document) => new YamlValues(source).of(document.contents));
}

/** The library reads the structure only. Its types are those of another YAML than PyYAML's. */
function* compose(source: DataText): Generator<Document.Parsed> {
  const composer = new Composer({ schema: "failsafe", resolveKnownTags: false, merge: false, uniqueKeys: false });
  for (const document of composer.compose(tokenize(source))) {
    const [error] = document.errors;
    if (error)
      failAt(
        source,
        error.pos[0],
        error.message.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()),
      );
    yield document;
  }
}

function* tokenize(source: DataText): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(source.text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar at hand.
    if (parser.stack.length > MAX_DEPTH + 2) failAt(source, parser.offset - 1, TOO_DEEP);
  }
  yield* parser.end();
}
