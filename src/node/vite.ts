import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "vite";
import { checkOptionNames, type OptionNames } from "../errors/option-names.ts";
import { statsOf } from "../files/paths.ts";
import type { DjangoRuntimeOptions } from "../languages/django/runtime/options.ts";
import type { EnvironmentOptions } from "../languages/jinja/options.ts";
import type { SyntaxOptions } from "../languages/jinja/syntax/options.ts";
import type { NunjucksOptions } from "../languages/nunjucks/options.ts";
import { moduleWriterFor } from "./precompile/precompilers.ts";
import { COMPILE_OPTIONS, compilationFor, type LanguageName } from "./vite/languages.ts";
import { type Entry, ID_PREFIX, Library, moduleId } from "./vite/library.ts";

/** The options of the Vite plugin. */
export interface ViteOptions
  extends Pick<EnvironmentOptions, keyof SyntaxOptions | "autoescape" | "extensions" | "policies">,
    Pick<DjangoRuntimeOptions, "libraries" | "builtins">,
    Pick<NunjucksOptions, "tags" | "throwOnUndefined" | "jinjaCompat"> {
  /** That of each template whose import does not end in `?django` or `?nunjucks`. Jinja by default. */
  readonly language?: LanguageName | undefined;
  /** The folders in which names are looked up, from Vite's root. A template's own folder is always among them. */
  readonly searchPath?: string | readonly string[] | undefined;
  /** Which templates to bundle with one that chooses a name at run time, as in `{% include "icons/" ~ name %}`. */
  readonly dynamic?: RegExp | undefined;
  /**
   * A module, from Vite's root, whose default export takes precompiled templates and gives their environment. It is
   * the place for your own filters, tests, globals and translations.
   */
  readonly setup?: string | undefined;
  /** Whether the environment of `setup` has a `finalize`. */
  readonly finalize?: boolean | undefined;
}

/** Until `language` names one, the options of all are welcome. */
function optionNames(language: LanguageName | undefined): OptionNames {
  if (language !== undefined && !Object.hasOwn(COMPILE_OPTIONS, language)) {
    throw new TypeError('language must be "jinja", "django" or "nunjucks"');
  }
  const all = Object.values(COMPILE_OPTIONS).flat();
  return {
    owner: "the Vite plugin",
    known: ["language", "searchPath", "dynamic", "setup", ...(language ? COMPILE_OPTIONS[language] : all)],
  };
}

/** What one imported template was built from. */
interface Dependencies {
  readonly paths: Set<string>;
  hasListing: boolean;
}

const LANGUAGE_QUERY = /\?(jinja|django|nunjucks)$/;

/** The file and language of an imported template. */
function templateOf(id: string, chosen: LanguageName): [file: string, language: LanguageName] | undefined {
  const [file, query] = [id.replace(LANGUAGE_QUERY, ""), LANGUAGE_QUERY.exec(id)?.[1]];
  if (/[\0?]/.test(file)) return undefined;
  if (query === "django" || query === "nunjucks") return [file, query];
  const isTemplate = query || /\.(jinja2?|j2)$/.test(file) || (chosen === "nunjucks" && file.endsWith(".njk"));
  return isTemplate ? [file, chosen] : undefined;
}

/**
 * The Vite plugin. Importing `./page.html.jinja`, or any other file as `./page.html?jinja`, gives a precompiled
 * template that is ready to render.
 */
export default function jingu(options: ViteOptions = {}): Plugin {
  checkOptionNames(options, optionNames(options.language));
  const { language: chosen = "jinja", searchPath = [], dynamic, setup, finalize, ...shared } = options;
  if ((shared.libraries || shared.builtins) && setup === undefined) {
    throw new TypeError("'libraries' and 'builtins' need 'setup', whose RuntimeEnvironment must get them too");
  }
  const importers = new Map<string, Dependencies>();
  /** The file and query that each id stands for. */
  const queried = new Map<string, string>();
  const libraries = new Map<LanguageName, Library>();
  let projectRoot: string;
  let folders: string[];
  let setupFile: string | undefined;

  async function libraryFor(language: LanguageName): Promise<Library> {
    const known = libraries.get(language);
    if (known) return known;
    const given = { ...shared, finalize: finalize ? (value: unknown): unknown => value : undefined };
    const { environment, furtherDependencies } = await compilationFor(language, given);
    const writer = await moduleWriterFor(environment);
    const settings = { root: projectRoot, searchPath: folders, hasOwnBuiltins: setup !== undefined, dynamic };
    // Another import may have got here first.
    const library = libraries.get(language) ?? new Library({ ...settings, writer, furtherDependencies });
    libraries.set(language, library);
    return library;
  }

  return {
    name: "jingu",
    enforce: "pre",

    // Vite's scan does not look into templates, and finding the runtime later would reload the page.
    config: () => ({ optimizeDeps: { include: ["jingu/runtime", "jingu/django/runtime", "jingu/nunjucks/runtime"] } }),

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
      const query = LANGUAGE_QUERY.exec(source)?.[0];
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
