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
import type { Style } from "./style.ts";
import type { TypeScriptRules } from "./typescript/translate.ts";

/** What a language gives the tools. A tool does what it can without its part, or else refuses the language by name. */
export interface LanguageTooling<Template extends Bound = Bound> {
  /** Teaches an environment what the application is said to add, where its parser must know that. */
  declare?(environment: BaseEnvironment, declared: Declared): void;
  readonly checks?: Checks<Template>;
  /** For `vars` and `types`. */
  readonly data?: DataRules;
  extractor?(markers: Markers): Extractor;
  /** The options hold the environment's own too. Throws for a template that does not parse. */
  format?(source: Source, options: Partial<Style>): string;
  editor?(environment: BaseEnvironment): Adapter;
  /** For typed templates. */
  readonly typeScript?: TypeScriptRules<Template>;
  textQueries?(environment: BaseEnvironment): TextQueries | undefined;
}

export function requirePart<Part>(part: Part | undefined, tool: string, language: string): Part {
  if (part === undefined) throw new UsageError(`${tool} cannot be used with ${language}`);
  return part;
}
