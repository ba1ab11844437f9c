import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { identityOf, readTemplate, type TemplateFile } from "../cli/authoring/files.ts";
import { type Roots, rootFinder } from "../cli/authoring/roots.ts";
import { createEnvironment, SearchPathLoader } from "../cli/environment.ts";
import { DEFAULT_SETTINGS, type Settings } from "../cli/setting-list.ts";
import { nameWithin } from "../cli/templates.ts";
import { TemplateNotFound } from "../errors/errors.ts";
import { inputName } from "../files/input.ts";
import { statsOf } from "../files/paths.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import { choicesOf } from "../languages/jinja/syntax/constants.ts";
import type { Expression, Root } from "../languages/jinja/syntax/tree.ts";

/** A template that has been read, whether or not it parses. */
export interface Parsed {
  /** As it is shown. */
  readonly path: string;
  readonly roots: Roots;
  /** What the spans of the tree refer to. */
  readonly text: string;
  readonly tree?: Root;
  /** Why there is no tree. */
  readonly error?: unknown;
}

/** Unless the settings choose the extensions, all bundled ones are on: the templates may be meant for any application. */
export function authoringEnvironment(settings: Settings): Promise<Environment> {
  const { extensions } = settings;
  const areChosen = extensions !== DEFAULT_SETTINGS.extensions;
  return createEnvironment(areChosen ? settings : { ...settings, extensions: [...extensions, "cache"] });
}

/** The templates of a command line, and those that they mention. Each is parsed once. */
export class Project {
  readonly environment: Environment;
  readonly #settings: Settings;
  readonly #rootsOf: (file: TemplateFile) => Roots;
  readonly #byIdentity = new Map<string, Parsed>();
  readonly #byPlace = new Map<string, Parsed | undefined>();

  constructor(environment: Environment, settings: Settings, files: readonly TemplateFile[]) {
    this.environment = environment;
    this.#settings = settings;
    this.#rootsOf = rootFinder(files, settings);
  }

  open(file: TemplateFile): Parsed {
    return this.#parse(file.path, this.#rootsOf(file), () => readTemplate(file, this.#settings)?.text ?? "");
  }

  /** The template that `from` means by this name. */
  find(name: string, from: Parsed): Parsed | undefined {
    const { roots } = from;
    let itself: Parsed | undefined;
    for (const [folder, inside] of this.#placesOf(name, from)) {
      const place = `${folder}\0${inside}`;
      if (!this.#byPlace.has(place)) this.#byPlace.set(place, this.#load(folder, inside, roots));
      const found = this.#byPlace.get(place);
      // `admin/base.html` may well extend `base.html`, and a wrong guess must not make a cycle of that.
      if (found === from && roots.areGuessed) itself = found;
      else if (found) return found;
    }
    return itself;
  }

  /** Each template that the expression may stand for, with `undefined` for one that is missing or cannot be told. */
  targetsOf(wanted: Expression, from: Parsed): (Parsed | undefined)[] {
    return choicesOf(wanted).flatMap((names) => {
      const found = names.map((name) => (name === undefined ? undefined : this.find(name, from)));
      const first = found.findIndex((template) => template !== undefined);
      return first > 0 && names.slice(0, first).includes(undefined) ? [undefined, found[first]] : [found[first]];
    });
  }

  /** Those of the expression's lists of names that are written out, and of which no template exists. */
  missingFor(wanted: Expression, from: Parsed): string[][] {
    const lists = choicesOf(wanted).filter((names) => names.every((name) => name !== undefined));
    return lists.filter((names) => names.length > 0 && !names.some((name) => this.find(name, from)));
  }

  /** The names of the files in the folders where `name` was looked for. */
  namesLike(name: string, { roots }: Parsed): string[] {
    const prefix = name.slice(0, name.lastIndexOf("/") + 1);
    const folders = roots.folders.map((root) => join(root, prefix)).filter((folder) => statsOf(folder)?.isDirectory());
    const names = prefix.includes("./") ? [] : folders.flatMap((folder) => readdirSync(folder));
    return names.map((file) => prefix + file).filter((other) => other !== name);
  }

  *#placesOf(name: string, { path, roots }: Parsed): Generator<[folder: string, name: string]> {
    const isRelative = /^\.\.?\//.test(name);
    const names = isRelative ? roots.folders.map((folder) => nameWithin(folder, join(dirname(path), name))) : [];
    for (const [index, folder] of roots.folders.entries()) {
      const inside = isRelative ? names[index] : name;
      if (inside !== undefined) yield [folder, inside];
    }
    // A later folder of the search path may supply a template's neighbour.
    const shared = names.find((inside) => inside !== undefined);
    if (shared !== undefined) for (const folder of roots.folders) yield [folder, shared];
    // As at run time, `./` may also mean the top of the search path.
    if (name.startsWith("./")) for (const folder of roots.folders) yield [folder, name];
  }

  #load(folder: string, name: string, roots: Roots): Parsed | undefined {
    const read = (): string => new SearchPathLoader([folder], this.#settings).getSource(this.environment, name).source;
    try {
      const text = read();
      return this.#parse(join(folder, name), roots, () => text);
    } catch (error) {
      return error instanceof TemplateNotFound ? undefined : this.#parse(join(folder, name), roots, read);
    }
  }

  #parse(file: string, roots: Roots, read: () => string): Parsed {
    const identity = identityOf(file);
    const path = inputName(file);
    let parsed = this.#byIdentity.get(identity);
    if (parsed) return parsed;
    try {
      const text = read();
      const tree = this.environment.parse(text, path, path);
      parsed = { path, roots, text: this.environment.preprocess(text, path, path), tree };
    } catch (error) {
      parsed = { path, roots, text: "", error };
    }
    this.#byIdentity.set(identity, parsed);
    return parsed;
  }
}
