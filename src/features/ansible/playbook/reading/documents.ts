import { basename, dirname, join, relative } from "node:path";
import { DataError } from "../../../../core/errors/data-error.ts";
import { positionAt } from "../../../../core/errors/source.ts";
import { isMapping, typeName } from "../../../../core/values/kinds.ts";
import { nameWithin, statsOf } from "../../../files/paths.ts";
import { type FileOptions, readDocument, VariableFolder, YAML_EXTENSIONS } from "../../inventory/files.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { namedEntries } from "../../inventory/yaml.ts";

/** A mapping of a playbook, such as a task or a play. */
export interface Entry {
  readonly fields: Variables;
  readonly file: string;
  /** `file:line` */
  readonly place: string;
}

export function failIn({ place }: Pick<Entry, "place">, cause: string): never {
  throw new DataError(`${place}: ${cause}`);
}

/** One value, several or none, as a list. */
export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

/** As messages show it: from the working folder, if it lies there. */
export function shownPath(path: string): string {
  return nameWithin(".", path) === undefined ? path : relative(".", path);
}

/** The file of a role's `tasks`, `handlers` or `meta`, whose name may lack its ending. */
export function fileNamed(folder: string, name: string): string | undefined {
  const endings = name === "main" ? [...YAML_EXTENSIONS, ""] : ["", ...YAML_EXTENSIONS];
  return endings.map((ending) => join(folder, name + ending)).find(isFile);
}

/** The YAML files of a repository, each read once. */
export class Documents {
  readonly options: FileOptions;
  readonly contents = new Map<string, unknown>();
  readonly #variables = new Map<string, Variables | undefined>();
  readonly #places = new WeakMap<object, { offsets: ReadonlyMap<unknown, number>; text: string }>();
  readonly #entries = new WeakMap<object, Entry>();

  constructor(options: FileOptions) {
    this.options = options;
  }

  read(path: string): unknown {
    if (!this.contents.has(path)) {
      const content = readDocument(shownPath(path), this.options, (mapping, offsets, text) =>
        this.#places.set(mapping, { offsets, text }),
      );
      this.contents.set(path, content);
    }
    return this.contents.get(path);
  }

  /** Where a mapping's key stands in its file. */
  offsetOf(mapping: object, key: string): number | undefined {
    return this.#places.get(mapping)?.offsets.get(key);
  }

  /** Nothing for a file that does not parse. */
  readIfPossible(path: string): unknown {
    try {
      return this.read(path);
    } catch (error) {
      if (error instanceof DataError) return undefined;
      throw error;
    }
  }

  /** A file of variables. */
  variables(path: string): Variables {
    if (!this.#variables.has(path))
      this.#variables.set(path, new Map(namedEntries(this.read(path), shownPath(path), "a file of variables")));
    return this.#variables.get(path) as Variables;
  }

  /** A role's `defaults` or `vars` of this name, which may be a folder. */
  roleVariables(folder: string, name: string): Variables | undefined {
    const path = join(folder, name);
    const key = `role ${path}`;
    if (!this.#variables.has(key)) {
      this.#variables.set(key, new VariableFolder(shownPath(dirname(path)), this.options).of(basename(path), true));
      this.contents.set(key, this.#variables.get(key));
    }
    return this.#variables.get(key);
  }

  /** The mappings of a list that stands in `outer`. */
  entries(list: unknown, outer: Pick<Entry, "file" | "place">, what: string): Entry[] {
    if (list === null || list === undefined) return [];
    if (!Array.isArray(list)) failIn(outer, `expected a list of ${what}s, found a ${typeName(list)}`);
    return list.map((item) => this.entry(item, outer, what));
  }

  /** Those of a whole file. */
  entriesIn(file: string, what: string): Entry[] {
    return this.entries(this.read(file), { file, place: `${shownPath(file)}:1` }, what);
  }

  entry(value: unknown, outer: Pick<Entry, "file" | "place">, what: string): Entry {
    if (!isMapping(value)) failIn(outer, `a ${what} must be a mapping, not a ${typeName(value)}`);
    let entry = this.#entries.get(value);
    if (!entry) {
      const written = this.#places.get(value);
      const line = written && positionAt(written.text, written.offsets.values().next().value ?? 0).lineno;
      const place = line === undefined ? outer.place : `${shownPath(outer.file)}:${line}`;
      entry = { fields: new Map(namedEntries(value, place, what)), file: outer.file, place };
      this.#entries.set(value, entry);
    }
    return entry;
  }
}
