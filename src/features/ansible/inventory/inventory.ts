import { dirname, resolve } from "node:path";
import { UsageError } from "../../../core/errors/describe.ts";
import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { AnsibleConfig } from "../config/config.ts";
import { asNameList } from "../templating/lazy-copy.ts";
import { unsafe } from "../templating/tags.ts";
import { Vault, VaultError } from "../vault/vault.ts";
import { readInventory, type VariableFolder, variableFolders } from "./files.ts";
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
}

/**
 * The hosts and groups of inventory files or folders, with their `group_vars` and `host_vars`.
 *
 * @example
 * new Inventory("hosts.yml").select("web:!web2");
 */
export class Inventory {
  /** The names of each group's hosts, those of its children included. */
  readonly groups: ReadonlyMap<string, readonly string[]>;
  /** @internal */
  readonly sources: readonly string[];
  /** @internal */
  readonly graph: HostGraph;
  /** @internal */
  readonly vault: Vault;
  /** @internal */
  readonly mergesDicts: boolean;
  readonly #groupFolders: readonly VariableFolder[];
  readonly #hostFolders: readonly VariableFolder[];

  constructor(sources: string | readonly string[], options: InventoryOptions = {}) {
    const known = ["vaultPassword", "playbookDir", "encoding", "note", "onPath", "hosts"];
    checkOptionNames(options, { owner: "Inventory", known });
    const { playbookDir = ".", hosts = [] } = options;
    this.sources = [sources].flat();
    const config = new AnsibleConfig(playbookDir, options);
    if (this.sources.length > 0) config.refuseUnsupported();
    this.mergesDicts = config.mergesDicts;
    this.vault = new Vault(options.vaultPassword ?? config.readVaultPasswords());
    const reading = { ...options, vault: this.vault, config };
    this.graph = readInventory(this.sources, hosts, reading);
    this.#groupFolders = variableFolders(this.sources, playbookDir, "group_vars", reading);
    this.#hostFolders = variableFolders(this.sources, playbookDir, "host_vars", reading);
    const groups = [...this.graph.groups.values()];
    this.groups = new Map(groups.map((group) => [group.name, asNameList(this.graph.hostsOf(group).map(nameOf))]));
    // An error in a group's file is reported once, not for each of its hosts.
    for (const folder of this.#groupFolders) for (const { name } of groups) readUnlessEncrypted(folder, name);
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
