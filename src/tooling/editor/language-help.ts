import type { Description } from "../../core/values/builtin.ts";

/** Lines of help in Markdown, each under its signature, which starts with the name. A name may have several. */
export type HelpTable = Readonly<Record<string, string>>;

/** What editors show of a language. Its filters and tests describe themselves. */
export interface LanguageHelp {
  /** A signature has no delimiters, and ` … ` for each body: `if test … else … endif`. */
  readonly tags: HelpTable;
  /** By tag, the names that the language provides in its body. */
  readonly locals: Readonly<Record<string, HelpTable>>;
  /** For the globals that do not describe themselves. */
  readonly globals?: Readonly<Record<string, Description>>;
  /** How a filter is written with its parameters, unless that is as a call. */
  spell?(name: string, parameters: string): string;
}
