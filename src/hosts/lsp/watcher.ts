import { type FSWatcher, watch } from "node:fs";
import { join } from "node:path";

/** Editors and version control change many files at once. */
const SETTLE_MS = 40;

/** Hears of changes on disk, which not every editor reports. A recursive watch would also take in `node_modules`. */
export class FolderWatcher {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #changed = new Set<string>();
  readonly #onChanges: (paths: string[]) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(onChanges: (paths: string[]) => void) {
    this.#onChanges = onChanges;
  }

  add(folder: string): void {
    if (this.#watchers.has(folder)) return;
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => name && this.#note(join(folder, name)));
      this.#watchers.set(
        folder,
        watcher.on("error", () => this.remove(folder)),
      );
    } catch {
      // It is gone, or the system has no more watches to give. The editor's own reports still count.
    }
  }

  /** Says whether it was watched. A watch does not carry over to a new folder of the same name. */
  remove(folder: string): boolean {
    this.#watchers.get(folder)?.close();
    return this.#watchers.delete(folder);
  }

  close(): void {
    clearTimeout(this.#timer);
    for (const folder of this.#watchers.keys()) this.remove(folder);
  }

  #note(path: string): void {
    this.#changed.add(path);
    this.#timer ??= setTimeout(() => {
      const paths = [...this.#changed];
      this.#changed.clear();
      this.#timer = undefined;
      this.#onChanges(paths);
    }, SETTLE_MS);
  }
}
