import { type Dirent, readdirSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import type { BaseEnvironment } from "../../../core/engine/base-environment.ts";
import { statsOf } from "../../../features/files/paths.ts";
import type { Supplies } from "../../../tooling/supplies.ts";
import { realPathOf } from "../../lsp/paths.ts";
import type { ServedWorkspace } from "../../lsp/project-source.ts";
import type { Settings } from "../settings/schema.ts";
import { type DiskFile, DiskWorkspace } from "./disk-workspace.ts";
import { Repositories } from "./repositories.ts";
import { isTemplateName, TEMPLATE_FOLDER, type TemplateFile, templatesIn } from "./template-files.ts";

interface Options {
  /** The folder to search for templates, besides the search path. */
  readonly root: string | undefined;
  /** The editor's texts, by real path. */
  readonly buffers: ReadonlyMap<string, string>;
}

/** A project's files on disk, under the editor's unsaved texts. All paths are absolute. */
export class LiveWorkspace implements ServedWorkspace<DiskFile> {
  readonly #environment: BaseEnvironment;
  readonly #settings: Settings;
  readonly #options: Options;
  /** By id. */
  readonly #files = new Map<string, DiskFile>();
  /** The last part of each name that has been looked up, since a template may include any kind of file. */
  readonly #wanted = new Set<string>();
  readonly #repositories = new Repositories(true);
  #resolved = new WeakMap<DiskFile, Map<string, DiskFile | undefined>>();
  #disk: DiskWorkspace;

  constructor(environment: BaseEnvironment, settings: Settings, options: Options) {
    this.#environment = environment;
    this.#settings = settings;
    this.#options = options;
    this.#disk = this.#scan();
  }

  rescan(): void {
    this.#resolved = new WeakMap();
    this.#disk = this.#scan();
  }

  fileAt(path: string): DiskFile {
    const id = realPathOf(path);
    return this.#files.get(id) ?? this.#disk.fileOf({ path, folder: this.#options.root ?? dirname(path) }, id);
  }

  needsRescan(path: string): boolean {
    if (this.#files.has(realPathOf(path))) return !statsOf(path);
    const name = basename(path);
    return this.#wanted.has(name) || isTemplateName(name, path.split(sep).includes(TEMPLATE_FOLDER), this.#settings);
  }

  files(): Iterable<DiskFile> {
    return this.#files.values();
  }

  neighbours(): Iterable<DiskFile> {
    return this.files();
  }

  read(file: DiskFile): string {
    return this.#options.buffers.get(file.id) ?? file.read();
  }

  suppliesOf(file: DiskFile): Supplies | undefined {
    return this.#repositories.suppliesOf(file.path, () => this.read(file));
  }

  resolve(name: string, from: DiskFile): DiskFile | undefined {
    const known = this.#resolved.get(from) ?? new Map<string, DiskFile | undefined>();
    if (!known.has(name)) {
      this.#resolved.set(from, known.set(name, this.#disk.resolve(name, from)));
      this.#wanted.add(basename(name));
    }
    const found = known.get(name);
    if (found) return this.#files.get(found.id) ?? found;
    const unsaved = from.roots.folders
      .map((folder) => join(folder, name))
      .find((path) => this.#options.buffers.has(path));
    return unsaved === undefined ? undefined : this.fileAt(unsaved);
  }

  namesNear(name: string, from: DiskFile): string[] {
    return this.#disk.namesNear(name, from);
  }

  /** Each under the name that an application most likely knows it by, which is not its path from the project's root. */
  names(from: DiskFile): string[] {
    const { root } = this.#options;
    const { folders, areGuessed } = from.roots;
    const isHome = (folder: string): boolean =>
      this.#settings.searchPath.includes(folder) || folder.endsWith(sep + TEMPLATE_FOLDER);
    const homes = folders.filter(isHome);
    // Without either, the outermost folder below the root stands in, such as `views`.
    const nearby = folders.filter((folder) => folder !== root).sort((a, b) => a.length - b.length);
    const guesses =
      areGuessed && !homes.some((home) => from.path.startsWith(home + sep)) ? [...nearby, ...folders] : [];
    const prefixes = [...homes, ...guesses].map((folder) => join(folder, sep));
    return [...this.#files.values()].flatMap(({ id, path }) => {
      const prefix = id === from.id ? undefined : prefixes.find((each) => path.startsWith(each));
      return prefix === undefined ? [] : path.slice(prefix.length).replaceAll(sep, "/");
    });
  }

  /** Those that hold a template, and those above them. */
  folders(): Set<string> {
    const folders = new Set(this.#searched());
    for (const { path } of this.#files.values()) {
      for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
    }
    return folders;
  }

  #searched(): string[] {
    return [...this.#settings.searchPath, this.#options.root ?? []].flat();
  }

  #scan(): DiskWorkspace {
    // Asking for the real path of every file would take longer than listing them.
    const ids = new Map<string, string>();
    const list = (folder: string): Dirent[] => {
      const [entries, real] = [readableEntries(folder), realPathOf(folder)];
      for (const entry of entries) if (entry.isFile()) ids.set(join(folder, entry.name), join(real, entry.name));
      return entries;
    };
    const found: TemplateFile[] = this.#searched().flatMap((folder) => templatesIn(folder, this.#settings, list));
    const disk = new DiskWorkspace(this.#environment, this.#settings, found);
    this.#files.clear();
    for (const file of found) {
      const id = ids.get(file.path) ?? realPathOf(file.path);
      if (!this.#files.has(id)) this.#files.set(id, disk.fileOf(file, id));
    }
    return disk;
  }
}

/** A folder that cannot be listed, such as a database's, must not cost the editor all the others. */
function readableEntries(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
