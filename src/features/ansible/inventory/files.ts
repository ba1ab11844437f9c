import { readdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { DataError } from "../../../core/errors/data-error.ts";
import type { ReadOptions } from "../../data/files.ts";
import { asJson, readDataText } from "../../data/files.ts";
import { parseToml } from "../../data/toml.ts";
import { type OnMapping, parseYaml } from "../../data/yaml.ts";
import { statsOf } from "../../files/paths.ts";
import type { AnsibleConfig } from "../config/config.ts";
import { TAGS } from "../templating/tags.ts";
import type { Vault } from "../vault/vault.ts";
import { readIniInventory } from "./ini.ts";
import { isListing, readListing } from "./listing.ts";
import { HostGraph } from "./model.ts";
import type { Variables } from "./overriding.ts";
import { override } from "./overriding.ts";
import { DYNAMIC, namedEntries, readYamlInventory } from "./yaml.ts";

export const YAML_EXTENSIONS = [".yml", ".yaml", ".json"];
const NO_INVENTORY = /^\.|^(?:group_vars|host_vars|vars_plugins)$/;

/** How to read an inventory's and a role's files. */
export interface FileOptions extends Pick<ReadOptions, "encoding" | "note"> {
  readonly vault: Vault;
  readonly config: AnsibleConfig;
  /** Hears of each file that is about to be read. */
  readonly onPath?: ((path: string) => void) | undefined;
}

export function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() ?? false;
}

/** `path` itself, or the wanted files under it, in order of their names. */
export function filesUnder(path: string, isWanted: (path: string) => boolean): string[] {
  if (!isFolder(path)) return [path];
  const entries = readdirSync(path).sort();
  return entries
    .map((name) => join(path, name))
    .flatMap((entry) => (isWanted(entry) ? filesUnder(entry, isWanted) : []));
}

function readFile<T>(file: string, { encoding, vault, onPath }: FileOptions, use: (text: string) => T): T {
  onPath?.(file);
  return vault.parseFile(readDataText(file, "yaml", { encoding }), file, use);
}

/** As in Ansible, a file is JSON if it can be. */
function parse(text: string, file: string, onMapping?: OnMapping): unknown {
  return (text.startsWith("{") && asJson(text)) || parseYaml(text, file, TAGS, onMapping);
}

/** The content of a YAML or JSON file, which may be encrypted. */
export function readDocument(file: string, options: FileOptions, onMapping?: OnMapping): unknown {
  return readFile(file, options, (text) => parse(text, file, onMapping));
}

function readSource(text: string, file: string, graph: HostGraph, { note = () => {} }: FileOptions): unknown {
  if (/^#! ?\//.test(text)) throw new DataError(`${file}: ${DYNAMIC}`);
  const extension = extname(file).toLowerCase();
  const firstLine = /^[^\s#;].*/m.exec(text)?.[0] ?? "";
  const looksLikeYaml = /^(?:---|\{|[^\s:=[]+:(?:\s|$))/.test(firstLine) && extension !== ".ini";
  if (extension !== ".toml" && !YAML_EXTENSIONS.includes(extension) && !looksLikeYaml) {
    readIniInventory(text, file, graph, note);
    // If the file was encrypted, the vault keeps the values that come back as its secrets.
    return [...graph.hosts.values(), ...graph.groups.values()].map(({ variables }) => variables);
  }
  const content = extension === ".toml" ? parseToml(text, file) : parse(text, file);
  (extension === ".toml" || isListing(content) ? readListing : readYamlInventory)(content, file, graph);
  return content;
}

export function readInventory(paths: readonly string[], hosts: readonly string[], options: FileOptions): HostGraph {
  const { config } = options;
  const graph = new HostGraph(config.mergesDicts);
  const isWanted = (entry: string): boolean =>
    !NO_INVENTORY.test(basename(entry)) && !config.ignoresInInventory(basename(entry));
  for (const file of paths.flatMap((path) => filesUnder(path, isWanted))) {
    readFile(file, options, (text) => readSource(text, file, graph, options));
  }
  if (paths.length > 0 && graph.hosts.size === 0)
    throw new DataError(`${paths.join(", ")}: the inventory has no hosts`);
  for (const name of hosts) graph.addHost(name, graph.all, "");
  graph.finish();
  config.checkGroupNames(graph.groups.keys());
  return graph;
}

/** The files of variables in a folder such as `group_vars`, each read when first asked for. */
export class VariableFolder {
  readonly #folder: string;
  readonly #options: FileOptions;
  readonly #names: ReadonlySet<string>;
  readonly #read = new Map<string, Variables>();

  constructor(folder: string, options: FileOptions) {
    this.#folder = folder;
    this.#options = options;
    this.#names = new Set(isFolder(folder) ? readdirSync(folder) : []);
  }

  /** The groups or hosts that it has variables for. */
  get owners(): string[] {
    return [...this.#names].map((entry) => entry.replace(/\.(?:ya?ml|json)$/, ""));
  }

  /** Of `name`, `name.yml` and so on only the first counts; in a role the bare name comes last. A folder gives all its files. */
  of(name: string, isRole = false): Variables | undefined {
    const extensions = isRole ? [...YAML_EXTENSIONS, ""] : ["", ...YAML_EXTENSIONS];
    const found = extensions.map((extension) => name + extension).find((entry) => this.#names.has(entry));
    if (found === undefined) return undefined;
    const variables =
      this.#read.get(name) ??
      override(new Map(), this.#entries(join(this.#folder, found)), this.#options.config.mergesDicts);
    this.#read.set(name, variables);
    return variables;
  }

  #entries(path: string): [string, unknown][] {
    const isWanted = (entry: string): boolean =>
      !/^\.|~$/.test(basename(entry)) && ["", ...YAML_EXTENSIONS].includes(extname(entry));
    return filesUnder(path, isWanted).flatMap((file) =>
      namedEntries(readDocument(file, this.#options), file, "a file of variables"),
    );
  }
}

/** Variables lie beside each inventory, and beside the playbook. */
export function variableFolders(
  paths: readonly string[],
  playbookDir: string,
  kind: string,
  options: FileOptions,
): VariableFolder[] {
  const homes = [...paths.map((path) => (isFolder(path) ? path : dirname(path))), playbookDir];
  const distinct = homes.filter(
    (home, index) => homes.findLastIndex((other) => resolve(other) === resolve(home)) === index,
  );
  return distinct.map((home) => new VariableFolder(join(home, kind), options));
}
