import { basename, dirname, join, resolve } from "node:path";
import { nameWithin } from "../../../features/files/paths.ts";
import type { Settings } from "../settings/schema.ts";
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

export function templateFolderAbove(path: string): string | undefined {
  return foldersAbove(path).find((above) => basename(resolve(above)) === TEMPLATE_FOLDER);
}

/** The nearest `templates` folder, and the one on the command line. */
function homesOf({ path, folder }: TemplateFile): string[] {
  return [templateFolderAbove(path), folder].filter((home) => home !== undefined);
}

/** The files of one folder have the same roots. */
function placeOf({ path, folder }: TemplateFile): string {
  return `${dirname(path)}\0${folder}`;
}

/** Gives the roots of each of `files`. Applications often pool several folders, so those of the others come last. */
export function rootFinder(files: readonly TemplateFile[], settings: Settings): (file: TemplateFile) => Roots {
  const oneOfEachPlace = new Map(files.map((file) => [placeOf(file), file]));
  const allHomes = new Set([...oneOfEachPlace.values()].flatMap(homesOf));
  const known = new Map<string, Roots>();
  return (file) => {
    const roots = known.get(placeOf(file)) ?? rootsOf(file, allHomes, settings);
    known.set(placeOf(file), roots);
    return roots;
  };
}

function rootsOf(file: TemplateFile, allHomes: ReadonlySet<string>, settings: Settings): Roots {
  const { path, folder } = file;
  const { folders: asInRender } = placeTemplate(path, settings);
  if (settings.searchPath.some((root) => nameWithin(root, path))) return { folders: asInRender, areGuessed: false };
  const between = foldersAbove(path).filter((above) => nameWithin(folder ?? ".", above) !== undefined);
  const folders = new Set([...homesOf(file), ...asInRender, ...between, ...allHomes]);
  return { folders: [...folders], areGuessed: true };
}
