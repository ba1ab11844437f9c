import { readdirSync, readFileSync, realpathSync, type Stats } from "node:fs";
import { join, sep } from "node:path";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "../../core/engine/loaders/base.ts";
import { decodeText, encodingNamed } from "../../core/engine/loaders/decode.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { statsOf, toPath } from "../../features/files/paths.ts";

/** The options of `FileSystemLoader`. */
export interface FileSystemLoaderOptions {
  /** For files that have no byte-order mark. UTF-8 by default. */
  readonly encoding?: string | undefined;
  /** Lets symbolic links lead out of the folders, and lists the templates in linked folders. */
  readonly followLinks?: boolean | undefined;
}

/** Loads templates from one folder, or from the first of several that has the file. */
export class FileSystemLoader extends BaseLoader {
  /** The folders, in the order in which they are searched. */
  readonly searchPath: readonly string[];
  /** The encoding of files that have no byte-order mark. */
  readonly encoding: string;
  /** Whether a symbolic link may lead out of the folders. */
  readonly followLinks: boolean;

  constructor(searchPath: string | URL | readonly (string | URL)[], options: FileSystemLoaderOptions = {}) {
    super();
    checkOptionNames(options, {
      owner: new.target.name,
      known: ["encoding", "followLinks"],
    });
    this.searchPath = [searchPath].flat().map(toPath);
    this.encoding = encodingNamed(options.encoding);
    this.followLinks = options.followLinks ?? false;
  }

  getSource(_environment: BaseEnvironment, name: string): TemplateSource {
    if (name.split("/").some((part) => part === ".." || part.includes(sep))) {
      throw notFound(this, name, [name], `template '${name}' not found: a name cannot leave the loader's folders`);
    }
    const candidates = this.searchPath.map((folder) => join(folder, name));
    // Taken before the read, so that a write between the two shows as a change.
    const found = firstFile(candidates);
    if (!found) throw notFound(this, name, candidates);
    const { filename, stats } = found;
    if (!this.#mayRead(filename)) {
      const place = `${filename}, a link that leaves the loader's folders and needs followLinks`;
      throw notFound(this, name, [...candidates.slice(0, candidates.indexOf(filename)), place]);
    }
    return {
      source: this.read(filename),
      filename,
      isUpToDate: () => isUnchanged(stats, firstFile(candidates)?.stats),
    };
  }

  /** @internal */
  protected read(filename: string): string {
    return decodeText(readFileSync(filename), { name: filename, encoding: this.encoding });
  }

  /** @internal */
  override layers(): BaseLoader[] {
    const { encoding, followLinks } = this;
    return this.searchPath.map((folder) => new FileSystemLoader(folder, { encoding, followLinks }));
  }

  override listTemplates(): string[] {
    return [...new Set(this.searchPath.flatMap((folder) => this.#namesUnder(folder, [])))].sort();
  }

  /** `ancestors` are the real paths of the folders above, where a link in a circle leads back to. */
  #namesUnder(folder: string, ancestors: readonly string[]): string[] {
    const real = realFolder(folder);
    if (real === undefined || ancestors.includes(real)) return [];
    return readdirSync(real, { withFileTypes: true }).flatMap((entry) => {
      const path = join(real, entry.name);
      if (entry.isFile()) return [entry.name];
      if (statsOf(path)?.isFile()) return this.#mayRead(path) ? [entry.name] : [];
      if (entry.isSymbolicLink() && !this.followLinks) return [];
      return this.#namesUnder(path, [...ancestors, real]).map((name) => `${entry.name}/${name}`);
    });
  }

  #mayRead(filename: string): boolean {
    if (this.followLinks) return true;
    const real = realpathSync.native(filename);
    return this.searchPath.map(realFolder).some((folder) => folder && real.startsWith(join(folder, sep)));
  }
}

function realFolder(path: string): string | undefined {
  const folder = path || ".";
  return statsOf(folder)?.isDirectory() ? realpathSync.native(folder) : undefined;
}

function firstFile(candidates: readonly string[]): { filename: string; stats: Stats } | undefined {
  for (const filename of candidates) {
    const stats = statsOf(filename);
    if (stats?.isFile()) return { filename, stats };
  }
  return undefined;
}

/** Deployment tools restore modification times, so that time alone does not tell. */
function isUnchanged(before: Stats, now: Stats | undefined): boolean {
  return (
    now?.ino === before.ino &&
    now.size === before.size &&
    now.mtimeMs === before.mtimeMs &&
    now.ctimeMs === before.ctimeMs
  );
}
