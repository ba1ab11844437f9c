import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { DataError } from "../../../../core/errors/data-error.ts";
import { type AnsibleConfig, holdsPython } from "../../config/config.ts";
import { isFolder } from "../../inventory/files.ts";
import { isFile, shownPath } from "../reading/documents.ts";

const KINDS = ["filter", "test", "lookup", "action", "modules"] as const;

export type PluginKind = (typeof KINDS)[number];

/** The repository's own plugins and modules. None is run, so what each would give is unknown. */
export class PythonPlugins {
  /** By kind and name, the file. */
  readonly #files = new Map<string, string>();
  readonly #seen = new Set<string>();
  readonly #onPlugin: (kind: PluginKind, name: string, file: string) => void;

  constructor(config: AnsibleConfig, onPlugin: (kind: PluginKind, name: string, file: string) => void) {
    this.#onPlugin = onPlugin;
    for (const kind of KINDS) for (const folder of config.pluginFolders(kind)) this.#scan(kind, folder);
  }

  /** Takes in those beside a playbook, or in a role. */
  addHome(home: string): void {
    if (this.#seen.has(home)) return;
    this.#seen.add(home);
    if (holdsPython(join(home, "vars_plugins")))
      throw new DataError(
        `${shownPath(join(home, "vars_plugins"))}: a plugin there sets variables, and Jingu runs none`,
      );
    for (const kind of KINDS) this.#scan(kind, join(home, kind === "modules" ? "library" : `${kind}_plugins`));
  }

  /** The code behind a module that is not Ansible's own, as far as it is on disk. */
  sourceOf(module: string, collectionPaths: readonly string[]): string {
    const name = module.split(".").at(-1);
    const files = ["action", "modules"].flatMap((kind) => [
      this.#files.get(`${kind} ${module}`) ?? [],
      collectionPaths.map((path) => join(path, "plugins", kind, `${name}.py`)).filter(isFile),
    ]);
    // The documentation of many a module reads facts.
    const withoutDocumentation = (text: string): string => text.replace(/^[A-Z]+ = r?("""|''')[\s\S]*?\1/gm, "");
    return files
      .flat()
      .map((file) => withoutDocumentation(readFileSync(file, "utf8")))
      .join("\n");
  }

  #scan(kind: PluginKind, folder: string): void {
    const entries = isFolder(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
    for (const file of entries.map((entry) => join(folder, entry)).filter(isFile)) {
      if (kind !== "modules" && extname(file) !== ".py") continue;
      for (const name of namesIn(kind, file)) {
        this.#files.set(`${kind} ${name}`, file);
        this.#onPlugin(kind, name, shownPath(file));
      }
    }
  }
}

/** A file of filters or tests lists them in a dict. Any other plugin has its file's name. */
function namesIn(kind: PluginKind, file: string): string[] {
  if (kind !== "filter" && kind !== "test") return [file.replace(/^.*[\\/]|\.\w+$/g, "")];
  const text = readFileSync(file, "utf8");
  const listing = /^class (?:Filter|Test)Module[\s\S]*/m.exec(text)?.[0] ?? "";
  const method = /^([ \t]+)def (?:filters|tests)\b.*\n(?:\1[ \t].*\n?|\s*\n)*/m.exec(listing)?.[0] ?? "";
  const keysIn = (code: string): string[] =>
    [...code.matchAll(/["'](\w+)["']\s*[:\]]|\b(\w+)=(?!=)/g)].map(([, quoted, bare]) => (quoted ?? bare) as string);
  return [method, listing, text].map(keysIn).find((names) => names.length > 0) ?? [];
}
