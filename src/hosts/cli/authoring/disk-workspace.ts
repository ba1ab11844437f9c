import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { BaseEnvironment } from "../../../core/engine/base-environment.ts";
import { TemplateNotFound } from "../../../core/errors/errors.ts";
import { candidateNames } from "../../../core/runtime/names.ts";
import { inputName } from "../../../features/files/input.ts";
import { nameWithin, statsOf } from "../../../features/files/paths.ts";
import { languageNamed } from "../../../languages/index.ts";
import type { Supplies } from "../../../tooling/supplies.ts";
import type { Workspace, WorkspaceFile } from "../../../tooling/workspace.ts";
import { SearchPathLoader } from "../create-environment.ts";
import type { Settings } from "../settings/schema.ts";
import { Repositories } from "./repositories.ts";
import type { Roots } from "./roots.ts";
import { rootFinder } from "./roots.ts";
import { identityOf, readTemplate, type TemplateFile, templatesIn } from "./template-files.ts";

export interface DiskFile extends WorkspaceFile {
  readonly roots: Roots;
  read(): string;
}

/** The templates of a command line, and those that they mention. */
export class DiskWorkspace implements Workspace<DiskFile> {
  readonly #environment: BaseEnvironment;
  readonly #settings: Settings;
  readonly #rootsOf: (file: TemplateFile) => Roots;
  readonly #byPlace = new Map<string, DiskFile | undefined>();
  readonly #repositories = new Repositories(false);
  readonly #listed = new Set<string>();

  constructor(environment: BaseEnvironment, settings: Settings, files: readonly TemplateFile[]) {
    this.#environment = environment;
    this.#settings = settings;
    this.#rootsOf = rootFinder(files, settings);
  }

  fileOf(file: TemplateFile, id: string = identityOf(file.path)): DiskFile {
    const read = (): string => readTemplate(file, this.#settings)?.text ?? "";
    return { path: inputName(file.path), id, roots: this.#rootsOf(file), read };
  }

  read(file: DiskFile): string {
    return file.read();
  }

  suppliesOf(file: DiskFile): Supplies | undefined {
    return this.#repositories.suppliesOf(file.path, file.read);
  }

  resolve(name: string, from: DiskFile): DiskFile | undefined {
    const mayHide = languageNamed(this.#settings.language).mayExtendItself;
    let itself: DiskFile | undefined;
    for (const [folder, inside] of placesOf(name, from)) {
      const place = `${folder}\0${inside}`;
      if (!this.#byPlace.has(place)) this.#byPlace.set(place, this.#find(folder, inside, from.roots));
      const found = this.#byPlace.get(place);
      // `admin/base.html` may well extend `base.html`, and a wrong guess must not make a cycle of that.
      // In some languages a template may also extend the one of its own name that it hides.
      if (found?.id === from.id && (from.roots.areGuessed || mayHide)) itself = found;
      else if (found) return found;
    }
    return itself;
  }

  namesNear(name: string, { roots }: DiskFile): string[] {
    const prefix = name.slice(0, name.lastIndexOf("/") + 1);
    const folders = roots.folders.map((root) => join(root, prefix)).filter((folder) => statsOf(folder)?.isDirectory());
    const names = prefix.includes("./") ? [] : folders.flatMap((folder) => readdirSync(folder));
    return names.map((file) => prefix + file).filter((other) => other !== name);
  }

  /** A folder is gone through only once. */
  *neighbours({ roots }: DiskFile): Generator<DiskFile> {
    for (const folder of roots.folders) {
      if (this.#listed.has(folder)) continue;
      for (const file of templatesIn(folder, this.#settings)) yield this.fileOf(file);
      this.#listed.add(folder);
    }
  }

  #find(folder: string, name: string, roots: Roots): DiskFile | undefined {
    const read = (): string => new SearchPathLoader([folder], this.#settings).getSource(this.#environment, name).source;
    try {
      read();
    } catch (error) {
      if (error instanceof TemplateNotFound) return undefined;
    }
    const path = join(folder, name);
    return { path, id: identityOf(path), roots, read };
  }
}

/** Each folder is a search path in which the template has a name of its own, and any of them may supply a neighbour. */
function placesOf(name: string, { path, roots: { folders } }: DiskFile): [folder: string, name: string][] {
  if (!name.startsWith(".")) return folders.map((folder) => [folder, name]);
  const candidates = folders.map((folder) => candidateNames(name, nameWithin(folder, path)));
  const beside = folders.flatMap((folder, index): [string, string][] => {
    const [first = name] = candidates[index] ?? [];
    return first === name || first.startsWith("../") ? [] : [[folder, first]];
  });
  const shared = candidates.find(([first]) => first === beside[0]?.[1]) ?? [name];
  return [...beside, ...shared.flatMap((inside) => folders.map((folder): [string, string] => [folder, inside]))];
}
