import { hostname, userInfo } from "node:os";
import { resolve } from "node:path";
import { type Definition, withDefinitions } from "../../data/definitions.ts";
import { statsOf } from "../../files/paths.ts";
import { WrittenDate, wallTime } from "../../python/datetime.ts";
import { dictEntries, dictGet } from "../../values/dict.ts";
import type { Mapping } from "../../values/kinds.ts";
import type { FileOptions } from "../inventory/files.ts";
import { type Inventory, LOCAL_NAMES } from "../inventory/inventory.ts";
import type { Variables } from "../inventory/model.ts";
import { unsafe } from "../tags.ts";
import { asNameList, LazyDict } from "../templating/lazy-copy.ts";
import { Computed, type Resolver, Scope } from "../templating/scope.ts";
import { readRoles } from "./role.ts";

/** What a play's variables come from, besides the inventory. */
export interface PlayOptions extends FileOptions {
  readonly role: string | undefined;
  readonly playbookDir: string;
  readonly limit: string | undefined;
  readonly defaults: Mapping;
  readonly definitions: readonly Definition[];
}

/** The variables that differ from one render to the next. */
export interface TaskVariables {
  /** They rank as a host's own do. */
  readonly record?: Mapping | undefined;
  /** They rank above all others. */
  readonly extra?: Mapping | undefined;
  readonly template: Mapping;
}

const VERSION = { string: "2.20.3", full: "2.20.3", major: 2, minor: 20, revision: 3 };

/** `hostvars`, which also answers for a `localhost` that the inventory does not list. */
class HostVariables extends LazyDict {
  readonly #local: () => unknown;

  constructor(hosts: Mapping, variablesOf: (name: string) => unknown) {
    super(hosts, (_, name) => variablesOf(String(name)));
    this.#local = () => variablesOf("localhost");
  }

  override has(key: unknown): boolean {
    return super.has(key) || LOCAL_NAMES.includes(key as string);
  }

  override get(key: unknown): unknown {
    return super.get(key) ?? (this.has(key) ? this.#local() : undefined);
  }
}

/** Puts each host's variables together, in Ansible's order of precedence. */
export class PlayVariables {
  readonly #inventory: Inventory;
  readonly #options: PlayOptions;
  readonly #resolver: Resolver;
  readonly #roleDefaults: Variables;
  readonly #roleVars: Variables;
  /** Those of the run, which `hostvars` shows too, and those of the play. */
  readonly #ofRun: Mapping;
  readonly #ofPlay: Mapping;
  readonly #hostScopes = new Map<string, Scope>();
  #playHosts: string[] | undefined;

  constructor(inventory: Inventory, options: PlayOptions, resolver: Resolver, searchPath: readonly string[]) {
    const { role, limit, playbookDir } = options;
    this.#inventory = inventory;
    this.#options = options;
    this.#resolver = resolver;
    const roles = role === undefined ? [] : readRoles(role, options);
    this.#roleDefaults = layered(roles.map(({ defaults }) => defaults));
    this.#roleVars = layered(roles.map(({ vars }) => vars));
    this.#ofRun = asData({
      groups: inventory.groups,
      playbook_dir: resolve(playbookDir),
      ansible_check_mode: false,
      ansible_diff_mode: false,
      ansible_config_file: null,
      ansible_facts: {},
      ansible_forks: 5,
      ansible_inventory_sources: inventory.sources.map((path) => resolve(path)),
      ansible_limit: limit,
      ansible_run_tags: ["all"],
      ansible_skip_tags: [],
      ansible_verbosity: 0,
      ansible_version: VERSION,
    });
    const [names, needed] = [roles.slice(-1), roles.slice(0, -1)].map((some) => some.map(({ name }) => name)) as [
      string[],
      string[],
    ];
    this.#ofPlay = asData({
      ansible_managed: "Ansible managed",
      ansible_search_path: searchPath.map((folder) => resolve(folder)),
      ansible_play_name: "all",
      environment: [],
      role_names: names,
      ansible_role_names: [...needed, ...names],
      ansible_play_role_names: names,
      ansible_dependent_role_names: needed,
      ...(role !== undefined && {
        role_name: names[0],
        ansible_role_name: names[0],
        role_path: resolve(role),
        ansible_collection_name: null,
      }),
    });
  }

  /** What a task sees on this host. Without one it runs on `localhost`, whose names the data may then replace. */
  scopeOf(host: string | undefined, { record, extra, template }: TaskVariables): Scope {
    const { defaults, limit } = this.#options;
    const name = host ?? "localhost";
    if (limit !== undefined) this.#playHosts ??= asNameList(this.#inventory.select(limit));
    const hosts = unsafe(this.#playHosts ?? (host === undefined ? [name] : this.#inventory.groups.get("all")));
    const identity = this.#inventory.identityOf(name);
    const variables = layered([
      this.#ofRun,
      this.#ofPlay,
      identity,
      { ansible_host: unsafe(name) },
      this.#roleDefaults,
      defaults,
      this.#inventory.variablesOf(name),
      record,
      this.#roleVars,
      host === undefined ? undefined : identity,
      { ansible_play_hosts: hosts, ansible_play_hosts_all: hosts, ansible_play_batch: hosts, play_hosts: hosts },
      { hostvars: this.#hostvars, vars: VARS },
      template,
      extra,
    ]);
    return new Scope(this.#defined(variables), this.#resolver);
  }

  readonly #hostvars = new Computed(
    () => new HostVariables(this.#inventory.graph.hosts, (name) => this.#hostScope(name).dict()),
  );

  /** What `hostvars` holds for a host: nothing of the role or the play. Its templates see `hostvars` all the same. */
  #hostScope(name: string): Scope {
    let scope = this.#hostScopes.get(name);
    if (!scope) {
      const inventory = this.#inventory;
      const layers = [this.#ofRun, this.#options.defaults, inventory.variablesOf(name), inventory.identityOf(name)];
      scope = new Scope(this.#defined(layered(layers)), this.#resolver, { hostvars: this.#hostvars, vars: VARS });
      this.#hostScopes.set(name, scope);
    }
    return scope;
  }

  #defined(variables: Variables): Variables {
    const { definitions } = this.#options;
    const defined = withDefinitions(variables, definitions);
    for (const [[name = ""]] of definitions) variables.set(name, dictGet(defined, name));
    return variables;
  }
}

const VARS = /* @__PURE__ */ new Computed((scope) => scope.dict());

/** A later value replaces an earlier one whole. */
export function layered(layers: readonly (Mapping | undefined)[]): Variables {
  const variables: Variables = new Map();
  for (const layer of layers) {
    for (const [name, value] of dictEntries(layer ?? {})) if (value !== undefined) variables.set(String(name), value);
  }
  return variables;
}

/** Variables whose text is never a template. */
export function asData(values: Mapping): Variables {
  const entries = dictEntries(values).filter(([, value]) => value !== undefined);
  return new Map(entries.map(([name, value]) => [String(name), unsafe(value)]));
}

/** A moment as Python's `datetime.now` gives it: on the wall clock, without a zone. */
export function withoutZone(date: Date): Date {
  return new WrittenDate(wallTime(date).clock.getTime(), true);
}

/** What the template module tells a template of itself. `name` is as the task has given it. */
export function templateVariables(name: string, path: string | undefined, destination?: string): Mapping {
  const stats = path === undefined ? undefined : statsOf(path);
  return layered([
    asData({ template_path: name, template_fullpath: path && resolve(path), template_destpath: destination ?? null }),
    { template_host: new Computed(hostname), template_run_date: new Computed(() => withoutZone(new Date())) },
    stats && {
      template_mtime: new Computed(() => withoutZone(stats.mtime)),
      template_uid: new Computed(() => (stats.uid === process.getuid?.() ? userInfo().username : stats.uid)),
    },
  ]);
}
