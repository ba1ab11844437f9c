import { hostname, userInfo } from "node:os";
import { resolve } from "node:path";
import { dictEntries, dictHas } from "../../../core/values/dict.ts";
import type { Mapping } from "../../../core/values/kinds.ts";
import { WrittenDate, wallTime } from "../../../python/datetime.ts";
import type { Definition } from "../../data/definitions.ts";
import { statsOf } from "../../files/paths.ts";
import { timeText } from "../filters/dates.ts";
import type { Inventory } from "../inventory/inventory.ts";
import { LOCAL_NAMES } from "../inventory/model.ts";
import type { Variables } from "../inventory/overriding.ts";
import { define, override } from "../inventory/overriding.ts";
import { asNameList, LazyDict } from "../templating/lazy-copy.ts";
import { Computed, type Resolver, Scope } from "../templating/scope.ts";
import { unsafe } from "../templating/tags.ts";
import type { Unknown } from "../templating/unknown.ts";
import { type Role, type RoleOptions, readRole } from "./role.ts";

/** What a play's variables come from, besides the inventory. */
export interface PlayOptions extends RoleOptions {
  readonly role: string | undefined;
  readonly limit: string | undefined;
  readonly defaults: Mapping;
  readonly definitions: readonly Definition[];
  /** The variables that the tasks of a role would set for a template. */
  readonly setByTasks: (role: Role, template: string) => ReadonlyMap<string, Unknown>;
}

/** The variables that differ from one render to the next. */
export interface TaskVariables {
  /** They rank as a host's own do. */
  readonly record?: Mapping | undefined;
  /** They rank above all others. */
  readonly extra?: Mapping | undefined;
  readonly template: Mapping;
  /** That of the template, if one is rendered. */
  readonly name?: string | undefined;
}

export const VERSION = { string: "2.20.3", full: "2.20.3", major: 2, minor: 20, revision: 3 };

/** `hostvars`, which also answers for a `localhost` that the inventory does not list. */
export class HostVariables extends LazyDict {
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
  readonly #role: Role | undefined;
  /** Those of the run, which `hostvars` shows too, and those of the play. */
  readonly #ofRun: Mapping;
  readonly #ofPlay: Mapping;
  readonly #hostScopes = new Map<string, Scope>();
  #playHosts: string[] | undefined;

  constructor(inventory: Inventory, options: PlayOptions, resolver: Resolver, searchPath: readonly string[]) {
    const { role, limit, playbookDir, config } = options;
    this.#inventory = inventory;
    this.#options = options;
    this.#resolver = resolver;
    this.#role = role === undefined ? undefined : readRole(role, options);
    this.#ofRun = asData({
      ...config.runVariables,
      groups: inventory.groups,
      playbook_dir: resolve(playbookDir),
      ansible_check_mode: false,
      ansible_facts: {},
      ansible_inventory_sources: inventory.sources.map((path) => resolve(path)),
      ansible_limit: limit,
      ansible_version: VERSION,
    });
    const names = this.#role ? [this.#role.name] : [];
    const needed = [...new Set(this.#role?.dependencies.map(({ name }) => name))];
    this.#ofPlay = asData({
      ...config.connectionVariables,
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
    }).set("ansible_managed", managedText(config.managed));
  }

  /** What a task sees on this host. Without one it runs on `localhost`, whose names the data may then replace. */
  scopeOf(host: string | undefined, { record, extra, template, name: templateName }: TaskVariables): Scope {
    const { defaults, limit, definitions, setByTasks } = this.#options;
    const name = host ?? "localhost";
    this.#options.config.refuseUnsupported();
    if (limit !== undefined) this.#playHosts ??= asNameList(this.#inventory.select(limit));
    const hosts = unsafe(this.#playHosts ?? (host === undefined ? [name] : this.#inventory.groups.get("all")));
    const identity = this.#inventory.identityOf(name);
    const ofHost = this.#inventory.variablesOf(name);
    const isSupplied = (key: string): boolean =>
      [defaults, ofHost, record, extra].some((layer) => layer && dictHas(layer, key)) ||
      definitions.some(([[first]]) => first === key);
    const ofTasks = this.#role && templateName !== undefined ? [...setByTasks(this.#role, templateName)] : [];
    // What the user supplies stands for what the task would set, and so outranks the role's vars.
    const supplied = ofTasks.flatMap(([key]) => (isSupplied(key) ? key : []));
    const roleVars =
      supplied.length === 0
        ? this.#role?.vars
        : new Map([...(this.#role?.vars ?? [])].filter(([key]) => !supplied.includes(key)));
    const variables = this.#combined([
      this.#ofRun,
      this.#ofPlay,
      identity,
      { ansible_host: unsafe(name) },
      this.#role?.defaults,
      defaults,
      ofHost,
      record,
      roleVars,
      new Map(ofTasks.filter(([key]) => !supplied.includes(key))),
      host === undefined ? undefined : identity,
      { ansible_play_hosts: hosts, ansible_play_hosts_all: hosts, ansible_play_batch: hosts, play_hosts: hosts },
      { hostvars: this.#hostvars, vars: VARS },
      template,
      extra,
    ]);
    return new Scope(variables, this.#resolver);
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
      scope = new Scope(this.#combined(layers), this.#resolver, { hostvars: this.#hostvars, vars: VARS });
      this.#hostScopes.set(name, scope);
    }
    return scope;
  }

  #combined(layers: readonly (Mapping | undefined)[]): Variables {
    const { mergesDicts } = this.#inventory;
    return define(layered(layers, mergesDicts), this.#options.definitions, mergesDicts);
  }
}

export const VARS = /* @__PURE__ */ new Computed((scope) => scope.dict());

/** `ansible_managed`. The dates in it are those of the template's file. */
export function managedText(format: string | undefined): unknown {
  if (format === undefined) return "Ansible managed";
  return new Computed((scope) => {
    const text = timeText((scope.dict().get("template_mtime") as Date | undefined) ?? new Date(), format);
    return scope.expand(text, "ansible_managed");
  });
}

/** Later layers override earlier ones. */
export function layered(layers: readonly (Mapping | undefined)[], mergesDicts = false): Variables {
  const variables: Variables = new Map();
  for (const layer of layers) override(variables, dictEntries(layer ?? {}), mergesDicts);
  return variables;
}

/** Variables whose text is never a template. */
export function asData(values: Mapping): Variables {
  const entries = dictEntries(values).filter(([, value]) => value !== undefined);
  return new Map(entries.map(([name, value]) => [String(name), unsafe(value)]));
}

/** A moment as Python's `datetime.now` gives it: on the wall clock, without a zone. */
export function withoutZone(date: Date, spareMicroseconds = 0): Date {
  return new WrittenDate(wallTime(date).clock.getTime(), true, undefined, spareMicroseconds);
}

/** What the template module tells a template of itself. `name` is as the task has given it. */
export function templateVariables(name: string, path: string | undefined, destination?: unknown): Variables {
  const stats = path === undefined ? undefined : statsOf(path);
  return layered([
    asData({ template_path: name, template_fullpath: path && resolve(path), template_destpath: destination ?? null }),
    { template_host: new Computed(hostname), template_run_date: new Computed(() => withoutZone(new Date())) },
    stats && {
      template_mtime: new Computed(() =>
        withoutZone(new Date(Math.floor(stats.mtimeMs)), Math.min(999, Math.round((stats.mtimeMs % 1) * 1000))),
      ),
      template_uid: new Computed(() => (stats.uid === process.getuid?.() ? userInfo().username : stats.uid)),
    },
  ]);
}
