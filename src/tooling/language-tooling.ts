import type { BaseEnvironment } from "../core/engine/base-environment.ts";
import type { Bound } from "../core/engine/language.ts";
import { UsageError } from "../core/errors/describe.ts";
import type { Source } from "../core/errors/source.ts";
import type { Checks } from "./checks/checker.ts";
import type { Declared } from "./declared.ts";
import type { Adapter } from "./editor/adapter.ts";
import type { TextQueries } from "./editor/text-queries.ts";
import type { Extractor, Markers } from "./messages.ts";
import type { DataRules } from "./needs/needs.ts";
import type { FormatOptions, Style } from "./style.ts";
import type { TagSyntax } from "./tag-syntax.ts";
import type { TypeScriptRules } from "./typescript/translate.ts";

/** What a language gives the tools. A tool does what it can without its part, or else refuses the language by name. */
export interface LanguageTooling<Template extends Bound = Bound> {
  /** Teaches an environment what the application is said to add, where its parser must know that. */
  declare?(environment: BaseEnvironment, declared: Declared): void;
  /** For the HTML around the tags, and for `jingu-ignore`. */
  readonly tags?: TagSyntax;
  readonly checks?: Checks<Template>;
  /** For `vars` and `types`. */
  readonly data?: DataRules;
  extractor?(markers: Markers): Extractor;
  /** The options hold the environment's own too. Throws for a template that does not parse. */
  format?(source: Source, options: FormatOptions): string;
  /** The choices that its formatter does not make. */
  readonly fixedStyle?: readonly (keyof Style)[];
  editor?(environment: BaseEnvironment): Adapter;
  /** For typed templates. */
  readonly typeScript?: TypeScriptRules<Template>;
  textQueries?(environment: BaseEnvironment): TextQueries | undefined;
}

export function requirePart<Part>(part: Part | undefined, tool: string, language: string): Part {
  if (part === undefined) throw new UsageError(`${tool} cannot be used with ${language}`);
  return part;
}
