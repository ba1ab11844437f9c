import { basename, dirname } from "node:path";
import { nameWithin, statsOf } from "../../features/files/paths.ts";
import { Editor } from "../../tooling/editor/editor.ts";
import { realPathOf } from "./paths.ts";
import type { LoadedProject, ProjectSource } from "./project-source.ts";
import { FolderWatcher } from "./watcher.ts";

export interface ServedProject extends LoadedProject {
  readonly editor: Editor;
}

export interface Listener {
  warn(message: string): void;
  /** Files or settings have changed on disk. */
  refresh(): void;
}

/** How long a request may have to wait for the work in the background. */
const SLICE_MS = 8;
/** Editors and tools write hidden files, backups and packages all the time. */
const IGNORED = /^\.|~$|^node_modules$/;

/** The projects of the files that the editor has opened, kept up to date with its texts and with the disk. */
export class Projects {
  /** Those that the editor has open. */
  folders: readonly string[] = [];
  isTrusted = false;
  readonly #source: ProjectSource;
  readonly #listener: Listener;
  readonly #buffers = new Map<string, string>();
  readonly #byRoot = new Map<string, Promise<ServedProject>>();
  /** By the folder of a file. */
  readonly #byFolder = new Map<string, Promise<ServedProject>>();
  readonly #loaded = new Set<ServedProject>();
  readonly #watcher = new FolderWatcher((paths) => this.#diskChanged(paths));
  /** The folders that hold templates or settings. */
  readonly #inUse = new Set<string>();
  #preparing: NodeJS.Immediate | undefined;

  constructor(source: ProjectSource, listener: Listener) {
    this.#source = source;
    this.#listener = listener;
  }

  of(path: string): Promise<ServedProject> {
    let project = this.#byFolder.get(dirname(path));
    if (!project) {
      const root = this.#source.rootOf(path, this.#folderOf(path));
      const key = root ?? `around ${dirname(path)}`;
      project = this.#byRoot.get(key) ?? this.#load(root, path);
      this.#byRoot.set(key, project);
      this.#byFolder.set(dirname(path), project);
    }
    return project;
  }

  /** Without a text, the editor has closed the file. */
  setText(path: string, text: string | undefined): void {
    const id = realPathOf(path);
    const comesOrGoes = (text === undefined || !this.#buffers.has(id)) && !statsOf(path);
    if (text === undefined) this.#buffers.delete(id);
    else this.#buffers.set(id, text);
    for (const { editor, workspace } of this.#loaded) {
      editor.changed(workspace.fileAt(path));
      if (comesOrGoes) editor.filesChanged();
    }
  }

  /** The editor reports all that changes in its folders, `.git` and `node_modules` too. */
  reported(paths: readonly string[]): void {
    const isIgnored = (path: string): boolean =>
      (nameWithin(this.#folderOf(path) ?? dirname(path), path) ?? "").split("/").some((step) => IGNORED.test(step));
    this.#diskChanged(paths.filter((path) => this.#inUse.has(dirname(path)) || !isIgnored(path)));
  }

  #diskChanged(paths: readonly string[]): void {
    const settingFiles = new Set([...this.#loaded].flatMap((project) => project.settingFiles));
    if (paths.some((path) => settingFiles.has(path) || basename(path).startsWith("jingu.config"))) this.reset();
    const relevant = paths.filter((path) => !IGNORED.test(basename(path)));
    const folders = relevant.filter((path) => this.#watcher.remove(path) || statsOf(path)?.isDirectory());
    for (const folder of folders) this.#watcher.add(folder);
    for (const project of this.#loaded) this.#update(project, relevant, folders.length > 0);
    if (relevant.length === 0) return;
    this.#prepare();
    this.#listener.refresh();
  }

  /** Each project is loaded again when it is next needed. */
  reset(): void {
    this.#byRoot.clear();
    this.#byFolder.clear();
    this.#loaded.clear();
  }

  close(): void {
    this.reset();
    this.#watcher.close();
  }

  #update(project: ServedProject, paths: readonly string[], foldersChanged: boolean): void {
    const { editor, workspace } = project;
    // A folder that is replaced brings no word of the files in it.
    const files = [...paths.map((path) => workspace.fileAt(path)), ...(foldersChanged ? workspace.files() : [])];
    for (const file of files) editor.changed(file);
    if (foldersChanged || paths.some((path) => workspace.needsRescan(path))) {
      workspace.rescan();
      editor.filesChanged();
      this.#watch(project);
    }
  }

  #folderOf(path: string): string | undefined {
    const around = this.folders.filter((folder) => nameWithin(folder, path) !== undefined);
    return around.sort((a, b) => b.length - a.length)[0];
  }

  /** The editor's trust is for its folders, and does not follow a link out of them. */
  #mayRun(file: string): boolean {
    const place = realPathOf(dirname(file));
    return this.isTrusted && this.folders.some((folder) => nameWithin(realPathOf(folder), place) !== undefined);
  }

  async #load(root: string | undefined, path: string): Promise<ServedProject> {
    const mayRun = (file: string): boolean => this.#mayRun(file);
    const loaded = await this.#source.load({ root, path, buffers: this.#buffers, mayRun });
    const project = {
      ...loaded,
      editor: new Editor(loaded.environment, loaded.tooling, loaded.workspace, loaded.declared),
    };
    for (const warning of loaded.warnings) this.#listener.warn(warning);
    this.#loaded.add(project);
    this.#watcher.add(dirname(path));
    this.#watch(project);
    this.#prepare();
    return project;
  }

  #watch({ workspace, settingFiles }: ServedProject): void {
    for (const folder of [...workspace.folders(), ...settingFiles.map(dirname)]) {
      this.#inUse.add(folder);
      this.#watcher.add(folder);
    }
  }

  #prepare(): void {
    this.#preparing ??= setImmediate(() => {
      this.#preparing = undefined;
      const deadline = performance.now() + SLICE_MS;
      for (const { editor } of this.#loaded) {
        while (editor.prepare()) if (performance.now() > deadline) return this.#prepare();
      }
    });
  }
}
