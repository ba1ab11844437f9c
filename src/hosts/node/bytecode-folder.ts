import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { CacheStore } from "../../core/engine/store.ts";
import { statsOf, toPath } from "../../features/files/paths.ts";
import { isPrivateFolder } from "../../features/files/private-folder.ts";

const SUFFIX = ".jingu-cache";

/** Keeps compiled templates on disk, in a folder that only its owner can write. */
export class FileSystemBytecodeCache implements CacheStore {
  /** The folder of the entries. */
  readonly directory: string;
  /** Anyone could plant a link under the default name, so that one is not followed. */
  readonly #inspect: typeof statSync;

  /** Makes the folder if need be. The default is one for this user in the system's temporary folder. */
  constructor(directory?: string | URL) {
    this.directory = resolve(toPath(directory ?? join(tmpdir(), `jingu-cache-${process.getuid?.() ?? "user"}`)));
    this.#inspect = directory === undefined ? lstatSync : statSync;
    this.#prepare();
  }

  /** Reads an entry, or gives nothing if there is none. */
  get(key: string): string | undefined {
    const path = this.#pathOf(key);
    if (!statsOf(path)) return undefined;
    this.#requirePrivate();
    return readFileSync(path, "utf8");
  }

  /** Other processes see the old entry or the new one, never a part. */
  set(key: string, value: string): void {
    this.#prepare();
    const draft = this.#pathOf(`draft-${process.pid}-${Math.random()}`);
    try {
      writeFileSync(draft, value, { flag: "wx", mode: 0o600 });
      renameSync(draft, this.#pathOf(key));
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** Removes all entries, and leaves other files alone. */
  clear(): void {
    const names = statsOf(this.directory) ? readdirSync(this.directory) : [];
    for (const name of names) if (name.endsWith(SUFFIX)) rmSync(join(this.directory, name), { force: true });
  }

  #pathOf(key: string): string {
    return join(this.directory, encodeURIComponent(key) + SUFFIX);
  }

  #prepare(): void {
    mkdirSync(this.directory, { recursive: true, mode: 0o700 });
    this.#requirePrivate();
  }

  #requirePrivate(): void {
    if (isPrivateFolder(this.#inspect(this.directory))) return;
    throw new Error(
      `${this.directory} holds code, so it must be a folder of yours that others cannot write (chmod 700)`,
    );
  }
}
