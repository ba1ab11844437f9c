import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import type { TemplateSource } from "../../core/engine/loaders/base.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import type { Mapping } from "../../core/values/kinds.ts";
import { withEndingOf } from "../../features/ansible/templating/newlines.ts";
import { inputName, readText, STDIN } from "../../features/files/input.ts";
import { nameWithin } from "../../features/files/paths.ts";
import { hintForSource } from "./ansible-hints.ts";
import { SearchPathLoader } from "./create-environment.ts";
import { pluginFiles } from "./plugins.ts";
import { note } from "./report.ts";
import type { Settings } from "./settings/schema.ts";

/** A template that comes from the call itself and not from the search path. */
export interface GivenTemplate {
  readonly name: string;
  readonly filename: string;
  readonly source: string;
}

/** Where `path` leads: to a file as it stands, or else to the first in the search path. */
export function findTemplate(path: string, { searchPath, role, asAnsible }: Settings): string {
  const folders = asAnsible && role !== undefined ? [join(role, "templates"), role, ...searchPath] : searchPath;
  const candidates = path === STDIN ? [] : [path, ...folders.map((folder) => join(folder, path))];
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

/** The templates of one call. */
export class CallLoader extends SearchPathLoader {
  readonly #given: readonly GivenTemplate[];
  readonly #settings: Settings;
  /** Hears of each file that is about to be read, if it exists. */
  readonly #onPath: ((path: string) => void) | undefined;
  readonly #sources = new Map<string | undefined, string>();

  constructor(
    folders: readonly string[],
    given: readonly GivenTemplate[],
    settings: Settings,
    onPath?: (path: string) => void,
  ) {
    super(folders, settings);
    this.#given = given;
    this.#settings = settings;
    this.#onPath = onPath;
  }

  override getSource(environment: BaseEnvironment, name: string): TemplateSource {
    const given = this.#given.find((template) => template.name === name);
    if (!given) for (const folder of this.searchPath) this.#onPath?.(join(folder, name));
    const { source, filename } = given ?? super.getSource(environment, name);
    const mayHint = "ansible" in this.#settings && !this.#sources.has(name);
    const hint = mayHint && hintForSource(source, filename ?? name);
    if (hint) note(hint);
    this.#sources.set(name, source);
    return { source, filename };
  }

  /** The text of an output file, from one of this loader's templates. */
  renderOutput(template: BaseTemplate, context: Mapping): string | Promise<string> {
    const { ansibleNewlines } = this.#settings;
    const newlineSequence = this.#settings.newlineSequence as string | undefined;
    const finish = (text: string): string =>
      ansibleNewlines ? withEndingOf(this.#sources.get(template.name) ?? "", text, newlineSequence) : text;
    // Only a plugin or a library can bring in a promise.
    return pluginFiles(this.#settings).length > 0
      ? template.renderAsync(context).then(finish)
      : finish(template.render(context));
  }
}
