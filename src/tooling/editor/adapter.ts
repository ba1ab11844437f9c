import type { LanguageHelp } from "../../engine/help.ts";
import type { Bound } from "../../engine/language.ts";
import type { FormatOptions } from "../format/format.ts";
import type { Tag, TagSpan } from "./tags.ts";

/** The names that a template can use, apart from variables. */
export interface Vocabulary {
  readonly tags: Iterable<string>;
  readonly filters: Iterable<string>;
  /** What `{% load %}` takes. */
  readonly libraries?: Iterable<string>;
}

/** All that the editor's queries need to know of one environment's language, besides its symbols. */
export interface Adapter {
  readonly help: LanguageHelp;
  /** Those of any expression. */
  readonly keywords: readonly string[];
  /** By tag, the further words that it takes. */
  readonly tagKeywords: Readonly<Record<string, readonly string[]>>;
  /** The tags whose body is plain text. */
  readonly opaqueTags: readonly string[];
  /** What a block may be called. */
  readonly blockName: RegExp;
  tagsOf(template: Bound): TagSpan[];
  /** What can be used after these tags. */
  vocabulary(before: readonly Tag[]): Vocabulary;
  /** Whether the block of this tag sees the variables of the loops around it. */
  seesLocals(block: Tag): boolean;
  /** Absent for a language that has no formatter. Gives nothing for a text that does not parse. */
  format?(text: string, options: FormatOptions): string | undefined;
}
