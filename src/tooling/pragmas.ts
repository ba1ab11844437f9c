/** Prettier's pragmas. It asks for them before it hands over any options, so the delimiters are not known here. */

/** A comment of Jinja or HTML, or else one line that starts with punctuation. A `#!` or `#jinja2:` line may come first. */
const FIRST_COMMENT = /^\ufeff?(?:#(?:!|jinja2:).*)?\s*(\{#[\s\S]*?#\}|<!--[\s\S]*?-->|[^\w\s@]+[ \t]*@.*)/;

function hasPragma(text: string, pragma: RegExp): boolean {
  return pragma.test(FIRST_COMMENT.exec(text)?.[1] ?? "");
}

/** What `requirePragma` requires. */
export function hasFormatPragma(text: string): boolean {
  return hasPragma(text, /\B@(?:format|prettier)\b/);
}

export function hasIgnorePragma(text: string): boolean {
  return hasPragma(text, /\B@no(?:format|prettier)\b/);
}
