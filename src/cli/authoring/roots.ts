import { basename, dirname, join, resolve } from "node:path";
import { nameWithin } from "../../files/paths.ts";
import type { Settings } from "../setting-list.ts";
import { placeTemplate } from "../templates.ts";
import { TEMPLATE_FOLDER, type TemplateFile } from "./template-files.ts";

/** The folders in which the names that a template mentions are looked up. */
export interface Roots {
  readonly folders: readonly string[];
  /** The template lies outside the search path, so these are only the folders that an application may use. */
  readonly areGuessed: boolean;
}

/** The folders above a path, from the nearest on. */
function foldersAbove(path: string): string[] {
  const folders = [dirname(path)];
  for (let last = dirname(path); resolve(last) !== resolve(last, ".."); last = join(last, "..")) {
    folders.push(join(last, ".."));
  }
  return folders;
}

/** The nearest `templates` folder, and the one on the command line. */
function homesOf({ path, folder }: TemplateFile): string[] {
  const templates = foldersAbove(path).find((above) => basename(resolve(above)) === TEMPLATE_FOLDER);
  return [templates, folder].filter((home) => home !== undefined);
}

/** Gives the roots of each of `files`. Applications often pool several folders, so those of the others come last. */
export function rootFinder(files: readonly TemplateFile[], settings: Settings): (file: TemplateFile) => Roots {
  const allHomes = new Set(files.flatMap(homesOf));
  return (file) => {
    const { path, folder } = file;
    const { folders: asInRender } = placeTemplate(path, settings);
    if (settings.searchPath.some((root) => nameWithin(root, path))) return { folders: asInRender, areGuessed: false };
    const between = foldersAbove(path).filter((above) => nameWithin(folder ?? ".", above) !== undefined);
    const folders = new Set([...homesOf(file), ...asInRender, ...between, ...allHomes]);
    return { folders: [...folders], areGuessed: true };
  };
}
