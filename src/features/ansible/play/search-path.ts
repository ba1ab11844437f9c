import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { SecurityError } from "../../../core/errors/errors.ts";
import { active } from "../../../core/values/render.ts";
import { nameWithin, statsOf } from "../../files/paths.ts";
import { realPath } from "../filters/machine.ts";

export type FolderKind = "files" | "templates" | "vars" | ".";

/** Where a play looks for files: in each root's `files` or `templates` folder, and then in the root itself. */
export class SearchPath {
  readonly roots: readonly string[];

  constructor(roots: readonly string[]) {
    this.roots = roots;
  }

  /** `last` is the folder of the template at hand. */
  folders(kind: FolderKind, last?: string): string[] {
    const roots = last ? [...this.roots, last] : this.roots;
    return [...new Set(roots.flatMap((root) => [join(root, kind), root]))];
  }

  /** The absolute path of the first file or folder of this name. */
  find(name: string, kind: FolderKind, last?: string): string | undefined {
    const path = name.replace(/^~(?=\/)/, homedir);
    const candidates = isAbsolute(path) ? [path] : this.folders(kind, last).map((folder) => resolve(folder, path));
    // A sandboxed template must not even learn whether a file outside exists.
    const allowed = candidates.filter((candidate) => this.mayRead(candidate, last));
    const found = allowed.find(statsOf);
    if (found !== undefined || allowed.length === candidates.length) return found;
    throw new SecurityError(`a sandboxed template cannot read '${name}' outside the search path`);
  }

  mayRead(path: string, last?: string): boolean {
    if (!active.runtime.guard) return true;
    const [real, roots] = [realPath(path), last ? [...this.roots, last] : this.roots];
    return roots.some((root) => statsOf(root) && nameWithin(realpathSync.native(root), real) !== undefined);
  }
}
