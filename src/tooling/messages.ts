import type { BaseEnvironment } from "../core/engine/base-environment.ts";
import type { Source } from "../core/errors/source.ts";

/** One message to translate. */
export interface Message {
  readonly context: string | undefined;
  readonly singular: string;
  readonly plural: string | undefined;
  readonly offset: number;
  /** For the translator. */
  readonly comments: string[];
}

/** How an application marks its messages, beyond what its language does. */
export interface Markers {
  /** Functions, as `xgettext` spells them. */
  readonly functions: readonly string[];
  /** How comments for translators start. */
  readonly commentTags: readonly string[];
}

/** Gives the messages of one template, and the text that their offsets count in. */
export type Extractor = (
  source: Source,
  environment: BaseEnvironment,
) => { text: string; messages: readonly Message[] };
