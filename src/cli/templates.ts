import { statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { Environment } from "../environment/environment.ts";
import type { TemplateSource } from "../loaders/base.ts";
import { SearchPathLoader } from "./environment.ts";
import { inputName, readText, STDIN } from "./input.ts";
import type { Settings } from "./setting-list.ts";

/** A template that comes from the call itself and not from the search path. */
export interface GivenTemplate {
  readonly name: string;
  readonly filename: string;
  readonly source: string;
}

/** `path` as seen from `folder`, with forward slashes, if it lies within. */
export function nameWithin(folder: string, path: string): string | undefined {
  const steps = relative(folder, path);
  return isAbsolute(steps) || steps.split(sep)[0] === ".." ? undefined : steps.replaceAll(sep, "/");
}

/** Where `path` leads: to a file as it stands, or else to the first in the search path. */
export function findTemplate(path: string, { searchPath }: Settings): string {
  const candidates = path === STDIN ? [] : [path, ...searchPath.map((folder) => join(folder, path))];
  return candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false })) ?? path;
}

/**
 * The folders to search, and the name that `path` has in them. A template inside the search path is one of those
 * there, so its own folder comes last. For any other, its own folder comes first.
 */
export function placeTemplate(path: string, { searchPath }: Settings): { folders: string[]; name: string } {
  const name = searchPath.map((folder) => nameWithin(folder, path)).find(Boolean);
  const folders = name ? [...searchPath, dirname(path)] : [dirname(path), ...searchPath];
  return { folders: [...new Set(folders)], name: name ?? basename(inputName(path)) };
}

export function readTemplate(path: string, settings: Settings): { folders: string[]; template: GivenTemplate } {
  const { folders, name } = placeTemplate(path, settings);
  return { folders, template: { name, filename: inputName(path), source: readText(path, settings.encoding) } };
}

/** Hears what a loader is asked for and what it finds. */
export interface LoadListener {
  /** A file that is about to be read, if it exists. */
  onPath?(path: string): void;
  onSource?(source: string): void;
}

/** The templates of one call. */
export class CallLoader extends SearchPathLoader {
  readonly #given: readonly GivenTemplate[];
  readonly #listener: LoadListener;

  constructor(folders: readonly string[], given: readonly GivenTemplate[], settings: Settings, listener: LoadListener) {
    super(folders, settings);
    this.#given = given;
    this.#listener = listener;
  }

  override getSource(environment: Environment, name: string): TemplateSource {
    const given = this.#given.find((template) => template.name === name);
    if (!given) for (const folder of this.searchPath) this.#listener.onPath?.(join(folder, name));
    const { source, filename } = given ?? super.getSource(environment, name);
    this.#listener.onSource?.(source);
    return { source, filename };
  }
}
