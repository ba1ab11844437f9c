import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { OptionValues } from "commander";
import { encodingNamed } from "../../../core/engine/loaders/decode.ts";
import type { OptionSchema } from "../../../core/engine/option-schema.ts";
import { withDefaults } from "../../../core/engine/option-schema.ts";
import { describeError, UsageError } from "../../../core/errors/describe.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import type { PlainObject } from "../../../core/values/kinds.ts";
import { resolveLimits } from "../../../features/sandbox/limits.ts";
import type { LanguageDefinition } from "../../../languages/definition.ts";
import { DEFAULT_LANGUAGE, languageNamed } from "../../../languages/index.ts";
import { findConfig, readConfig } from "./config-file.ts";
import { settingsAmong } from "./flags.ts";
import type { Settings } from "./schema.ts";
import { allSettings, flagOf, ownSettingsOf, settingSchemaOf } from "./schema.ts";
import { combined, readValue, withPaths } from "./values.ts";

/** What a command changes in the defaults, where the language has that setting. */
type Defaults = (given: PlainObject, schema: OptionSchema) => PlainObject;

/** The defaults, under the `jingu.config` file, under the flags. */
export async function resolveSettings(flags: OptionValues, defaults?: Defaults): Promise<Settings> {
  const configFile: string | undefined = flags.config === false ? undefined : (flags.config ?? findConfig("."));
  const written = configFile === undefined ? {} : await readConfig(configFile, flags.encoding);
  const language = asUsage(() => languageNamed(flags.language ?? written.language ?? DEFAULT_LANGUAGE.name));
  const schema = settingSchemaOf(language);
  const fromFlags = checked(language, settingsAmong(flags), flagName);
  const fromFile = checked(language, written, (key) => `${configFile}: '${key}'`);
  const anchor = (path: string): string => (isAbsolute(path) ? path : join(dirname(configFile as string), path));

  const given: PlainObject = {};
  for (const [key, row] of Object.entries(schema)) {
    const value = combined(row, row.holdsPaths ? withPaths(fromFile[key], anchor) : fromFile[key], fromFlags[key]);
    if (value !== undefined) given[key] = value;
  }
  const usual = {
    ...withDefaults(ownSettingsOf(language), {}),
    ...defaults?.(given, schema),
    ...ansibleDefaults(given),
  };
  const applicable = Object.entries(usual).filter(([key, value]) => key in schema && value !== undefined);
  const settings = {
    ...Object.fromEntries(applicable),
    ...given,
    language: language.name,
    offersEnv: flags.env,
    configFile,
  } as Settings;
  checkTogether(settings, fromFlags);
  return settings;
}

/** For the commands that only read templates. These may be meant for any application, so more extensions are on. */
export function resolveToolSettings(flags: OptionValues, more: PlainObject = {}): Promise<Settings> {
  return resolveSettings(flags, ({ asViews }, { extensions }) => ({
    ...(asViews ? { extensions: [], ansible: false } : { extensions: extensions?.toolDefault }),
    ...more,
  }));
}

function ansibleDefaults({ asAnsible, ansibleNewlines }: PlainObject): PlainObject {
  const newlines = { trimBlocks: true, keepTrailingNewline: false };
  return asAnsible ? { ...newlines, extensions: [], ansible: true } : ansibleNewlines ? newlines : {};
}

function flagName(key: string, value: unknown): string {
  const [row] = allSettings().get(key)?.values() ?? [];
  return `--${value === false ? "no-" : ""}${/--([\w-]+)/.exec((row && flagOf(key, row)) ?? "")?.[1]}`;
}

function checked(
  language: LanguageDefinition,
  given: PlainObject,
  labelOf: (key: string, value: unknown) => string,
): PlainObject {
  const schema = settingSchemaOf(language);
  const settings: PlainObject = {};
  for (const [key, value] of Object.entries(given)) {
    const row = Object.hasOwn(schema, key) ? schema[key] : undefined;
    if (!row) refuseSetting(key, labelOf(key, value), language.name);
    if (value !== null && value !== undefined) settings[key] = readValue(row, value, labelOf(key, value));
  }
  return settings;
}

/** Refuses a flag or a key, `label`, that needs a setting which this language lacks. */
export function refuseSetting(key: string, label: string, language: string): never {
  const all = allSettings();
  const served = [...(all.get(key)?.keys() ?? [])].map(({ name }) => name);
  if (served.length === 0) throw new UsageError(`${label} is not a setting${suggestion(key, all.keys())}`);
  throw new UsageError(`${label} is for --language ${served.join(" or ")}, and cannot be used with ${language}`);
}

function checkTogether(settings: Settings, fromFlags: PlainObject): void {
  const { asAnsible, autoescape, ansible, searchPath, encoding } = settings;
  if (fromFlags.limits && !settings.sandbox) throw new UsageError("--sandbox-limit needs --sandbox");
  const needy = ["role", "vaultPasswordFiles"].find((key) => key in fromFlags);
  if (needy && !asAnsible) throw new UsageError(`${flagName(needy, true)} needs --as-ansible`);
  const isLenient = !String(settings.undefined).startsWith("strict");
  const conflict = autoescape ? "autoescape" : !ansible ? "ansible" : isLenient && "undefined";
  if (asAnsible && conflict)
    throw new UsageError(`--as-ansible decides the setting '${conflict}' itself; leave that out`);
  const missing = searchPath.find((folder) => !statSync(folder, { throwIfNoEntry: false })?.isDirectory());
  if (missing !== undefined) throw new UsageError(`the search path names ${missing}, which is not a folder`);
  asUsage(() => [encodingNamed(encoding), resolveLimits(settings.limits)]);
}

/** What a check throws for a wrong setting is the user's mistake, and has that exit code. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    refuseUsage(error);
  }
}

export function refuseUsage(error: unknown): never {
  throw error instanceof TypeError || error instanceof RangeError ? new UsageError(describeError(error)) : error;
}
