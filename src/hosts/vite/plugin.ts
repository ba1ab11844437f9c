import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "vite";
import type { OptionSchema, OptionsOf } from "../../core/engine/option-schema.ts";
import { checkOptions, option, optionsAt } from "../../core/engine/option-schema.ts";
import { statsOf } from "../../features/files/paths.ts";
import { ModuleWriter } from "../../features/precompile/module-text.ts";
import type { LanguageDefinition } from "../../languages/definition.ts";
import type { AnyLanguageOptions } from "../../languages/index.ts";
import { DEFAULT_LANGUAGE, LANGUAGES, languageNamed, queriesFor } from "../../languages/index.ts";
import { withLocaleFolders } from "../node/django-locale.ts";
import { type Entry, ID_PREFIX, Library, moduleId } from "./library.ts";

const PLUGIN_OPTIONS = {
  language: option.text({
    stage: "parse",
    help: "That of each template whose import does not name another, as `?django` does. Jinja by default",
  }),
  searchPath: option.code<string | readonly string[]>({
    stage: "load",
    help: "The folders in which names are looked up, from Vite's root. A template's own folder is always among them",
    expected: "a folder, or a list of them",
    accepts: (folders) => [folders].flat().every((folder) => typeof folder === "string"),
  }),
  dynamic: option.code<RegExp>({
    stage: "load",
    help: 'Which templates to bundle with one that chooses a name at run time, as in `{% include "icons/" ~ name %}`',
  }),
  setup: option.text({
    stage: "render",
    help: "A module, from Vite's root, whose default export takes precompiled templates and gives their environment. It is the place for your own filters, tests, globals and translations",
  }),
  finalize: option.boolean({ stage: "compile", help: "Whether the environment of `setup` has a `finalize`" }),
};

/** The options of the Vite plugin: its own, and those of the languages that parsing and compiling take. */
export interface ViteOptions extends Omit<AnyLanguageOptions, "finalize">, OptionsOf<typeof PLUGIN_OPTIONS> {}

function compileOptionsOf({ options }: LanguageDefinition): OptionSchema {
  return optionsAt(options, ["parse", "compile"]);
}

/** Until `language` names one, the options of all are welcome. */
function checkViteOptions(options: ViteOptions): void {
  const languages = options.language === undefined ? LANGUAGES : [languageNamed(options.language)];
  const schema = Object.assign({}, ...languages.map(compileOptionsOf), PLUGIN_OPTIONS);
  checkOptions("the Vite plugin", schema, options, (key) => {
    if (languages.some(({ options }) => options[key]?.stage === "render"))
      return "set it on the RuntimeEnvironment, in the module that 'setup' names";
    return LANGUAGES.some((other) => key in compileOptionsOf(other)) ? `it is not for ${options.language}` : undefined;
  });
}

/** What one imported template was built from. */
interface Dependencies {
  readonly paths: Set<string>;
  hasListing: boolean;
}

function queryOf(id: string): string | undefined {
  return LANGUAGES.map(({ name }) => `?${name}`).find((query) => id.endsWith(query));
}

/** The file and language of an imported template. The default language's query stands for the chosen one. */
function templateOf(id: string, chosen: LanguageDefinition): [file: string, language: LanguageDefinition] | undefined {
  const query = queryOf(id) ?? "";
  const file = id.slice(0, id.length - query.length);
  if (/[\0?]/.test(file)) return undefined;
  if (queriesFor(file, chosen).includes(query)) return [file, chosen];
  return query ? [file, languageNamed(query.slice(1))] : undefined;
}

/**
 * The Vite plugin. Importing `./page.html.jinja`, or any other file as `./page.html?jinja`, gives a precompiled
 * template that is ready to render.
 */
export default function jingu(options: ViteOptions = {}): Plugin {
  checkViteOptions(options);
  const { language: name = DEFAULT_LANGUAGE.name, searchPath = [], dynamic, setup, finalize, ...shared } = options;
  const chosen = languageNamed(name);
  if ((shared.libraries || shared.builtins) && setup === undefined) {
    throw new TypeError("'libraries' and 'builtins' need 'setup', whose RuntimeEnvironment must get them too");
  }
  const importers = new Map<string, Dependencies>();
  /** The file and query that each id stands for. */
  const queried = new Map<string, string>();
  const libraries = new Map<LanguageDefinition, Library>();
  let projectRoot: string;
  let folders: string[];
  let setupFile: string | undefined;

  async function libraryFor(language: LanguageDefinition): Promise<Library> {
    const known = libraries.get(language);
    if (known) return known;
    const given = { ...shared, finalize: finalize ? (value: unknown): unknown => value : undefined };
    const own = Object.entries(given).filter(([key]) => key in compileOptionsOf(language));
    const environment = (await language.loadSetup()).createEnvironment(
      withLocaleFolders(Object.fromEntries(own), projectRoot),
    );
    const writer = new ModuleWriter(environment, await language.loadPrecompiler());
    const settings = { root: projectRoot, searchPath: folders, hasOwnBuiltins: setup !== undefined, dynamic };
    // Another import may have got here first.
    const library = libraries.get(language) ?? new Library({ ...settings, writer });
    libraries.set(language, library);
    return library;
  }

  return {
    name: "jingu",
    enforce: "pre",

    // Vite's scan does not look into templates, and finding the runtime later would reload the page.
    config: () => ({ optimizeDeps: { include: LANGUAGES.map(({ runtimeEntry }) => runtimeEntry) } }),

    configResolved({ root, environments }): void {
      if (!environments) throw new Error("jingu/vite needs Vite 6 or later");
      folders = [searchPath].flat().map((folder) => existing(resolve(root, folder), "searchPath"));
      setupFile = setup && existing(resolve(root, setup), "setup");
      projectRoot = root;
      libraries.clear();
    },

    configureServer: ({ watcher }): void => void watcher.add(folders),

    /** Vite would go on to treat `x.css?jinja` as CSS, so an import with a query gets an id without its ending. */
    async resolveId(source, importer, settings) {
      if (source.startsWith(ID_PREFIX)) return source;
      const query = queryOf(source);
      const resolved = query && (await this.resolve(source, importer, settings));
      if (!resolved || resolved.external) return undefined;
      const file = resolved.id.replace(/\?.*/, "");
      if (!statsOf(file)?.isFile()) return undefined;
      const id = moduleId(projectRoot, file, query);
      queried.set(id, file + query);
      return id;
    },

    async load(id) {
      for (const library of libraries.values()) {
        const sharedCode = library.sharedCode(id);
        if (sharedCode) return sharedCode;
        const entry = library.entry(id);
        if (!entry) continue;
        this.addWatchFile(entry.file);
        return library.codeOf(entry);
      }
      const [file, language = chosen] = templateOf(queried.get(id) ?? id, chosen) ?? [];
      if (file === undefined || !statsOf(file)?.isFile()) return undefined;
      // The server holds only the files that it reads itself to `server.fs`.
      const { mode, config } = this.environment;
      if (
        mode === "dev" &&
        config.consumer === "client" &&
        !(await import("vite")).isFileLoadingAllowed(config, file)
      ) {
        this.error(`${file} is not among the files that 'server.fs' allows`);
      }
      const dependencies: Dependencies = { paths: new Set([resolve(file)]), hasListing: false };
      importers.set(id, dependencies);
      this.addWatchFile(file);
      const entries = (await libraryFor(language)).gather(resolve(file), {
        onPath: (path) => {
          dependencies.paths.add(path);
          if (statsOf(path)?.isFile()) this.addWatchFile(path);
        },
        onListing: () => {
          dependencies.hasListing = true;
        },
        onDynamic: (message) => this.warn(message),
      });
      return { code: importerText(entries, setupFile), map: { mappings: "" }, moduleType: "js" };
    },

    /** Vite's own graph knows neither a file that was missing nor what a template that failed had asked for. */
    hotUpdate({ type, file, modules }) {
      const path = resolve(file);
      const affected = [...importers]
        .filter(([, { paths, hasListing }]) => paths.has(path) || (hasListing && type !== "update"))
        .map(([id]) => id);
      const entries = [...libraries.values()].flatMap((library) => library.entriesOf(path));
      const ids = [...affected, ...entries.map(({ id }) => id)];
      const graph = this.environment.moduleGraph;
      return [...new Set([...modules, ...ids.flatMap((id) => graph.getModuleById(id) ?? [])])];
    },
  };
}

export { jingu };

function existing(path: string, option: string): string {
  if (!statsOf(path)) throw new Error(`jingu: '${option}' names ${path}, which does not exist`);
  return realpathSync(path);
}

/** What an application imports. Each template is a module of its own, so that pages share their layout's code. */
function importerText(entries: readonly Entry[], setupFile: string | undefined): string {
  const templates = `[${entries.map((_, index) => `t${index}`).join(", ")}]`;
  const [head, environment] = setupFile
    ? [`import setup from ${JSON.stringify(setupFile)};`, `setup(${templates})`]
    : ['import { RuntimeEnvironment } from "jingu/runtime";', `new RuntimeEnvironment(${templates})`];
  const imports = entries.map(({ id }, index) => `import t${index} from ${JSON.stringify(id)};`);
  return [head, ...imports, `export default ${environment}.getTemplate(t0.name);`].join("\n");
}
