import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve, sep } from "node:path";
import type { Environment } from "../environment/environment.ts";
import { notFound, type TemplateSource } from "../loaders/base.ts";
import { ModuleLoader as PortableModuleLoader } from "../loaders/module.ts";
import type { PrecompiledModules } from "../precompiled/format.ts";
import { statsOf, toPath } from "./file-system-loader.ts";
import { modulePath, templateName } from "./precompile/paths.ts";

type Place = string | URL;

/**
 * Loads the templates that `compileTemplates` or `jingu compile` wrote: from modules that you have imported, or from
 * the target's path. A module in a folder is loaded when its template is first needed.
 */
export class ModuleLoader extends PortableModuleLoader {
  readonly #folders: readonly string[];

  constructor(source: PrecompiledModules | Place | readonly Place[]) {
    const given = [source].flat();
    const paths = given.filter(isPlace).map((place) => resolve(toPath(place)));
    const missing = paths.find((path) => !statsOf(path));
    if (missing !== undefined) throw new Error(`there are no precompiled templates at ${missing}`);
    const folders = paths.filter((path) => statsOf(path)?.isDirectory());
    const files = paths.filter((path) => !folders.includes(path));
    super([given.filter((item) => !isPlace(item)) as PrecompiledModules, files.map(loadModule)]);
    this.#folders = folders;
  }

  override getSource(environment: Environment, name: string): TemplateSource {
    if (this.#folders.length === 0 || super.listTemplates().includes(name)) return super.getSource(environment, name);
    const candidates = this.#folders.map((folder) => join(folder, modulePath(name)));
    const file = candidates.find((path) => statsOf(path)?.isFile());
    if (file === undefined) throw notFound(this, name, candidates);
    return new PortableModuleLoader(loadModule(file)).getSource(environment, name);
  }

  override listTemplates(): string[] {
    const paths = this.#folders.flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }));
    const names = paths.flatMap((path) => templateName(path.replaceAll(sep, "/")) ?? []);
    return [...new Set([...super.listTemplates(), ...names])].sort();
  }
}

function isPlace(value: unknown): value is Place {
  return typeof value === "string" || value instanceof URL;
}

/** `require` takes an ES module at once, where `import` would make every render async. */
function loadModule(file: string): PrecompiledModules {
  return createRequire(file)(file);
}
