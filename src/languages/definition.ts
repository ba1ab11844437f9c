import type { BaseEnvironment } from "../core/engine/base-environment.ts";
import type { OptionSchema } from "../core/engine/option-schema.ts";
import type { Precompiler } from "../core/engine/precompiler.ts";
import type { PlainObject } from "../core/values/kinds.ts";
import type { LanguageTooling } from "../tooling/language-tooling.ts";
import type { Plugin } from "./plugins.ts";

/**
 * All that hosts and tools know of a language. It holds only data, and loads the code that is asked for, so a command
 * can know every language's flags and still start quickly.
 */
export interface LanguageDefinition<Options extends object = object> {
  /** As `--language` takes it. It is also the `id` of its `Language`. */
  readonly name: string;
  /** Those of the files that can only be its templates. */
  readonly endings: readonly string[];
  /** Those of its environment. Each that plain data can spell is also a flag, and a key of `jingu.config`. */
  readonly options: OptionSchema;
  /** The flags and keys that differ from its options in their form or their default. */
  readonly settings?: OptionSchema;
  /** What its precompiled modules import. */
  readonly runtimeEntry: string;
  /** Its values are JavaScript's, and not Python's. */
  readonly hasPlainValues?: boolean;
  /** A template may extend its own name, and then means the one that it hides in a later folder. */
  readonly mayExtendItself?: boolean;
  loadSetup(): Promise<LanguageSetup<Options>>;
  loadPrecompiler(): Promise<Precompiler>;
  loadTooling(): Promise<LanguageTooling>;
}

/** How a host makes an environment. */
export interface LanguageSetup<Options extends object = object> {
  createEnvironment(options: Options): BaseEnvironment;
  /** Turns what the definition's `settings` spell otherwise into options. */
  optionsFrom?(settings: PlainObject): Options;
  /** For an environment that `addPlugins` cannot add to once it is made. `readFolders` puts what options name in their place. */
  createWithPlugins?(
    options: Options,
    plugins: readonly Plugin[],
    readFolders: (options: Options) => Options,
  ): Promise<BaseEnvironment>;
}
