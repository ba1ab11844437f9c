import { dirname, resolve } from "node:path";
import type { RunVariables } from "../../data/definitions.ts";
import { withDefinitions } from "../../data/definitions.ts";
import type { ReadOptions } from "../../data/files.ts";
import { UsageError } from "../../errors/describe.ts";
import { suggestion } from "../../errors/suggest.ts";
import type { Environment } from "../../languages/jinja/environment.ts";
import type { SyntaxOptions } from "../../languages/jinja/syntax/options.ts";
import { resolveSyntax } from "../../languages/jinja/syntax/options.ts";
import { dictEntries, dictGet } from "../../values/dict.ts";
import type { PlainObject } from "../../values/kinds.ts";
import { readInventory, type VariableFolder, variableFolders } from "./files.ts";
import { type LazyMapping, lazyMapping } from "./lazy-mapping.ts";
import { type Host, type Inventory, PRIORITY, type Variables } from "./model.ts";
import { Templating, Unsafe } from "./templating.ts";

/** The hosts of an inventory, each with its variables in Ansible's order of precedence. */
export class Hosts {
  readonly #inventory: Inventory;
  readonly #groupFolders: readonly VariableFolder[];
  readonly #hostFolders: readonly VariableFolder[];
  readonly #templating: Templating;
  readonly #call: RunVariables;
  readonly #groups: LazyMapping;
  readonly #hostvars: LazyMapping;

  constructor(paths: readonly string[], call: RunVariables, environment: Environment, options: ReadOptions) {
    this.#inventory = readInventory(paths, options);
    this.#groupFolders = variableFolders(paths, "group_vars", options.encoding);
    this.#hostFolders = variableFolders(paths, "host_vars", options.encoding);
    this.#templating = new Templating(environment, resolveSyntax(environment.options as Partial<SyntaxOptions>));
    this.#call = call;
    // An error in a group's file is reported once, not for each of its hosts.
    for (const folder of this.#groupFolders) for (const name of this.#inventory.groups.keys()) folder.of(name);
    this.#groups = lazyMapping(this.#inventory.groups, (group) => this.#inventory.hostsOf(group).map(nameOf));
    this.#hostvars = lazyMapping(this.#inventory.hosts, (host) => this.#scope(host, []));
  }

  /** Drops what `groups` and `hostvars` have resolved, and with it what a template may have changed in them. */
  forget(): void {
    this.#groups.forget();
    this.#hostvars.forget();
  }

  /** The hosts that `limit` names, as themselves or by their groups; all without it. */
  select(limit: string | undefined): Host[] {
    const { hosts, groups } = this.#inventory;
    const named = limit?.split(",").flatMap((written) => {
      const name = written.trim();
      const [host, group] = [hosts.get(name), groups.get(name)];
      if (group) return this.#inventory.hostsOf(group);
      if (host) return [host];
      throw new UsageError(
        `no host or group is named '${name}'${suggestion(name, [...groups.keys(), ...hosts.keys()])}`,
      );
    });
    return [...new Set(named ?? hosts.values())];
  }

  contextOf({ name = "" }: { readonly name?: string | undefined }): PlainObject {
    const host = this.#inventory.hosts.get(name) as Host;
    const outer = dictEntries(this.#call.outer).map(([key, value]) => [String(key), new Unsafe(value)] as const);
    return this.#scope(host, [...outer, ["ansible_host", name], ["ansible_managed", "Ansible managed"]]);
  }

  #scope(host: Host, defaults: Iterable<readonly [string, unknown]>): PlainObject {
    const [all, ...groups] = this.#inventory.groupsOf(host);
    const inFiles = (some: typeof groups): (Variables | undefined)[] =>
      this.#groupFolders.flatMap((folder) => some.map(({ name }) => folder.of(name)));
    const layers = [
      dictEntries(this.#call.shared),
      all?.variables,
      ...groups.map((group) => group.variables),
      ...inFiles([this.#inventory.all]),
      ...inFiles(groups),
      host.variables,
      ...this.#hostFolders.map((folder) => folder.of(host.name)),
    ];
    const variables: Variables = new Map(defaults);
    for (const layer of layers) for (const [name, value] of layer ?? []) variables.set(String(name), value);
    variables.delete(PRIORITY);
    const defined = withDefinitions(variables, this.#call.definitions);
    for (const [[name = ""]] of this.#call.definitions) variables.set(name, dictGet(defined, name));

    const isAddress = /^[\d.]+$|:/.test(host.name);
    const facts = {
      inventory_hostname: host.name,
      inventory_hostname_short: isAddress ? host.name : host.name.split(".")[0],
      inventory_file: resolve(host.file),
      inventory_dir: resolve(dirname(host.file)),
      group_names: groups.map(nameOf).sort(),
    };
    for (const [name, value] of Object.entries(facts)) variables.set(name, new Unsafe(value));
    variables.set("groups", this.#groups.object).set("hostvars", this.#hostvars.object);
    return this.#templating.scope(variables);
  }
}

function nameOf({ name }: { readonly name: string }): string {
  return name;
}
