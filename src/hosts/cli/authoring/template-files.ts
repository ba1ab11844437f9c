import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { systemCause, UsageError } from "../../../core/errors/describe.ts";
import { decodeInput, inputName, MAX_FILE_BYTES, readBlocks, STDIN } from "../../../features/files/input.ts";
import { statsOf } from "../../../features/files/paths.ts";
import { LANGUAGES } from "../../../languages/index.ts";
import type { Settings } from "../settings/schema.ts";
import { delimitersOf } from "../settings/schema.ts";

/** Which files the paths of a command line stand for. */

export type PathOptions = Pick<Settings, "ext">;

export interface TemplateFile {
  readonly path: string;
  /** The folder on the command line in which it was found, unless it was named itself. */
  readonly folder?: string;
}

export interface FileContent {
  readonly bytes: Buffer;
  readonly text: string;
}

/** In a folder of this name, every text file is a template. */
export const TEMPLATE_FOLDER = "templates";

/** Elsewhere, only these are: `{{` means other things in code, data and manuals. */
const ENDINGS = [
  ...LANGUAGES.flatMap(({ endings }) => endings),
  ..."tpl tmpl html htm xhtml xml svg txt cfg conf sql".split(" "),
];
const FOREIGN_FOLDERS = new Set(["node_modules", "site-packages", "__pycache__"]);

function hasEnding(name: string, endings: readonly string[]): boolean {
  return endings.some((ending) => name.toLowerCase().endsWith(`.${ending.replace(/^\./, "").toLowerCase()}`));
}

export function isTemplateName(name: string, withinTemplates: boolean, { ext }: PathOptions): boolean {
  return hasEnding(name, ext ?? ENDINGS) || (!ext && withinTemplates && !/^\.|~$/.test(name));
}

/** Each file once, in the order of the paths and then of the names. */
export function findTemplates(paths: readonly string[], { ext }: PathOptions): TemplateFile[] {
  const files = new Map<string, TemplateFile>();
  for (const path of paths) {
    const found = statsOf(path)?.isDirectory() ? templatesIn(path, { ext }) : [{ path }];
    if (found.length === 0) throw new UsageError(`${path} holds no templates; name their endings with --ext`);
    for (const file of found) {
      const identity = identityOf(file.path);
      if (!files.has(identity)) files.set(identity, file);
    }
  }
  return [...files.values()];
}

/** The same for all paths to one file. */
export function identityOf(path: string): string {
  if (path === STDIN) return path;
  try {
    return statsOf(path)?.isFile() === false ? path : realpathSync.native(path);
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${systemCause(error)}`);
  }
}

interface SearchOptions extends PathOptions {
  /** The folder counts as one named `templates`. */
  readonly holdsOnlyTemplates?: boolean;
}

export function entriesOf(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true });
}

/** Links to folders are not followed. */
export function templatesIn(
  folder: string,
  { ext, holdsOnlyTemplates }: SearchOptions,
  list: typeof entriesOf = entriesOf,
): TemplateFile[] {
  const search = (parent: string, withinTemplates: boolean): TemplateFile[] =>
    list(parent)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry): TemplateFile[] => {
        const { name } = entry;
        const path = join(parent, name);
        if (entry.isDirectory()) {
          const isSkipped = name.startsWith(".") || FOREIGN_FOLDERS.has(name);
          return isSkipped ? [] : search(path, withinTemplates || name === TEMPLATE_FOLDER);
        }
        const isWanted = isTemplateName(name, withinTemplates, { ext });
        return isWanted && (entry.isFile() || statsOf(path)?.isFile()) ? [{ path, folder }] : [];
      });
  const isTemplateFolder =
    basename(resolve(folder)) === TEMPLATE_FOLDER || folder.split(/[\\/]/).includes(TEMPLATE_FOLDER);
  return search(folder, holdsOnlyTemplates || isTemplateFolder);
}

/** Nothing for a file in a folder that proves to be no template, such as an image. */
export function readTemplate({ path, folder }: TemplateFile, settings: Settings): FileContent | undefined {
  const bytes = Buffer.concat([...readBlocks(path, MAX_FILE_BYTES)]);
  try {
    return { bytes, text: decodeInput(bytes, inputName(path), settings.encoding) };
  } catch (error) {
    const { blockStartString, variableStartString } = delimitersOf(settings);
    const mayHoldTags = bytes.includes(0)
      ? hasEnding(path, ENDINGS)
      : bytes.includes(blockStartString) || bytes.includes(variableStartString);
    if (folder === undefined || mayHoldTags) throw error;
    return undefined;
  }
}
