import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { decodeText } from "../../core/engine/loaders/decode.ts";
import { listedName } from "../../core/engine/module-format.ts";
import type { Dependency } from "../../core/engine/symbols.ts";
import { isKnown } from "../../core/engine/symbols.ts";
import { TemplateNotFound } from "../../core/errors/errors.ts";
import type { Source } from "../../core/errors/source.ts";
import { locate } from "../../core/errors/trace.ts";
import { joinNames } from "../../core/runtime/names.ts";
import type { ModuleWriter } from "../../features/precompile/module-text.ts";
import { FileSystemLoader } from "../node/file-system-loader.ts";
import { nameUnder } from "../node/names.ts";
import { requireEscapingChoice } from "../node/precompile/escaping.ts";

export interface LibrarySettings {
  readonly root: string;
  readonly searchPath: readonly string[];
  readonly writer: ModuleWriter;
  /** The application adds filters and tests, so a name that is unknown here is no error. */
  readonly hasOwnBuiltins: boolean;
  readonly dynamic: RegExp | undefined;
}

/** One file, compiled under one name. */
export interface Entry {
  /** Of its module. No URL can be made to name a file that no template has asked for. */
  readonly id: string;
  readonly file: string;
  readonly name: string;
}

interface Compiled extends Entry {
  readonly written: string;
  readonly source: Source;
  readonly code: string;
  readonly dependencies: readonly Dependency[];
}

/** Hears, even if gathering fails later, what the result depends on. */
export interface Watcher {
  /** A file that was read, or that would have been if it existed. */
  onPath(path: string): void;
  /** Any new file may matter. */
  onListing(): void;
  /** A name is known only at run time, and nothing is bundled for it. */
  onDynamic(message: string): void;
}

export const ID_PREFIX = "\0jingu/";

/** For a module that is made from `file`. Nothing in it is left for another plugin to take for CSS, JSON or the like. */
export function moduleId(root: string, file: string, ...distinctions: string[]): string {
  const hash = createHash("sha256").update([relative(root, file), ...distinctions].join("\0"));
  return `${ID_PREFIX}${basename(file).replace(/\W/g, "_")}-${hash.digest("hex").slice(0, 12)}.js`;
}

/** The templates of one language in one Vite project. Each is compiled once for each version of its text. */
export class Library {
  readonly #settings: LibrarySettings;
  readonly #environment: BaseEnvironment;
  readonly #writer: ModuleWriter;
  readonly #entries = new Map<string, Compiled>();

  constructor(settings: LibrarySettings) {
    this.#settings = settings;
    this.#environment = settings.writer.environment;
    this.#writer = settings.writer;
  }

  entry(id: string): Entry | undefined {
    return this.#entries.get(id);
  }

  entriesOf(file: string): Entry[] {
    return [...this.#entries.values()].filter((entry) => entry.file === file);
  }

  codeOf({ file, name }: Entry): string {
    return this.#compile(file, name).code;
  }

  /** The template in this file, then all that it references, directly or not. */
  gather(file: string, watcher: Watcher): Entry[] {
    const { name, folders } = this.#place(file);
    const loader = new FileSystemLoader(folders, { followLinks: true });
    const found = new Map([[name, this.#compile(file, name)]]);

    /** Takes in the template of this name, and gives the error if there is none. */
    const add = (name: string): TemplateNotFound | undefined => {
      if (found.has(name)) return undefined;
      for (const folder of folders) watcher.onPath(join(folder, name));
      try {
        found.set(name, this.#compile(loader.getSource(this.#environment, name).filename as string, name));
        return undefined;
      } catch (error) {
        if (error instanceof TemplateNotFound) return error;
        throw error;
      }
    };

    /** Takes in the first template that `parent` may mean by this name, and gives the error if there is none. */
    const addMentioned = (wanted: string, parent: string): TemplateNotFound | undefined => {
      let firstError: TemplateNotFound | undefined;
      for (const candidate of this.#writer.precompiler.candidateNames?.(wanted, parent) ?? [
        joinNames(wanted, parent),
      ]) {
        const error = add(listedName(candidate));
        if (!error) return undefined;
        firstError ??= error;
      }
      return firstError;
    };

    for (const { source, dependencies, name: parent } of found.values()) {
      for (const { kind, choices, isOptional, span } of dependencies) {
        for (const names of choices) {
          const wanted = names.flatMap((name) => name ?? this.#dynamicNames(source, loader, watcher));
          const misses = wanted.flatMap((name) => addMentioned(name, parent) ?? []);
          if (misses[0] && !isOptional && names.length === 1) throw locate(misses[0], source, span);
          if (kind === "component" && misses.length === names.length)
            throw locate(new TemplateNotFound(wanted), source, span);
        }
      }
    }
    return [...found.values()];
  }

  /** A file outside the search path looks beside itself first. It is named from the root, so that `../` works. */
  #place(file: string): { name: string; folders: string[] } {
    const { root, searchPath } = this.#settings;
    const searched = searchPath.map((folder) => nameUnder(folder, file)).find(Boolean);
    if (searched) return { name: searched, folders: [...new Set([...searchPath, dirname(file)])] };
    const name = nameUnder(root, file) ?? basename(file);
    return { name, folders: [...new Set([dirname(file), ...searchPath, root])] };
  }

  #dynamicNames(source: Source, loader: FileSystemLoader, watcher: Watcher): string[] {
    const { dynamic, searchPath } = this.#settings;
    if (!dynamic) {
      watcher.onDynamic(`${source.filename} chooses a template at run time; name the candidates with 'dynamic'`);
      return [];
    }
    watcher.onListing();
    const folders = searchPath.length > 0 ? searchPath : loader.searchPath.slice(0, 1);
    return new FileSystemLoader(folders).listTemplates().filter((candidate) => candidate.search(dynamic) >= 0);
  }

  #compile(path: string, name: string): Compiled {
    const file = resolve(path);
    const { language } = this.#environment.frontEnd;
    const id = moduleId(this.#settings.root, file, name, language.id);
    const written = decodeText(readFileSync(file), { name: file });
    const known = this.#entries.get(id);
    if (known?.written === written) return known;

    requireEscapingChoice(this.#environment, name, "set the option 'autoescape' of the plugin to true or false");
    if (this.#settings.hasOwnBuiltins) this.#admitBuiltins(written, name, file);
    const lowered = this.#writer.lower({ text: written, name, filename: file });
    const code = this.#writer.moduleText(this.#writer.templateText(lowered));
    const compiled = {
      id,
      file,
      name,
      written,
      code,
      source: lowered.source,
      dependencies: [
        ...lowered.symbols.dependencies,
        ...(this.#writer.precompiler.furtherDependencies?.(lowered, this.#environment) ?? []),
      ],
    };
    this.#entries.set(id, compiled);
    return compiled;
  }

  #admitBuiltins(text: string, name: string, file: string): void {
    const environment = this.#environment;
    for (const use of environment.frontEnd.inspect({ text, name, filename: file }).symbols.builtins) {
      if (!isKnown(use, environment.runtime)) environment.addBuiltins(use.kind, { [use.name]: { run: () => null } });
    }
  }
}
