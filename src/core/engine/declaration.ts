/** The comments in which a template says what it takes: `{#def user: User, note?: string #}` and `{#import type … #}`. */
import { type Diagnostic, diagnostic } from "../errors/diagnostics.ts";
import type { Span } from "../errors/source.ts";

export interface Excerpt extends Span {
  readonly text: string;
}

/** `name`, `name: Type` or `name?: Type`, and in a component any of them with `= default`. */
export interface Entry {
  readonly name: Excerpt;
  /** It has a `?`. */
  readonly isOptional: boolean;
  readonly type: Excerpt | undefined;
  readonly default: Excerpt | undefined;
}

/** Its span is the whole comment. */
export interface Def extends Span {
  readonly kind: "def";
  readonly entries: readonly Entry[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Import extends Span {
  readonly kind: "import";
  /** TypeScript, from the word `import` on. */
  readonly statement: Excerpt;
}

export type Declaration = Def | Import;

/** The declaration in a comment, if it is one. `open` and `close` are the lengths of its delimiters. */
export function parseDeclaration(text: string, comment: Span, open = 2, close = 2): Declaration | undefined {
  const { start, end } = comment;
  const inside = text.slice(start + open, end - close).replace(/[-+]$/, "");
  // The word follows the delimiter directly: `{# def foo(): … #}` and `{# import the macros #}` are prose.
  const head = /^(?:[-+]\s*)?(?=(def(?:\s|$)|import\s[\s\S]*\bfrom\s*["']))/.exec(inside);
  if (!head) return undefined;
  const body = { start: start + open + head[0].length, end: start + open + inside.length };
  if (head[1]?.startsWith("import")) return { kind: "import", start, end, statement: excerpt(text, body) };
  return { kind: "def", start, end, ...parseEntries(text, { start: body.start + "def".length, end: body.end }) };
}

/** The declarations among the comments that stand at `offset`, with nothing but white space around them. */
export function declarationsAt(text: string, offset = 0, open = "{#", close = "#}"): Declaration[] {
  const found: Declaration[] = [];
  for (let start = offset; ; ) {
    while (/\s/.test(text.charAt(start))) start++;
    const closing = text.startsWith(open, start) ? text.indexOf(close, start + open.length) : -1;
    if (closing < 0) return found;
    const end = closing + close.length;
    const declaration = parseDeclaration(text, { start, end }, open.length, close.length);
    if (declaration) found.push(declaration);
    start = end;
  }
}

/** A remark of Python or TypeScript, a string, an arrow, a word, or any other character. */
const TOKEN = /(#.*|\/\/ .*|\/\*[\s\S]*?\*\/)|(["'`])(?:\\[\s\S]|(?!\2)[^\\])*\2|=>|[\p{ID_Continue}$]+|\S/gu;

function parseEntries(text: string, body: Span): Pick<Def, "entries" | "diagnostics"> {
  const entries: Entry[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const { head, value } of splitEntries(text, body)) {
    const [name, ...rest] = head;
    // Python's mark for "only keywords from here on" changes nothing.
    if (!value && (!name || (name.text === "*" && rest.length === 0))) continue;
    const isOptional = rest[0]?.text === "?";
    const [colon, ...type] = rest.slice(isOptional ? 1 : 0);
    const refuse = (message: string, at: Span = body) => diagnostics.push(diagnostic("bad-declaration", message, at));
    if (!name || !/^[\p{ID_Start}_$]/u.test(name.text)) refuse("expected a name in the declaration", name);
    else if (colon && colon.text !== ":") refuse(`expected ':' or ',' after '${name.text}'`, colon);
    else if (colon && type.length === 0) refuse(`expected a type after '${name.text}:'`, name);
    else if (value?.length === 0) refuse(`expected a default after '${name.text} ='`, name);
    else if (entries.some((entry) => entry.name.text === name.text)) refuse(`'${name.text}' is declared twice`, name);
    else entries.push({ name, isOptional, type: joined(text, type), default: joined(text, value ?? []) });
  }
  return { entries, diagnostics };
}

/** The tokens of each entry: those before its `=`, and those after. */
function* splitEntries(text: string, body: Span): Generator<{ head: Excerpt[]; value?: Excerpt[] }> {
  let entry: { head: Excerpt[]; value?: Excerpt[] } = { head: [] };
  let depth = 0;
  for (const { 0: token, 1: remark, index } of text.slice(body.start, body.end).matchAll(TOKEN)) {
    if (remark) continue;
    // Angle brackets pair up in a type, and compare in a default.
    if ((entry.value ? "([{" : "([{<").includes(token)) depth++;
    if ((entry.value ? ")]}" : ")]}>").includes(token)) depth--;
    const start = body.start + index;
    if (depth === 0 && token === ",") {
      yield entry;
      entry = { head: [] };
    } else if (depth === 0 && token === "=" && !entry.value) entry.value = [];
    else (entry.value ?? entry.head).push({ text: token, start, end: start + token.length });
  }
  yield entry;
}

function joined(text: string, tokens: readonly Span[]): Excerpt | undefined {
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last && excerpt(text, { start: first.start, end: last.end });
}

function excerpt(text: string, { start, end }: Span): Excerpt {
  const trimmed = text.slice(start, end).trimEnd();
  return { text: trimmed, start, end: start + trimmed.length };
}
