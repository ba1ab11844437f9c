import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describeError, UsageError } from "../errors/describe.ts";
import { statsOf } from "../files/paths.ts";
import { noteInput } from "../files/protected-inputs.ts";
import type { ApplicationFunction } from "../values/application.ts";
import { isPlainObject, type PlainObject } from "../values/kinds.ts";
import { environmentGlobals } from "./env-globals.ts";
import type { Settings } from "./setting-list.ts";
import { stateOf } from "./watch.ts";

export async function importUserModule(file: string): Promise<PlainObject> {
  if (!existsSync(file)) throw new UsageError(`cannot load ${file}: no such file or directory`);
  try {
    noteModule(file);
    // Node keeps a module for ever under its address, but `--watch` must see a changed one.
    const { cache, resolve } = createRequire(import.meta.url);
    const url = pathToFileURL(file);
    delete cache[resolve(fileURLToPath(url))];
    return await import(`${url}?${stateOf(file)}`);
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${describeError(error)}`);
  }
}

const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*["'](\.\.?\/[^"'\n]+)["']/g;

/** Node does not tell which files a module has brought in, so its text must. */
function noteModule(file: string, seen = new Set<string>()): void {
  const path = statsOf(file)?.isFile() && realpathSync(file);
  if (!path || seen.has(path)) return;
  seen.add(path);
  noteInput(path);
  for (const [, name = ""] of readFileSync(path, "utf8").matchAll(RELATIVE_IMPORT)) {
    for (const ending of ["", ".js", ".json"]) noteModule(join(dirname(path), name + ending), seen);
  }
}

/**
 * A plugin exports `filters`, `tests`, `globals` or `lookups`, functions that are filters under their own names, or by
 * default a function that gets the environment. For Django it may export `libraries`, `builtins` and `options` too.
 */
export interface Plugin {
  readonly file: string;
  readonly main: unknown;
  readonly exports: PlainObject;
}

/** What a plugin adds to. */
export interface Extensible {
  addFilter(name: string, filter: ApplicationFunction): unknown;
  addTest(name: string, test: ApplicationFunction): unknown;
  addGlobal(name: string, value: unknown): unknown;
  /** Only with `--as-ansible` are there any look-ups. */
  addLookup?(name: string, lookup: ApplicationFunction): unknown;
}

export async function readPlugin(file: string): Promise<Plugin> {
  const { default: main, "module.exports": _, ...named } = await importUserModule(file);
  return { file, main, exports: isPlainObject(main) ? { ...main, ...named } : named };
}

/** Runs `use`, and blames the plugin for what it throws. */
export async function usingPlugin({ file }: Plugin, use: () => unknown): Promise<void> {
  try {
    await use();
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${describeError(error)}`);
  }
}

/** Adds what `--env` offers, and then the plugins. */
export async function applyPlugins(environment: Extensible, settings: Settings): Promise<void> {
  for (const [name, value] of Object.entries(environmentGlobals(settings))) environment.addGlobal(name, value);
  for (const file of settings.plugins) await applyPlugin(environment, await readPlugin(file));
}

async function applyPlugin(environment: Extensible, plugin: Plugin): Promise<void> {
  const { main, exports } = plugin;
  refuseEmpty(plugin, ["filters", "tests", "globals", "lookups"], "filters, tests or globals");
  await usingPlugin(plugin, () => {
    for (const [name, filter] of filtersOf(plugin)) environment.addFilter(name, filter);
    for (const [name, test] of functionsIn(exports.tests)) environment.addTest(name, test);
    for (const [name, value] of Object.entries(exports.globals ?? {})) environment.addGlobal(name, value);
    for (const [name, lookup] of functionsIn(exports.lookups)) environment.addLookup?.(name, lookup);
    return typeof main === "function" && main(environment);
  });
}

/** Refuses a plugin that has neither a function nor one of the exports in `groups`. */
export function refuseEmpty({ file, main, exports }: Plugin, groups: readonly string[], expected: string): void {
  const hasFunction = [main, ...Object.values(exports)].some((value) => typeof value === "function");
  if (hasFunction || groups.some((group) => exports[group])) return;
  throw new UsageError(`${file} exports no ${expected}, and no function`);
}

export function filtersOf({ exports: { filters, tests, globals, lookups, ...rest } }: Plugin): NamedFunction[] {
  const own = Object.entries(rest).filter(([, value]) => typeof value === "function");
  return [...(own as NamedFunction[]), ...functionsIn(filters)];
}

type NamedFunction = [string, ApplicationFunction];

function functionsIn(group: unknown): NamedFunction[] {
  const entries = Object.entries(group ?? {});
  const misfit = entries.find(([, value]) => typeof value !== "function");
  if (misfit) throw new TypeError(`'${misfit[0]}' is not a function`);
  return entries as NamedFunction[];
}
