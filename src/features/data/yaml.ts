import { Composer, type CST, type Document, type ErrorCode, Lexer, Parser, type YAMLError } from "#yaml";
import { type DataText, failAt } from "./errors.ts";
import { MAX_DEPTH, MAX_YAML_TOKENS, TOO_DEEP, TOO_MANY_TOKENS } from "./limits.ts";
import { indentLongValues, offsetBefore } from "./yaml-indentation.ts";
import { firstUnclosed } from "./yaml-unclosed.ts";
import { type LocalTags, type OnKeys, YamlValues } from "./yaml-values.ts";

interface Composed {
  readonly source: DataText;
  readonly documents: readonly Document.Parsed[];
  readonly error: YAMLError | undefined;
}

/** Hears of each mapping, and of the offset of each of its keys in `text`. */
export type OnMapping = (mapping: object, offsets: ReadonlyMap<unknown, number>, text: string) => void;

/** PyYAML's `safe_load`. A text without a document is `None`. */
export function parseYaml(text: string, filename?: string, localTags?: LocalTags, onMapping?: OnMapping): unknown {
  const { source, documents } = composeLeniently({ text, filename });
  const [first, second] = documents;
  if (second) failAt(source, second.range[0], "a second YAML document starts here, where only one is expected");
  const written = (offset: number): number => (source.text === text ? offset : offsetBefore(text, source.text, offset));
  const onKeys: OnKeys | undefined =
    onMapping && ((mapping, keys) => onMapping(mapping, new Map(keys.map(([key, at]) => [key, written(at)])), text));
  return new YamlValues(source, localTags, onKeys).of(first?.contents ?? null);
}

/** PyYAML's `safe_load_all`. */
export function parseYamlDocuments(text: string, filename?: string, localTags?: LocalTags): unknown[] {
  const { source, documents } = composeLeniently({ text, filename });
  return documents.map((document) => new YamlValues(source, localTags).of(document.contents));
}

function composeLeniently(source: DataText): Composed {
  // The library takes an escaped quote at the very end for a closing one, unless a line break follows.
  if (/''$|\\"$/.test(source.text)) composeLeniently({ ...source, text: `${source.text}\n` });
  const strict = compose(source);
  if (!strict.error) return strict;
  const text = indentLongValues(source.text);
  const lenient = text === source.text ? strict : compose({ ...source, text });
  if (!lenient.error) return lenient;
  // The library notices an open quote or bracket only lines later, and may then name another cause.
  const offset = offsetBefore(source.text, text, lenient.error.pos[0]);
  const unclosed = firstUnclosed(source.text, offset);
  if (unclosed) failAt(source, unclosed.offset, unclosed.cause);
  return refuse(source, offset, lenient.error);
}

/** The library reads the structure only. Its types are those of another YAML than PyYAML's. */
function compose(source: DataText): Composed {
  const options = { schema: "failsafe", resolveKnownTags: false, merge: false, uniqueKeys: false, strict: false };
  const documents = [...new Composer(options).compose(tokenize(source))];
  return { source, documents, error: documents.find(({ errors }) => errors.length > 0)?.errors[0] };
}

/** Plainer words for the commonest errors. */
const CAUSES: Partial<Record<ErrorCode, string>> = {
  BLOCK_AS_IMPLICIT_KEY: "a value that holds ': ' needs quotes, and a key must line up with its neighbours",
  MULTILINE_IMPLICIT_KEY: "expected 'key: value' on this line, with a space after the colon",
  TAB_AS_INDENT: "YAML is indented with spaces, not tabs",
};

function refuse(source: DataText, offset: number, { code, message }: YAMLError): never {
  failAt(source, offset, CAUSES[code] ?? message.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()));
}

function* tokenize(source: DataText): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(source.text)) {
    yield* parser.next(lexeme);
    if (++count > MAX_YAML_TOKENS) failAt(source, parser.offset - 1, TOO_MANY_TOKENS);
    // The stack also holds the document and the scalar at hand.
    if (parser.stack.length > MAX_DEPTH + 2) failAt(source, parser.offset - 1, TOO_DEEP);
  }
  yield* parser.end();
}
