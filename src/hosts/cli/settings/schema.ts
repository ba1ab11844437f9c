import type { Delimiters } from "../../../core/engine/delimiters.ts";
import { DELIMITER_OPTIONS } from "../../../core/engine/delimiters.ts";
import type { Option, OptionSchema, OptionsOf } from "../../../core/engine/option-schema.ts";
import { option, withDefaults } from "../../../core/engine/option-schema.ts";
import { LIMITS_OPTION } from "../../../features/sandbox/limits.ts";
import type { LanguageDefinition } from "../../../languages/definition.ts";
import { DEFAULT_LANGUAGE, LANGUAGES } from "../../../languages/index.ts";
import { FORMAT_OPTIONS } from "../../../tooling/style.ts";

/** A setting is a flag, and a key of `jingu.config`. Those of the languages come from their definitions. */

const COMMON_SETTINGS = {
  language: option.text({ stage: "parse", help: "That of the templates, Jinja by default" }),
  searchPath: option.list({
    stage: "parse",
    default: [],
    flag: "-I, --search-path <folder>",
    holdsPaths: true,
    addsTo: "start",
    help: "More folders in which to look for templates",
  }),
  plugins: option.list({
    stage: "parse",
    default: [],
    flag: "--plugin <file>",
    holdsPaths: true,
    addsTo: "end",
    help: "Modules with your own filters",
  }),
  encoding: option.text({
    stage: "parse",
    help: "That of the files which are neither UTF-8 nor UTF-16, such as `windows-1252`. Output is UTF-8",
  }),
  ext: option.list({
    stage: "load",
    flag: "--ext <endings>",
    help: "In folders, takes only the files with these endings, such as `html,md`",
  }),
  ...FORMAT_OPTIONS,
  filters: option.list({ stage: "check", help: "The names of the filters that the application adds" }),
  tests: option.list({ stage: "check", help: "The names of the tests that the application adds" }),
  tags: option.list({ stage: "check", help: "The names of the tags that the application adds" }),
  globals: option.list({
    stage: "load",
    flag: "--global <names>",
    addsTo: "end",
    help: "The names that the application gives to every template",
  }),
};

/** The sandbox, Ansible and `Views` are built on the default language, and so are for it alone. */
const FEATURE_SETTINGS = {
  ansible: option.boolean({ stage: "parse", default: true, help: "Offers Ansible's filters and tests" }),
  ansibleNewlines: option.boolean({
    stage: "render",
    help: "As Ansible's `template` module: `trimBlocks`, includes lose their last newline, and the output keeps the template's",
  }),
  asAnsible: option.boolean({ stage: "parse", help: "Renders as the `template` module of ansible-core 2.20 does" }),
  role: option.text({
    stage: "parse",
    flag: "--role <folder>",
    holdsPaths: true,
    help: "With `asAnsible`, a role's variables, templates and files",
  }),
  vaultPasswordFiles: option.list({
    stage: "render",
    flag: "--vault-password-file <file>",
    holdsPaths: true,
    addsTo: "start",
    help: "With `asAnsible`, opens encrypted values and files",
  }),
  asViews: option.boolean({
    stage: "check",
    help: "Reads templates as `Views` would: without Ansible's filters, and with only the `extensions` that are named",
  }),
  sandbox: option.boolean({
    stage: "compile",
    help: "Runs templates in the sandbox, and follows no link out of the search path",
  }),
  ...LIMITS_OPTION,
};

/** What a command has been told. It is plain data, so that it can go to a worker. */
export interface Settings extends OptionsOf<typeof COMMON_SETTINGS>, OptionsOf<typeof FEATURE_SETTINGS> {
  readonly language: string;
  readonly searchPath: readonly string[];
  readonly plugins: readonly string[];
  /** The module of each library by its name, or `null` where only the name is known. */
  readonly libraries?: Readonly<Record<string, string | null>> | undefined;
  readonly autoescape?: boolean | undefined;
  /** Whether `--env` was given. */
  readonly offersEnv?: boolean | undefined;
  /** The file that some of these came from. */
  readonly configFile?: string | undefined;
  /** The language's own. */
  readonly [option: string]: unknown;
}

/** The options of a language that a flag or a key gives as they are. */
export function plainOptionsOf({ options }: LanguageDefinition): OptionSchema {
  return Object.fromEntries(
    Object.entries(options).filter(([, { kind, stage }]) => kind !== "code" && stage !== "load"),
  );
}

/** Only these rows bring their defaults. For the others, the environment has its own. */
export function ownSettingsOf(language: LanguageDefinition): OptionSchema {
  return { ...COMMON_SETTINGS, ...language.settings, ...(language === DEFAULT_LANGUAGE && FEATURE_SETTINGS) };
}

export function settingSchemaOf(language: LanguageDefinition): OptionSchema {
  return { ...COMMON_SETTINGS, ...plainOptionsOf(language), ...ownSettingsOf(language) };
}

/** By key, its row in each language that has it. */
export function allSettings(): Map<string, Map<LanguageDefinition, Option>> {
  const all = new Map<string, Map<LanguageDefinition, Option>>();
  for (const language of LANGUAGES) {
    for (const [key, row] of Object.entries(settingSchemaOf(language)))
      all.set(key, (all.get(key) ?? new Map()).set(language, row));
  }
  return all;
}

export function flagNamed(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** As commander spells it. A mapping has a flag only where its row says how. */
export function flagOf(key: string, { kind, flag, choices }: Option): string | undefined {
  const name = flagNamed(key);
  if (flag || kind === "mapping") return flag;
  return kind === "boolean" ? name : `${name} <${kind === "list" ? "names" : choices ? "kind" : "text"}>`;
}

export function delimitersOf(settings: Settings): Delimiters {
  return withDefaults(DELIMITER_OPTIONS, settings as OptionsOf<typeof DELIMITER_OPTIONS>);
}
