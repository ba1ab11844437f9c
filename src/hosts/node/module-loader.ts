import { readdirSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "../../core/engine/loaders/base.ts";
import {
  listedName,
  type PrecompiledModules,
  type PrecompiledTemplate,
  templatesByName,
} from "../../core/engine/module-format.ts";
import { statsOf, toPath } from "../../features/files/paths.ts";
import { requireFrom } from "../../features/files/require.ts";
import { sourceOf } from "../../features/precompile/module-loader.ts";
import { modulePath, templateName } from "./precompile/paths.ts";

type Place = string | URL;

/** A folder of modules, or the templates of one module. */
type Shelf = string | ReadonlyMap<string, PrecompiledTemplate>;

/**
 * Loads the templates that `compileTemplates` or `jingu compile` wrote: from modules that you have imported, or from
 * the target's path. Of several the first counts. A module in a folder is loaded when its template is first needed.
 */
export class ModuleLoader extends BaseLoader {
  readonly #shelves: readonly Shelf[];

  constructor(source: PrecompiledModules | Place | readonly (PrecompiledModules | Place)[]) {
    super();
    this.#shelves = [source].flat().map(shelfOf);
  }

  getSource(environment: BaseEnvironment, name: string): TemplateSource {
    const tried: string[] = [];
    for (const shelf of this.#shelves) {
      for (const spelling of new Set([name, listedName(name)])) {
        const place = typeof shelf === "string" ? join(shelf, modulePath(spelling)) : name;
        const template = (typeof shelf === "string" ? templatesAt(place) : shelf).get(spelling);
        if (template) return sourceOf(template, environment);
        tried.push(place);
      }
    }
    throw notFound(this, name, [...new Set(tried)]);
  }

  override listTemplates(): string[] {
    const names = this.#shelves.flatMap((shelf) => (typeof shelf === "string" ? namesIn(shelf) : [...shelf.keys()]));
    return [...new Set(names)].sort();
  }
}

function shelfOf(source: PrecompiledModules | Place): Shelf {
  if (typeof source !== "string" && !(source instanceof URL)) return templatesByName(source);
  const path = resolve(toPath(source));
  const stats = statsOf(path);
  if (!stats) throw new Error(`there are no precompiled templates at ${path}`);
  return stats.isDirectory() ? path : templatesAt(path);
}

function namesIn(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return paths.flatMap((path) => templateName(path.replaceAll(sep, "/")) ?? []);
}

function templatesAt(file: string): ReadonlyMap<string, PrecompiledTemplate> {
  if (!statsOf(file)?.isFile()) return new Map();
  try {
    // `require` takes an ES module at once, where `import` would make every render async.
    return templatesByName(requireFrom(file, file));
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const why = code === "ERR_MODULE_NOT_FOUND" ? "it lies where 'jingu/runtime' cannot be imported" : message;
    throw new Error(`cannot load the precompiled module ${file}: ${why}`, { cause });
  }
}
