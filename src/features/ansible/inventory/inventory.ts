import { dirname, resolve } from "node:path";
import { UsageError } from "../../../core/errors/describe.ts";
import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { AnsibleConfig } from "../config/config.ts";
import { asNameList } from "../templating/lazy-copy.ts";
import { unsafe } from "../templating/tags.ts";
import { Vault, VaultError } from "../vault/vault.ts";
import { type FileOptions, readInventory, type VariableFolder, variableFolders } from "./files.ts";
import { type Group, type Host, type HostGraph, LOCAL_NAMES, PRIORITY } from "./model.ts";
import type { Variables } from "./overriding.ts";
import { override } from "./overriding.ts";
import { selectHosts } from "./selection.ts";

/** The options of `Inventory`. */
export interface InventoryOptions {
  /** Opens `!vault` values and encrypted files. By default, those that `ansible.cfg` names. Without it, only a host that needs one fails. */
  readonly vaultPassword?: string | readonly string[] | undefined;
  /** Holds `ansible.cfg`. Its `group_vars` and `host_vars` rank above the inventory's own. The working folder by default. */
  readonly playbookDir?: string | undefined;
  /** Of files that are not UTF-8. */
  readonly encoding?: string | undefined;
  /** @internal */
  readonly note?: ((message: string) => void) | undefined;
  /** @internal */
  readonly onPath?: ((path: string) => void) | undefined;
  /**
   * Hosts besides those of the files.
   * @internal
   */
  readonly hosts?: readonly string[] | undefined;
  /**
   * In the place of the one that `vaultPassword` would make.
   * @internal
   */
  readonly vault?: Vault | undefined;
}

/**
 * The hosts and groups of inventory files or folders, with their `group_vars` and `host_vars`.
 *
 * @example
 * new Inventory("hosts.yml").select("web:!web2");
 */
export class Inventory {
  /** The names of each group's hosts, those of its children included. */
  readonly groups: ReadonlyMap<string, readonly string[]> = new Map();
  /** @internal */
  readonly sources: readonly string[];
  /** @internal */
  readonly graph: HostGraph;
  /** @internal */
  readonly vault: Vault;
  /** @internal */
  readonly mergesDicts: boolean;
  readonly #reading: FileOptions;
  #groupFolders: readonly VariableFolder[] = [];
  #hostFolders: readonly VariableFolder[] = [];

  constructor(sources: string | readonly string[], options: InventoryOptions = {}) {
    const known = ["vaultPassword", "playbookDir", "encoding", "note", "onPath", "hosts", "vault"];
    checkOptionNames(options, { owner: "Inventory", known });
    const { playbookDir = ".", hosts = [] } = options;
    this.sources = [sources].flat();
    const config = new AnsibleConfig(playbookDir, options);
    if (this.sources.length > 0) config.refuseUnsupported();
    this.mergesDicts = config.mergesDicts;
    this.vault = options.vault ?? new Vault(options.vaultPassword ?? config.readVaultPasswords());
    this.#reading = { ...options, vault: this.vault, config };
    this.graph = readInventory(this.sources, hosts, this.#reading);
    this.listGroups();
    this.usePlaybookDir(playbookDir);
  }

  /**
   * Brings `groups` up to date with the graph.
   * @internal
   */
  listGroups(): void {
    const groups = this.groups as Map<string, readonly string[]>;
    for (const [name, group] of this.graph.groups) groups.set(name, asNameList(this.graph.hostsOf(group).map(nameOf)));
  }

  /**
   * From now on, the `group_vars` and `host_vars` beside the playbook are those of this folder.
   * @internal
   */
  usePlaybookDir(playbookDir: string): void {
    this.#groupFolders = variableFolders(this.sources, playbookDir, "group_vars", this.#reading);
    this.#hostFolders = variableFolders(this.sources, playbookDir, "host_vars", this.#reading);
    // An error in a group's file is reported once, not for each of its hosts.
    for (const folder of this.#groupFolders) for (const name of this.groups.keys()) readUnlessEncrypted(folder, name);
  }

  /**
   * The names of the variables that the groups of some names bring, whether or not these have hosts yet.
   * @internal
   */
  variablesOfGroups(matches: (name: string) => boolean): string[] {
    const named = [...this.groups.keys(), ...this.#groupFolders.flatMap((folder) => folder.owners)].filter(matches);
    const names = new Set(named);
    for (const name of names) for (const parent of this.graph.groups.get(name)?.parents ?? []) names.add(parent.name);
    names.delete("all");
    return [...names]
      .flatMap((name) => [this.graph.groups.get(name)?.variables, ...this.#groupFolders.map((each) => each.of(name))])
      .flatMap((variables) => [...(variables?.keys() ?? [])]);
  }

  /** The names of the hosts that a pattern such as `web:&north:!web2` stands for. All by default. */
  select(pattern?: string): string[] {
    if (pattern === undefined) return [...this.graph.hosts.keys()];
    const hosts = selectHosts(this.graph, [pattern], (name) => this.#refuse("host or group", name, this.groups.keys()));
    if (hosts.length === 0 && !this.groups.has(pattern)) throw new UsageError(`no host matches '${pattern}'`);
    return hosts;
  }

  /**
   * As they are written, in Ansible's order of precedence.
   * @internal
   */
  variablesOf(name: string): Variables {
    const host = this.#host(name);
    const groups = this.#groupsOf(host);
    const inFiles = (some: readonly Group[]): (Variables | undefined)[] =>
      this.#groupFolders.flatMap((folder) => some.map((group) => folder.of(group.name)));
    const layers = [
      ...[this.graph.all, ...groups].map((group) => group.variables),
      ...inFiles([this.graph.all]),
      ...inFiles(groups),
      host?.variables ?? new Map([["ansible_connection", "local"]]),
      ...this.#hostFolders.map((folder) => folder.of(name)),
    ];
    const variables: Variables = new Map();
    for (const layer of layers) override(variables, layer ?? [], this.mergesDicts);
    variables.delete(PRIORITY);
    return variables;
  }

  /**
   * The variables that say which host it is.
   * @internal
   */
  identityOf(name: string): Variables {
    const host = this.#host(name);
    const identity = {
      inventory_hostname: name,
      inventory_hostname_short: /^[\d.]+$|:/.test(name) ? name : name.split(".")[0],
      ...(host?.file && { inventory_file: resolve(host.file), inventory_dir: resolve(dirname(host.file)) }),
      group_names: this.#groupsOf(host).map(nameOf).sort(),
    };
    return new Map(Object.entries(identity).map(([key, value]) => [key, unsafe(value)]));
  }

  /** Nothing for a `localhost` that is not listed. */
  #host(name: string): Host | undefined {
    return this.graph.hosts.get(name) ?? (LOCAL_NAMES.includes(name) ? undefined : this.#refuse("host", name, []));
  }

  /** Without `all`. */
  #groupsOf(host: Host | undefined): Group[] {
    return host ? this.graph.groupsOf(host).slice(1) : [];
  }

  #refuse(what: string, name: string, others: Iterable<string>): never {
    throw new UsageError(`no ${what} is named '${name}'${suggestion(name, [...others, ...this.graph.hosts.keys()])}`);
  }
}

function readUnlessEncrypted(folder: VariableFolder, name: string): void {
  try {
    folder.of(name);
  } catch (error) {
    if (!(error instanceof VaultError)) throw error;
  }
}

function nameOf({ name }: { readonly name: string }): string {
  return name;
}
