import type { BaseOptions } from "../../engine/options.ts";
import { UsageError } from "../../errors/describe.ts";
import { DjangoEnvironment, type DjangoOptions, Library } from "../../node/django.ts";
import { environmentGlobals } from "../env-globals.ts";
import { filtersOf, type Plugin, readPlugin, refuseEmpty, usingPlugin } from "../plugins.ts";
import type { Settings } from "../setting-list.ts";

/** Django's libraries are fixed when the environment is made, so the plugins are read first. */
export async function createDjangoEnvironment(settings: Settings, base: BaseOptions): Promise<DjangoEnvironment> {
  const { stringIfInvalid, staticUrl, mediaUrl, languageCode, timeZone, urls } = settings;
  const libraries: Record<string, Library> = {};
  for (const [name, file] of Object.entries(settings.libraries ?? {})) {
    const library = libraryOf(await readPlugin(file));
    if (!library) throw new UsageError(`${file} exports no Library, by default or as 'register'`);
    libraries[name] = library;
  }
  const plugins: Plugin[] = [];
  for (const file of settings.plugins) plugins.push(await readPlugin(file));
  let added: DjangoOptions = { libraries, globals: environmentGlobals(settings) };
  for (const plugin of plugins) {
    const groups = ["filters", "globals", "libraries", "builtins", "options"];
    if (!libraryOf(plugin)) refuseEmpty(plugin, groups, `Library, ${groups.join(", ")}`);
    await usingPlugin(plugin, () => {
      added = merged(added, optionsOf(plugin));
    });
  }
  const given = Object.entries({ stringIfInvalid, staticUrl, mediaUrl, languageCode, timeZone, urls, ...base });
  const chosen = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  const environment = new DjangoEnvironment(merged(added, chosen));
  for (const plugin of plugins) {
    const { main } = plugin;
    if (typeof main === "function") await usingPlugin(plugin, () => main(environment));
  }
  return environment;
}

/** A plugin may import another copy of Jingu, so its class is no guide. */
function libraryOf({ main, exports }: Plugin): Library | undefined {
  return [main, exports.register].find((value): value is Library => (value as Library)?.tags instanceof Map);
}

function optionsOf(plugin: Plugin): DjangoOptions {
  const { tests, lookups, options = {}, globals, libraries, builtins } = plugin.exports;
  if (tests || lookups) throw new TypeError(`Django has no ${tests ? "tests" : "lookups"}`);
  const filters = new Library();
  for (const [name, filter] of filtersOf(plugin)) filters.filter(name, filter as () => unknown);
  const own = { globals, libraries, builtins: [filters, libraryOf(plugin) ?? [], builtins ?? []].flat() as Library[] };
  const all = merged(options as DjangoOptions, own as DjangoOptions);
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
