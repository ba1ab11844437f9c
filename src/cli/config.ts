import { existsSync, statSync } from "node:fs";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { withPlainNewlines } from "../data/pieces.ts";
import { encodingNamed } from "../engine/loaders/decode.ts";
import { describeError, UsageError } from "../errors/describe.ts";
import { suggestion } from "../errors/suggest.ts";
import { readText } from "../files/input.ts";
import { resolvePolicies } from "../languages/jinja/policies.ts";
import { resolveSyntax } from "../languages/jinja/syntax/options.ts";
import { isPlainObject, type PlainObject } from "../values/kinds.ts";
import { importUserModule } from "./plugins.ts";
import {
  ANSIBLE_DEFAULTS,
  DEFAULT_SETTINGS,
  LANGUAGE_DEFAULTS,
  type LanguageName,
  LIMITS,
  languagesOf,
  requireLanguage,
  SETTINGS,
  type Setting,
  type Settings,
} from "./setting-list.ts";

export const MODULE_EXTENSIONS = [".js", ".mjs", ".cjs"];
const CONFIG_NAMES = ["", ".yaml", ".yml", ".json", ".toml", ...MODULE_EXTENSIONS].map((end) => `jingu.config${end}`);
const NEWLINES = new Map([
  ["lf", "\n"],
  ["crlf", "\r\n"],
  ["cr", "\r"],
]);

/** `config` is the file to read, `false` for none, or `undefined` for the nearest. */
export async function combineSettings(
  config: string | false | undefined,
  flags: PlainObject,
  defaults: Partial<Settings>,
): Promise<Settings> {
  const fromFlags = checked(flags, flagOf);
  const configFile = config === false ? undefined : (config ?? findConfig("."));
  const fromFile = configFile === undefined ? {} : await readConfig(configFile, fromFlags.encoding);
  const language = fromFlags.language ?? fromFile.language ?? "jinja";
  checkLanguage(language, { ...fromFile, ...fromFlags }, (key) =>
    key in fromFlags ? flagOf(key, fromFlags[key]) : `${configFile}: '${key}'`,
  );
  const limits = (fromFile.limits ?? fromFlags.limits) && { ...fromFile.limits, ...fromFlags.limits };
  const settings: Settings = {
    ...DEFAULT_SETTINGS,
    ...defaults,
    ...(language !== "jinja" && LANGUAGE_DEFAULTS),
    ...((fromFlags.ansibleNewlines ?? fromFile.ansibleNewlines) && { trimBlocks: true, keepTrailingNewline: false }),
    ...((fromFlags.asAnsible ?? fromFile.asAnsible) && ANSIBLE_DEFAULTS),
    ...fromFile,
    ...fromFlags,
    searchPath: [...(fromFlags.searchPath ?? []), ...(fromFile.searchPath ?? [])],
    plugins: [...(fromFile.plugins ?? []), ...(fromFlags.plugins ?? [])],
    vaultPasswordFiles: [...(fromFlags.vaultPasswordFiles ?? []), ...(fromFile.vaultPasswordFiles ?? [])],
    globals: [...(fromFile.globals ?? []), ...(fromFlags.globals ?? [])],
    limits,
    configFile,
  };
  if (fromFlags.limits && !settings.sandbox) throw new UsageError("--sandbox-limit needs --sandbox");
  checkAnsibleSettings(settings, fromFlags);
  const missing = settings.searchPath.find((folder) => !statSync(folder, { throwIfNoEntry: false })?.isDirectory());
  if (missing !== undefined) throw new UsageError(`the search path names ${missing}, which is not a folder`);
  try {
    resolveSyntax(settings);
    encodingNamed(settings.encoding);
    if (settings.timeZone !== undefined) new Intl.DateTimeFormat("en", { timeZone: settings.timeZone });
  } catch (error) {
    throw new UsageError(describeError(error));
  }
  return settings;
}

function flagOf(key: Key, value?: unknown): string {
  const name = SETTINGS[key].flag?.match(/--([\w-]+)/)?.[1];
  return name === undefined ? key : `--${value === false ? "no-" : ""}${name}`;
}

/** Refuses a setting that the language cannot honour, unless it asks for what the language does anyway. */
function checkLanguage(language: LanguageName, given: Partial<Settings>, nameOf: (key: Key) => string): void {
  for (const [key, value] of Object.entries(given) as [Key, unknown][]) {
    const isUsual = Array.isArray(value) ? value.length === 0 : value === (LANGUAGE_DEFAULTS[key] ?? false);
    if (!isUsual) requireLanguage({ language }, nameOf(key), ...languagesOf(key));
  }
  if (language === "nunjucks" && !["default", "strict"].includes(given.undefined ?? "default")) {
    throw new UsageError(`${nameOf("undefined")} takes default or strict with --language nunjucks`);
  }
}

function checkAnsibleSettings(settings: Settings, fromFlags: Partial<Settings>): void {
  const { asAnsible, autoescape, ansible } = settings;
  const needy = fromFlags.role !== undefined ? "--role" : fromFlags.vaultPasswordFiles && "--vault-password-file";
  if (needy && !asAnsible) throw new UsageError(`${needy} needs --as-ansible`);
  const conflict = autoescape
    ? "autoescape"
    : !ansible
      ? "ansible"
      : !settings.undefined.startsWith("strict") && "undefined";
  if (asAnsible && conflict)
    throw new UsageError(`--as-ansible decides the setting '${conflict}' itself; leave that out`);
}

/** The search ends at a repository's root, and at another user's folder: the file can name code to run. */
export function findConfig(folder: string): string | undefined {
  const found = CONFIG_NAMES.map((name) => join(folder, name)).filter((path) => existsSync(path));
  if (found.length > 1) throw new UsageError(`both ${found.join(" and ")} exist; keep one, or choose with --config`);
  const parent = join(folder, "..");
  if (found.length === 1 || existsSync(join(folder, ".git")) || resolve(parent) === resolve(folder)) return found[0];
  return statSync(parent).uid === statSync(folder).uid ? findConfig(parent) : undefined;
}

async function readConfig(file: string, encoding: string | undefined): Promise<Partial<Settings>> {
  const content = await parseConfig(file, encoding).catch((error) => {
    throw new UsageError(describeError(error));
  });
  if (content !== null && !isPlainObject(content)) throw new UsageError(`${file}: expected a mapping of settings`);
  const settings = checked(content ?? {}, (key) => `${file}: '${key}'`);
  const anchor = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const anchored = (paths: readonly string[] = []): string[] => paths.map(anchor);
  const libraries = Object.entries(settings.libraries ?? {}).map(([name, path]) => [name, anchor(path)]);
  return {
    ...settings,
    ...(settings.role !== undefined && { role: anchor(settings.role) }),
    ...(settings.libraries && { libraries: Object.fromEntries(libraries) }),
    searchPath: anchored(settings.searchPath),
    plugins: anchored(settings.plugins),
    vaultPasswordFiles: anchored(settings.vaultPasswordFiles),
  };
}

async function parseConfig(file: string, encoding: string | undefined): Promise<unknown> {
  const extension = extname(file).toLowerCase();
  if (MODULE_EXTENSIONS.includes(extension)) return (await importUserModule(file)).default;
  const text = withPlainNewlines(readText(file, encoding));
  if (extension === ".json") return (await import("../data/json.ts")).parseJson(text, file);
  if (extension === ".toml") return (await import("../data/toml.ts")).parseToml(text, file);
  return (await import("../data/yaml.ts")).parseYaml(text, file);
}

type Key = keyof typeof SETTINGS;

function checked(given: PlainObject, nameOf: (key: Key) => string): Partial<Settings> {
  const settings: PlainObject = {};
  for (const [key, written] of Object.entries(given) as [Key, unknown][]) {
    if (!Object.hasOwn(SETTINGS, key)) {
      throw new UsageError(`${nameOf(key)} is not a setting${suggestion(key, Object.keys(SETTINGS))}`);
    }
    if (written === null || written === undefined) continue;
    const value = key === "newlineSequence" ? newlineName(written) : listed(SETTINGS[key], written);
    const expected = unmetExpectation(SETTINGS[key], value);
    if (expected) throw new UsageError(`${nameOf(key)} takes ${expected}`);
    settings[key] = key === "newlineSequence" ? NEWLINES.get(value as string) : value;
  }
  return settings;
}

/** A newline may also be given as itself, or as a shell passes `'\r\n'`. */
function newlineName(written: unknown): string {
  return String(written)
    .replace(/\r|\\r/, "cr")
    .replace(/\n|\\n/, "lf")
    .toLowerCase();
}

function listed({ kind }: Setting, value: unknown): unknown {
  return (kind === "paths" || kind === "names") && typeof value === "string" ? [value] : value;
}

function unmetExpectation({ kind, choices }: Setting, value: unknown): string | undefined {
  const isChoice = (item: unknown): boolean => typeof item === "string" && (choices?.includes(item) ?? true);
  const unless = (isMet: boolean, expected: string): string | undefined => (isMet ? undefined : expected);
  switch (kind) {
    case "switch":
      return unless(typeof value === "boolean", "true or false");
    case "text":
      return unless(isChoice(value), choices ? `one of ${choices.join(", ")}` : "text");
    case "names":
    case "paths":
      return unless(Array.isArray(value) && value.every(isChoice), `a list of ${choices?.join(", ") ?? kind}`);
    case "limits": {
      const isMet = hasOnly(value, LIMITS) && Object.values(value).every((n) => typeof n === "number" && n > 0);
      return unless(isMet, `a positive number for any of ${LIMITS.join(", ")}`);
    }
    case "urls":
      return unless(isPlainObject(value) && Object.values(value).flat().every(isChoice), "a mapping of names to paths");
    case "modules":
      return unless(isPlainObject(value) && Object.values(value).every(isChoice), "a mapping of names to files");
    case "policies": {
      const names = Object.keys(resolvePolicies({})).filter((name) => name !== "json.dumps_function");
      return unless(hasOnly(value, names), `a mapping with any of ${names.join(", ")}`);
    }
  }
}

function hasOnly(value: unknown, keys: readonly string[]): value is PlainObject {
  return isPlainObject(value) && Object.keys(value).every((key) => keys.includes(key));
}
