import { join } from "node:path";
import type { BaseEnvironment } from "../../../core/engine/base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "../../../core/engine/loaders/base.ts";
import { nameWithin, statsOf } from "../../files/paths.ts";
import { realPath } from "../filters/machine.ts";

/** Finds the templates that others include. `read` decodes and decrypts them. */
export class PlayLoader extends BaseLoader {
  readonly #folders: readonly string[];
  readonly #read: (path: string) => string;
  readonly #followsLinks: boolean;

  constructor(folders: readonly string[], read: (path: string) => string, followsLinks: boolean) {
    super();
    this.#folders = folders;
    this.#read = read;
    this.#followsLinks = followsLinks;
  }

  getSource(_environment: BaseEnvironment, name: string): TemplateSource {
    const candidates = name.split(/[\\/]/).includes("..") ? [] : this.#folders.map((folder) => join(folder, name));
    const filename = candidates.find((path) => statsOf(path)?.isFile() && (this.#followsLinks || this.#holds(path)));
    if (filename === undefined) throw notFound(this, name, candidates);
    return { source: this.#read(filename), filename };
  }

  #holds(path: string): boolean {
    // The `templates` folder that comes before each root may itself be a link.
    const roots = this.#folders.filter(
      (folder, index) => join(this.#folders[index + 1] ?? "\0", "templates") !== folder,
    );
    return roots.some((root) => nameWithin(realPath(root), realPath(path)) !== undefined);
  }
}
