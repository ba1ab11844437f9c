import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../../../core/errors/describe.ts";
import { realPath } from "../../../features/ansible/filters/machine.ts";
import { nameWithin, statsOf } from "../../../features/files/paths.ts";

/** The folder of `--out`. No name and no link leads out of it. */
export class OutputFolder {
  readonly #root: string;
  readonly #real: string;
  readonly #checked = new Set<string>();

  constructor(root: string) {
    if (root === "" || statsOf(root)?.isDirectory() === false)
      throw new UsageError(`--out needs a folder, and '${root}' is none`);
    this.#root = root;
    this.#real = realPath(root);
  }

  /** Where a host's file belongs, whether or not it may be written. */
  placeOf(host: string, dest: string): string {
    return join(this.#root, host, dest);
  }

  /** Like `placeOf`, but throws for a file that would lie outside its host's folder. */
  pathOf(host: string, dest: string): string {
    if (/^\.*$|[\\/\0]/.test(host))
      throw new Error(`the host's name '${host}' cannot be that of a folder in ${this.#root}`);
    const path = this.placeOf(host, dest);
    const folder = dirname(path);
    if (!this.#checked.has(folder) && nameWithin(join(this.#real, host), realPath(folder)) === undefined)
      throw new Error(`cannot write ${path}: it would lie outside ${join(this.#root, host)}`);
    this.#checked.add(folder);
    return path;
  }

  /** The files in the hosts' folders. */
  *files(isLeftOut: (host: string) => boolean): Generator<string> {
    const entries = statsOf(this.#root) ? readdirSync(this.#root, { withFileTypes: true }) : [];
    for (const entry of entries)
      if (entry.isDirectory() && !entry.name.startsWith(".") && !isLeftOut(entry.name))
        yield* filesIn(join(this.#root, entry.name));
  }
}

function* filesIn(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* filesIn(join(folder, entry.name));
    else yield join(folder, entry.name);
  }
}
