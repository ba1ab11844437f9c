import { fail, TemplateLimitError } from "../../../core/errors/errors.ts";
import { parseJson } from "../../../python/parse-json.ts";
import { repr } from "../../../python/text.ts";

export interface Token {
  /** `name`, `quoted`, `literal`, `number`, `end`, or the punctuation itself. */
  readonly kind: string;
  readonly value?: unknown;
  readonly offset: number;
}

const TOKEN = /([ \t\r\n]+)|([a-zA-Z_]\w*)|(-?\d+)|(['"`])|\[[?\]]|\|\||&&|[<>=!]=|[.*[\]{}(),:@&|<>!]/y;

export function refuseQuery(text: string, offset: number, cause: string): never {
  fail(`the JMESPath query ${repr(text)} ${cause} at character ${offset + 1}`);
}

/** The last token is always the `end`. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; ) {
    TOKEN.lastIndex = offset;
    const [written, space, name, digits, quote] =
      TOKEN.exec(text) ?? refuseQuery(text, offset, `has an unexpected ${repr(text.charAt(offset))}`);
    let end = offset + written.length;
    if (quote) {
      while (end < text.length && text[end] !== quote) end += text[end] === "\\" ? 2 : 1;
      if (end >= text.length) refuseQuery(text, offset, "has an open quote");
      const value = quotedValue(quote, text.slice(offset + 1, end++));
      if (value === undefined) refuseQuery(text, offset, "has text that is not JSON");
      tokens.push({ kind: quote === '"' ? "quoted" : "literal", value, offset });
    } else if (name) tokens.push({ kind: "name", value: name, offset });
    else if (digits) tokens.push({ kind: "number", value: Number(digits), offset });
    else if (!space) tokens.push({ kind: written, offset });
    offset = end;
  }
  return [...tokens, { kind: "end", offset: text.length }];
}

function quotedValue(quote: string, body: string): unknown {
  if (quote === '"') return jsonValue(`"${body}"`);
  const text = body.replaceAll(`\\${quote}`, quote);
  if (quote === "'") return text;
  // What is not JSON counts as text, and Ansible's own examples rely on that.
  const value = jsonValue(text);
  return value === undefined ? jsonValue(`"${text.trimStart()}"`) : value;
}

function jsonValue(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof TemplateLimitError) throw error;
    return undefined;
  }
}
