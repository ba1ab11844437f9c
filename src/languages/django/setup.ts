import { UsageError } from "../../core/errors/describe.ts";
import type { PlainObject } from "../../core/values/kinds.ts";
import type { Plugin } from "../plugins.ts";
import { filtersOf, refuseEmpty, runPlugin, usingPlugin } from "../plugins.ts";
import { DjangoEnvironment } from "./django-environment.ts";
import { Library } from "./library.ts";
import type { DjangoOptions } from "./options.ts";

export function createEnvironment(options: DjangoOptions): DjangoEnvironment {
  return new DjangoEnvironment(options);
}

export function optionsFrom({ translations }: PlainObject): DjangoOptions {
  return translations ? { translations: translations as string[] } : {};
}

/** The libraries are fixed when the environment is made. `options` win over those of the plugins. */
export async function createWithPlugins(
  options: DjangoOptions,
  plugins: readonly Plugin[],
  readFolders: (options: DjangoOptions) => DjangoOptions,
): Promise<DjangoEnvironment> {
  const groups = ["filters", "tests", "globals", "libraries", "builtins", "options"];
  let added: DjangoOptions = { globals: options.globals };
  for (const plugin of plugins) {
    const library = libraryOf(plugin);
    if (plugin.name !== undefined && !library)
      throw new UsageError(`${plugin.file} exports no Library, by default or as 'register'`);
    if (!library) refuseEmpty(plugin, groups);
    await usingPlugin(plugin, () => {
      added = merged(
        added,
        plugin.name === undefined
          ? optionsOf(plugin, readFolders)
          : { libraries: { [plugin.name]: library as Library } },
      );
    });
  }
  const environment = new DjangoEnvironment(merged(added, readFolders({ ...options, globals: undefined })));
  for (const plugin of plugins) await runPlugin(plugin, environment);
  return environment;
}

/** A plugin may import another copy of Jingu, so its class is no guide. */
function libraryOf({ main, exports }: Plugin): Library | undefined {
  return [main, exports.register].find((value): value is Library => (value as Library)?.tags instanceof Map);
}

function optionsOf(plugin: Plugin, readFolders: (options: DjangoOptions) => DjangoOptions): DjangoOptions {
  const { tests, lookups, options = {}, globals, libraries, builtins } = plugin.exports;
  if (tests || lookups) throw new TypeError(`Django has no ${tests ? "tests" : "lookups"}`);
  const filters = new Library();
  for (const [name, filter] of filtersOf(plugin)) filters.filter(name, filter as () => unknown);
  const own = { globals, libraries, builtins: [filters, libraryOf(plugin) ?? [], builtins ?? []].flat() as Library[] };
  const all = merged(readFolders(options as DjangoOptions), own as DjangoOptions);
  // Making an environment checks the options, while it is still known whose they are.
  new DjangoEnvironment(all);
  return all;
}

function merged(under: DjangoOptions, over: DjangoOptions): DjangoOptions {
  return {
    ...under,
    ...over,
    globals: { ...under.globals, ...over.globals },
    libraries: { ...under.libraries, ...over.libraries },
    builtins: [...(under.builtins ?? []), ...(over.builtins ?? [])],
  };
}
