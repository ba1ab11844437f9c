/** How a template's text is split into tags and data. */
export interface SyntaxOptions {
  /** `{%` by default. */
  readonly blockStartString: string;
  /** `%}` by default. */
  readonly blockEndString: string;
  /** `{{` by default. */
  readonly variableStartString: string;
  /** `}}` by default. */
  readonly variableEndString: string;
  /** `{#` by default. */
  readonly commentStartString: string;
  /** `#}` by default. */
  readonly commentEndString: string;
  /** A line that starts with this is a statement. */
  readonly lineStatementPrefix: string | null;
  /** The rest of a line after this is a comment. */
  readonly lineCommentPrefix: string | null;
  /** Drops the first newline after a block tag or comment. */
  readonly trimBlocks: boolean;
  /** Drops the indentation before a block tag or comment. */
  readonly lstripBlocks: boolean;
  /** What each line break of the template's text becomes. */
  readonly newlineSequence: "\n" | "\r\n" | "\r";
  /** Keeps the one newline at the end of a template, which is dropped by default. */
  readonly keepTrailingNewline: boolean;
}

export const DEFAULT_SYNTAX: SyntaxOptions = {
  blockStartString: "{%",
  blockEndString: "%}",
  variableStartString: "{{",
  variableEndString: "}}",
  commentStartString: "{#",
  commentEndString: "#}",
  lineStatementPrefix: null,
  lineCommentPrefix: null,
  trimBlocks: false,
  lstripBlocks: false,
  newlineSequence: "\n",
  keepTrailingNewline: false,
};

/** The syntax options among `given`, with the defaults for the rest. */
export function resolveSyntax(given: Partial<SyntaxOptions>): SyntaxOptions {
  const keys = Object.keys(DEFAULT_SYNTAX) as (keyof SyntaxOptions)[];
  if (keys.every((key) => given[key] === undefined)) return DEFAULT_SYNTAX;
  const syntax: SyntaxOptions = { ...DEFAULT_SYNTAX };
  for (const key of keys) {
    const value = given[key];
    if (value === "" && key.endsWith("String")) throw new TypeError(`${key} cannot be empty`);
    if (value !== undefined) Object.assign(syntax, { [key]: value });
  }
  if (new Set([syntax.blockStartString, syntax.variableStartString, syntax.commentStartString]).size < 3) {
    throw new TypeError("blockStartString, variableStartString and commentStartString must differ");
  }
  if (!["\n", "\r\n", "\r"].includes(syntax.newlineSequence)) {
    throw new TypeError(String.raw`newlineSequence must be "\n", "\r\n" or "\r"`);
  }
  return syntax;
}
