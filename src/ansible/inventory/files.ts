import { readdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import type { ReadOptions } from "../../data/files.ts";
import { asJson, readDataText } from "../../data/files.ts";
import { parseYaml } from "../../data/yaml.ts";
import type { LocalTags } from "../../data/yaml-values.ts";
import { DataError } from "../../errors/data-error.ts";
import { statsOf } from "../../files/paths.ts";
import { readIniInventory } from "./ini.ts";
import { Inventory, type Variables } from "./model.ts";
import { Encrypted, Unsafe } from "./templating.ts";
import { DYNAMIC, namedEntries, readYamlInventory } from "./yaml.ts";

const YAML_EXTENSIONS = [".yml", ".yaml", ".json"];
const NO_INVENTORY =
  /^\.|^(?:group_vars|host_vars|vars_plugins)$|(?:~|\.(?:py[co]|swp|bak|rpm|md|txt|rst|orig|cfg|retry))$/i;

const TAGS: LocalTags = new Map<string, (value: unknown) => unknown>([
  ["!unsafe", (value) => new Unsafe(value)],
  ["!vault", () => new Encrypted()],
]);

function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() ?? false;
}

/** `path` itself, or the wanted files under it, in order of their names. */
function filesUnder(path: string, isWanted: (path: string) => boolean): string[] {
  if (!isFolder(path)) return [path];
  const entries = readdirSync(path).sort();
  return entries
    .map((name) => join(path, name))
    .flatMap((entry) => (isWanted(entry) ? filesUnder(entry, isWanted) : []));
}

function readPlain(file: string, encoding: string | undefined): string {
  const text = readDataText(file, "yaml", { encoding });
  if (!text.startsWith("$ANSIBLE_VAULT;")) return text;
  throw new DataError(`${file}: the file is encrypted; decrypt it with ansible-vault first`);
}

/** As in Ansible, a file is JSON if it can be. */
function parse(text: string, file: string): unknown {
  return (text.startsWith("{") && asJson(text)) || parseYaml(text, file, TAGS);
}

export function readInventory(paths: readonly string[], { encoding, note = () => {} }: ReadOptions): Inventory {
  const inventory = new Inventory();
  for (const file of paths.flatMap((path) => filesUnder(path, (entry) => !NO_INVENTORY.test(basename(entry))))) {
    const text = readPlain(file, encoding);
    if (/^#! ?\//.test(text)) throw new DataError(`${file}: ${DYNAMIC}`);
    const extension = extname(file).toLowerCase();
    const firstLine = /^[^\s#;].*/m.exec(text)?.[0] ?? "";
    const looksLikeYaml = /^(?:---|\{|[^\s:=[]+:(?:\s|$))/.test(firstLine) && extension !== ".ini";
    if (YAML_EXTENSIONS.includes(extension) || looksLikeYaml) readYamlInventory(parse(text, file), file, inventory);
    else readIniInventory(text, file, inventory, note);
  }
  if (inventory.hosts.size === 0) throw new DataError(`${paths.join(", ")}: the inventory has no hosts`);
  inventory.finish();
  return inventory;
}

/** The `group_vars` or `host_vars` in one folder, each read when first asked for. */
export class VariableFolder {
  readonly #folder: string;
  readonly #encoding: string | undefined;
  readonly #names: ReadonlySet<string>;
  readonly #read = new Map<string, Variables>();

  constructor(folder: string, encoding: string | undefined) {
    this.#folder = folder;
    this.#encoding = encoding;
    this.#names = new Set(isFolder(folder) ? readdirSync(folder) : []);
  }

  /** Of `name`, `name.yml` and so on only the first counts. A folder gives all its files. */
  of(name: string): Variables | undefined {
    const found = ["", ...YAML_EXTENSIONS].map((extension) => name + extension).find((entry) => this.#names.has(entry));
    if (found === undefined) return undefined;
    const variables = this.#read.get(name) ?? new Map(this.#entries(join(this.#folder, found)));
    this.#read.set(name, variables);
    return variables;
  }

  #entries(path: string): [string, unknown][] {
    const isWanted = (entry: string): boolean =>
      !/^\.|~$/.test(basename(entry)) && ["", ...YAML_EXTENSIONS].includes(extname(entry));
    return filesUnder(path, isWanted).flatMap((file) =>
      namedEntries(parse(readPlain(file, this.#encoding), file), file, "a file of variables"),
    );
  }
}

/** Variables lie beside each inventory, and beside the playbook, for which the working folder stands in. */
export function variableFolders(
  paths: readonly string[],
  kind: string,
  encoding: string | undefined,
): VariableFolder[] {
  const homes = [...paths.map((path) => (isFolder(path) ? path : dirname(path))), "."];
  const distinct = homes.filter(
    (home, index) => homes.findLastIndex((other) => resolve(other) === resolve(home)) === index,
  );
  return distinct.map((home) => new VariableFolder(join(home, kind), encoding));
}
