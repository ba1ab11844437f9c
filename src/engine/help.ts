/**
 * Lines of help in Markdown, each under its signature, which starts with the name. A name may have several.
 * Only tools import a language's help, so that no bundle for rendering holds it.
 */
export type HelpTable = Readonly<Record<string, string>>;

export interface LanguageHelp {
  readonly filters: HelpTable;
  readonly tests: HelpTable;
  readonly globals: HelpTable;
  /** A signature has no delimiters, and ` … ` for each body: `if test … else … endif`. */
  readonly tags: HelpTable;
  /** By tag, the names that the language provides in its body. */
  readonly locals: Readonly<Record<string, HelpTable>>;
}
