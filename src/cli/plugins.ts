import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describeError, UsageError } from "../errors/describe.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import type { ApplicationFunction } from "../values/application.ts";
import { isPlainObject, type PlainObject } from "../values/kinds.ts";
import type { Settings } from "./setting-list.ts";
import { stateOf } from "./watch.ts";

export async function importUserModule(file: string): Promise<PlainObject> {
  if (!existsSync(file)) throw new UsageError(`cannot load ${file}: no such file or directory`);
  try {
    // Node keeps a module for ever under its address, but `--watch` must see a changed one.
    const { cache, resolve } = createRequire(import.meta.url);
    const url = pathToFileURL(file);
    delete cache[resolve(fileURLToPath(url))];
    return await import(`${url}?${stateOf(file)}`);
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${describeError(error)}`);
  }
}

/** Adds what `--env` offers, and then the plugins. */
export async function applyPlugins(environment: Environment, { plugins, offersEnv }: Settings): Promise<void> {
  const environ = (name: string): unknown => (Object.hasOwn(process.env, name) ? process.env[name] : null);
  if (offersEnv) environment.addGlobal("environ", environ);
  for (const plugin of plugins) await applyPlugin(environment, plugin);
}

/**
 * A plugin exports `filters`, `tests`, `globals` or `lookups`, functions that are filters under their own names, or by default a
 * function that gets the environment.
 */
async function applyPlugin(environment: Environment, file: string): Promise<void> {
  const { default: main, "module.exports": _, ...named } = await importUserModule(file);
  const { filters, tests, globals, lookups, ...rest } = isPlainObject(main) ? { ...main, ...named } : named;
  const ownFilters = Object.entries(rest).filter(([, value]) => typeof value === "function");
  if (typeof main !== "function" && !filters && !tests && !globals && !lookups && ownFilters.length === 0) {
    throw new UsageError(`${file} exports no filters, tests or globals, and no function`);
  }
  try {
    for (const [name, filter] of functionsIn(Object.fromEntries(ownFilters))) environment.addFilter(name, filter);
    for (const [name, filter] of functionsIn(filters)) environment.addFilter(name, filter);
    for (const [name, test] of functionsIn(tests)) environment.addTest(name, test);
    for (const [name, value] of Object.entries(globals ?? {})) environment.addGlobal(name, value);
    // Only with `--as-ansible` are there any look-ups.
    const { addLookup } = environment as { addLookup?: (name: string, lookup: ApplicationFunction) => void };
    for (const [name, lookup] of functionsIn(lookups)) addLookup?.(name, lookup);
    if (typeof main === "function") await main(environment);
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${describeError(error)}`);
  }
}

function functionsIn(group: unknown): [string, ApplicationFunction][] {
  const entries = Object.entries(group ?? {});
  const misfit = entries.find(([, value]) => typeof value !== "function");
  if (misfit) throw new TypeError(`'${misfit[0]}' is not a function`);
  return entries as [string, ApplicationFunction][];
}
