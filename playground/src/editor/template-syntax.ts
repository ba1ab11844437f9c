import { StreamLanguage, type StringStream } from "@codemirror/language";

/** Colours the tags that the languages have in common. It only guesses: errors come from the engine's own parsers. */

interface Position {
  /** What ends the tag or comment that is open. */
  closer: string | undefined;
  /** The colour of the next name, where its place decides that. */
  next: "keyword" | "macroName" | "propertyName" | undefined;
  quote: string | undefined;
}

const CLOSERS: Readonly<Record<string, string>> = { "{": "}}", "%": "%}", "#": "#}" };
const NEXT: Readonly<Record<string, Position["next"]>> = { "|": "macroName", ".": "propertyName" };
const KEYWORD = /^(?:and|as|else|if|import|in|is|not|only|or|recursive|with)$/;
const CONSTANT = /^(?:[Tt]rue|[Ff]alse|[Nn]one|null)$/;

function text(stream: StringStream, position: Position): string | null {
  if (stream.match(/^\{[{%#][-+]?/)) {
    const opener = stream.current().charAt(1);
    position.closer = CLOSERS[opener];
    position.next = opener === "%" ? "keyword" : undefined;
    return opener === "#" ? "comment" : "meta";
  }
  if (stream.match(/^<\/?[a-zA-Z][\w-]*>?/)) return "typeName";
  stream.next();
  stream.eatWhile(/[^{<]/);
  return null;
}

function comment(stream: StringStream, position: Position): string {
  if (stream.match(/^.*?#\}/)) position.closer = undefined;
  else stream.skipToEnd();
  return "comment";
}

function string(stream: StringStream, position: Position): string {
  while (position.quote && !stream.eol()) {
    const char = stream.next();
    if (char === "\\") stream.next();
    else if (char === position.quote) position.quote = undefined;
  }
  return "string";
}

function code(stream: StringStream, position: Position, closer: string): string | null {
  if (stream.eatSpace()) return null;
  // A tag that is still being typed must not swallow the next.
  if (stream.match(/^\{[{%]/, false)) return text(stream, position);
  if (stream.match(closer) || stream.match(`-${closer}`)) {
    position.closer = undefined;
    return "meta";
  }
  const { next } = position;
  position.next = undefined;
  if (stream.match(/^\d[\d_]*(?:\.\d+)?/)) return "number";
  if (stream.match(/^[\p{ID_Continue}$]+/u)) {
    const name = stream.current();
    return next ?? (KEYWORD.test(name) ? "keyword" : CONSTANT.test(name) ? "atom" : "variableName");
  }
  const char = stream.next() ?? "";
  if (char === '"' || char === "'") {
    position.quote = char;
    return string(stream, position);
  }
  position.next = NEXT[char];
  return "operator";
}

export const templateSyntax = StreamLanguage.define<Position>({
  startState: () => ({ closer: undefined, next: undefined, quote: undefined }),
  token(stream, position) {
    if (position.closer === undefined) return text(stream, position);
    if (position.closer === "#}") return comment(stream, position);
    return position.quote ? string(stream, position) : code(stream, position, position.closer);
  },
  languageData: { commentTokens: { block: { open: "{#", close: "#}" } } },
});
