import { describeError, UsageError } from "../core/errors/describe.ts";
import type { ApplicationFunction } from "../core/values/application.ts";
import type { PlainObject } from "../core/values/kinds.ts";

/**
 * A plugin exports `filters`, `tests`, `globals` or `lookups`, functions that are filters under their own names, or by
 * default a function that gets the environment. A language may read more of its exports.
 */
export interface Plugin {
  readonly file: string;
  /** The name that templates load it by, if they have to. */
  readonly name?: string | undefined;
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

/** Runs `use`, and blames the plugin for what it throws. */
export async function usingPlugin({ file }: Plugin, use: () => unknown): Promise<void> {
  try {
    await use();
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${describeError(error)}`);
  }
}

export async function addPlugins(environment: Extensible, plugins: readonly Plugin[]): Promise<void> {
  for (const plugin of plugins) {
    const { tests, globals = {}, lookups } = plugin.exports;
    refuseEmpty(plugin, ["filters", "tests", "globals", "lookups"]);
    await usingPlugin(plugin, () => {
      for (const [name, filter] of filtersOf(plugin)) environment.addFilter(name, filter);
      for (const [name, test] of functionsIn(tests)) environment.addTest(name, test);
      for (const [name, value] of Object.entries(globals as object)) environment.addGlobal(name, value);
      for (const [name, lookup] of functionsIn(lookups)) environment.addLookup?.(name, lookup);
    });
    await runPlugin(plugin, environment);
  }
}

export async function runPlugin(plugin: Plugin, environment: object): Promise<void> {
  const { main } = plugin;
  if (typeof main === "function") await usingPlugin(plugin, () => main(environment));
}

/** Refuses a plugin that has neither a function nor one of the exports in `groups`. */
export function refuseEmpty({ file, main, exports }: Plugin, groups: readonly string[]): void {
  const hasFunction = [main, ...Object.values(exports)].some((value) => typeof value === "function");
  if (hasFunction || groups.some((group) => exports[group])) return;
  throw new UsageError(`${file} exports no ${groups.join(", ")}, and no function`);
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
