import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describeError, UsageError } from "../../core/errors/describe.ts";
import { isPlainObject, type PlainObject } from "../../core/values/kinds.ts";
import { statsOf } from "../../features/files/paths.ts";
import { noteInput } from "../../features/files/protected-inputs.ts";
import type { Plugin } from "../../languages/plugins.ts";
import type { Settings } from "./settings/schema.ts";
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

async function readPlugin(file: string, name?: string): Promise<Plugin> {
  const { default: main, "module.exports": _, ...named } = await importUserModule(file);
  return { file, name, main, exports: isPlainObject(main) ? { ...main, ...named } : named };
}

/** The modules that the settings name: each library, with its name, and then the plugins. */
function modulesOf({ plugins, libraries = {} }: Settings): [file: string, name?: string][] {
  const named = Object.entries(libraries).flatMap(([name, file]): [string, string][] => (file ? [[file, name]] : []));
  return [...named, ...plugins.map((file): [string] => [file])];
}

export function pluginFiles(settings: Settings): string[] {
  return modulesOf(settings).map(([file]) => file);
}

export async function readPlugins(settings: Settings): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const module of modulesOf(settings)) plugins.push(await readPlugin(...module));
  return plugins;
}
