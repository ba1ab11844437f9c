/** Those that stand for a character with a meaning in scripts, styles or addresses. */
const NAMED: Readonly<Record<string, string>> = {
  amp: "&",
  apos: "'",
  bsol: "\\",
  colon: ":",
  grave: "`",
  gt: ">",
  lt: "<",
  newline: "\n",
  quot: '"',
  tab: "\t",
};

const ENTITY = /&(?:#x([\da-f]+);?|#(\d+);?|(amp|apos|bsol|colon|grave|gt|lt|newline|quot|tab);)/gi;

/** The text of an attribute's value, as far as its syntax depends on it. */
export function decode(html: string): string {
  if (!html.includes("&")) return html;
  return html.replace(ENTITY, (_, hex?: string, decimal?: string, name?: string) =>
    name
      ? (NAMED[name.toLowerCase()] as string)
      : String.fromCharCode(Math.min(hex ? Number.parseInt(hex, 16) : Number(decimal), 0xfffd)),
  );
}

export function entityOf(char: string): string {
  return `&#${char.codePointAt(0)};`;
}

/** Replaces each character that `special` matches. Where the browser `decodes`, that includes its entities. */
export function replaceChars(html: string, special: RegExp, decodes: boolean, by: (char: string) => string): string {
  const replaced = html.replace(special, by);
  if (!decodes) return replaced;
  return replaced.replace(ENTITY, (entity) => (decode(entity).search(special) < 0 ? entity : by(decode(entity))));
}
