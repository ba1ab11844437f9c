import { type FSWatcher, readFileSync, statSync, watch } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, normalize, relative, resolve, sep } from "node:path";
import { Loader, type LoaderSource } from "../loaders.ts";

/** The options of the loaders that read files. */
export interface LoaderOptions {
  /** Loads a file again when it changes. */
  watch?: boolean | undefined;
  /** Loads a file again for each use. */
  noCache?: boolean | undefined;
}

/** The options of `FileSystemLoader`. */
export type FileSystemLoaderOptions = LoaderOptions;
/** The options of `NodeResolveLoader`. */
export type NodeResolveLoaderOptions = LoaderOptions;

/** Reads and watches the files that a subclass finds. */
abstract class FileLoader extends Loader {
  /** The name that each file was last loaded by. */
  pathsToNames: Record<string, string> = {};
  /** Whether a file is loaded again for each use. */
  noCache: boolean;
  readonly #watches: boolean;
  /** Folders are watched, since an editor may save by replacing the file. */
  readonly #watchers = new Map<string, FSWatcher>();
  /** One file may be loaded by its name, and by its path from a relative include. */
  readonly #names = new Map<string, Set<string>>();

  constructor(options: LoaderOptions | null | undefined, args: unknown[]) {
    super(...args);
    this.noCache = Boolean(options?.noCache);
    this.#watches = Boolean(options?.watch);
  }

  protected abstract find(name: string): string | undefined;

  /** Gives `null` where there is no such file. */
  getSource(name: string): LoaderSource {
    const path = this.find(name);
    if (path === undefined) return null as never;
    this.pathsToNames[path] = name;
    if (this.#watches) this.#watch(path, name);
    const source = { src: readText(path), path, noCache: this.noCache };
    this.emit("load", name, source);
    return source;
  }

  #watch(path: string, name: string): void {
    const folder = dirname(path);
    this.#names.set(path, (this.#names.get(path) ?? new Set<string>()).add(name));
    if (this.#watchers.has(folder)) return;
    const watcher = watch(folder, { persistent: false }, (_, file) => {
      const changed = resolve(folder, file ?? basename(path));
      for (const known of this.#names.get(changed) ?? []) this.emit("update", known, changed);
    });
    watcher.on("error", () => this.#watchers.delete(folder));
    this.#watchers.set(folder, watcher);
  }
}

/** As in Nunjucks, the text is UTF-8 and a byte order mark is part of it. */
export function readText(path: string): string {
  const text = readFileSync(path, "utf8");
  if (text.slice(0, 4).includes("\0")) throw new Error(`${path} is UTF-16; save it as UTF-8`);
  return text;
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // A part of the path is a file, or the name is none that a file can have.
    return false;
  }
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** Finds a template in the first of its folders that has it, and never outside them. */
export class FileSystemLoader extends FileLoader {
  /** The folders, in the order in which they are searched. */
  searchPaths: string[];

  constructor(searchPaths?: string | string[] | null, options?: FileSystemLoaderOptions | null) {
    super(options, [searchPaths, options]);
    this.searchPaths = [searchPaths || "."].flat().map(normalize);
  }

  protected find(name: string): string | undefined {
    for (const folder of this.searchPaths) {
      const path = resolve(folder, name);
      if (isInside(folder, path) && isFile(path)) return path;
    }
    return undefined;
  }
}

/** Finds a template in an installed package, as `require.resolve` does from the working directory or from Jingu. */
export class NodeResolveLoader extends FileLoader {
  constructor(options?: NodeResolveLoaderOptions);
  /** As `@types/nunjucks` declares it. The paths are not used. */
  constructor(searchPaths?: string | string[], options?: NodeResolveLoaderOptions);
  constructor(first?: string | string[] | LoaderOptions, second?: LoaderOptions) {
    super(typeof first === "string" || Array.isArray(first) ? second : (first ?? second), [first]);
  }

  protected find(name: string): string | undefined {
    if (/^\.{0,2}[/\\]/.test(name) || isAbsolute(name)) return undefined;
    for (const from of [resolve("package.json"), import.meta.url]) {
      try {
        const path = createRequire(from).resolve(name);
        if (isAbsolute(path)) return path;
      } catch {
        // It is not installed there.
      }
    }
    return undefined;
  }
}
