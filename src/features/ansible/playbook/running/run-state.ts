import { resolve } from "node:path";
import { describeError } from "../../../../core/errors/describe.ts";
import type { AnsibleConfig } from "../../config/config.ts";
import type { Inventory } from "../../inventory/inventory.ts";
import { LOCAL_NAMES } from "../../inventory/model.ts";
import type { Variables } from "../../inventory/overriding.ts";
import type { AnsibleEnvironment } from "../../play/ansible-environment.ts";
import { asData, HostVariables, VARS, VERSION } from "../../play/variables.ts";
import type { Evaluator } from "../../templating/evaluator.ts";
import { gaps, type Layer, stacked } from "../../templating/layers.ts";
import { Computed, Scope } from "../../templating/scope.ts";
import { Unknown } from "../../templating/unknown.ts";
import type { Documents } from "../reading/documents.ts";
import type { PlaybookNotice } from "../results.ts";
import { Disk } from "./disks.ts";
import { Facts } from "./facts.ts";
import { Groups } from "./groups.ts";
import { HostState } from "./host-state.ts";
import { matcherOf } from "./patterns.ts";
import type { PythonPlugins } from "./python-plugins.ts";
import type { ConditionRules } from "./values.ts";

/** What stays the same throughout a run. */
export interface RunParts {
  readonly config: AnsibleConfig;
  readonly inventory: Inventory;
  readonly environment: AnsibleEnvironment;
  readonly documents: Documents;
  readonly plugins: PythonPlugins;
  readonly extraVars: Variables;
  readonly limit: string | undefined;
  readonly tags: readonly string[];
  readonly skipTags: readonly string[];
  readonly factsOf: (host: string) => Variables | undefined;
  /** Hears of each task that a host starts. */
  readonly onTask: ((task: string, host: string) => void) | undefined;
}

/** What lasts from play to play: the hosts, their groups and their files. */
export class RunState {
  readonly parts: RunParts;
  readonly groups: Groups;
  readonly rules: ConditionRules;
  readonly disks = new Map<string, Disk>();
  readonly failures: PlaybookNotice[] = [];
  /** A task that may have made files on the control machine, which look-ups would then read. */
  localTask: string | undefined;
  /** Under the strategy `free`, the variables that other hosts may not have set yet. */
  readonly racing: Variables = new Map();
  readonly #hosts = new Map<string, HostState>();
  readonly #evaluators = new Map<string, Evaluator>();
  readonly #templates = new Map<string, string>();
  readonly #injectsFacts: boolean;
  readonly #hasFactCache: boolean;
  readonly #hostScopes = new Map<string, Scope>();
  readonly #ofInventory = new Map<HostState, { version: number; variables: Variables; identity: Variables }>();
  #playbookDir = ".";
  #magic: Variables = new Map();

  constructor(parts: RunParts) {
    const { config } = parts;
    this.parts = parts;
    this.groups = new Groups(parts.inventory);
    this.rules = { takesAnyValue: config.ofRun("allow_broken_conditionals")?.isOn ?? false };
    this.#injectsFacts = config.ofRun("inject_facts_as_vars", "ANSIBLE_INJECT_FACT_VARS")?.isOn ?? true;
    this.#hasFactCache = !/memory$/.test(config.ofRun("fact_caching", "ANSIBLE_CACHE_PLUGIN")?.text ?? "memory");
  }

  host(name: string): HostState {
    let host = this.#hosts.get(name);
    if (!host) {
      host = new HostState(name);
      host.facts.add(this.parts.factsOf(name));
      if (this.#hasFactCache) host.facts.gather(name, "an earlier run, for the fact cache");
      this.#hosts.set(name, host);
    }
    return host;
  }

  disk(host: string): Disk {
    if (!this.disks.has(host)) this.disks.set(host, new Disk(host));
    return this.disks.get(host) as Disk;
  }

  clearFacts(host: HostState, doubt: Unknown | undefined): void {
    if (doubt) host.facts.forget(doubt);
    else host.facts = new Facts();
    host.version++;
    this.changed();
  }

  /** Throws for a file of the control machine that the run would have written by now. */
  checkUnwritten(path: string): void {
    if (LOCAL_NAMES.some((name) => this.disks.get(name)?.has(resolve(path))))
      new Unknown(`an earlier task writes ${path} on the control machine; set the value with -e`).fail();
  }

  /** An error's text, without secrets. */
  describe(error: unknown): string {
    return describeError(this.parts.environment.redacted(error)).replace(", which needs --as-ansible", "");
  }

  /** Each template's file is read once. */
  templateText(path: string, read: (path: string) => string): string {
    this.checkUnwritten(path);
    if (!this.#templates.has(path)) this.#templates.set(path, read(path));
    return this.#templates.get(path) as string;
  }

  evaluatorIn(roots: readonly string[]): Evaluator {
    const key = roots.join("\0");
    if (!this.#evaluators.has(key)) this.#evaluators.set(key, this.parts.environment.evaluatorIn(roots));
    return this.#evaluators.get(key) as Evaluator;
  }

  /** The variables of the run itself, for the plays of a playbook in this folder. */
  enter(playbookDir: string): Variables {
    if (playbookDir === this.#playbookDir) return this.#magic;
    const { config, inventory, plugins, limit, tags, skipTags } = this.parts;
    this.#playbookDir = playbookDir;
    plugins.addHome(playbookDir);
    inventory.usePlaybookDir(playbookDir);
    this.#ofInventory.clear();
    this.changed();
    this.#magic = asData({
      ...config.runVariables,
      playbook_dir: playbookDir,
      ansible_check_mode: false,
      ansible_inventory_sources: inventory.sources.map((path) => resolve(path)),
      ansible_limit: limit,
      ansible_run_tags: tags,
      ansible_skip_tags: skipTags,
      ansible_version: VERSION,
    })
      .set("groups", new Computed((scope) => scope.expand(this.groups.variable, "groups")))
      .set(
        "ansible_playbook_python",
        new Unknown("ansible_playbook_python is the Python that runs Ansible; set it with -e"),
      );
    return this.#magic;
  }

  /** Some host's variables have changed. */
  changed(): void {
    this.groups.settle();
    this.#hostScopes.clear();
  }

  /** A host's layers from its inventory up to its facts, and the variables that say which host it is. */
  layersOf(host: HostState): { own: (Layer | undefined)[]; identity: Variables } {
    const { inventory } = this.parts;
    const { facts, version, name } = host;
    let known = this.#ofInventory.get(host);
    if (known?.version !== version) {
      known = { version, variables: inventory.variablesOf(name), identity: inventory.identityOf(name) };
      const unsure = host.ofUnsureGroups.get("group_names");
      if (unsure) known.identity.set("group_names", unsure);
      this.#ofInventory.set(host, known);
    }
    const namespace = new Map([["ansible_facts", stacked([this.#opennessOf(host), facts.shortGaps, facts.short])]]);
    const local = gaps(
      (key) => (key === "ansible_local" ? (facts.long.get(key) ?? facts.usualGaps?.get(key)) : undefined) as Unknown,
      [],
    );
    const injected = this.#injectsFacts ? [facts.usualGaps, facts.long] : [local];
    return { own: [known.variables, host.ofUnsureGroups, namespace, ...injected], identity: known.identity };
  }

  /** What lies under all of a host's variables: those that may have been set. */
  gapsOf(host: HostState): (Layer | undefined)[] {
    return [this.#opennessOf(host), this.#injectsFacts ? host.facts.rareGaps : undefined];
  }

  #opennessOf({ openness }: HostState): Layer | undefined {
    return openness && this.veil("*", openness);
  }

  /** A layer in which each variable of a pattern is unknown. Functions such as `range` show through it. */
  veil(pattern: string, cause: Unknown): Layer {
    const { globals } = this.parts.environment.jinja.runtime;
    const matches = matcherOf(pattern);
    return gaps((name) => (name === "*" || (matches(name) && !globals.has(name)) ? cause : undefined));
  }

  readonly hostvars: Computed = new Computed(
    () => new HostVariables(this.parts.inventory.graph.hosts, (name) => this.#hostScope(name).dict()),
  );

  /** What `hostvars` holds for a host: nothing of a play or role. Its templates see `hostvars` all the same. */
  #hostScope(name: string): Scope {
    let scope = this.#hostScopes.get(name);
    if (!scope) {
      const host = this.host(name);
      const { own, identity } = this.layersOf(host);
      const unlisted = {
        get: (key: string) => (key === "hostvars" ? this.hostvars : key === "vars" ? VARS : undefined),
        keys: () => [],
      };
      const { extraVars, inventory } = this.parts;
      const layers = [
        ...this.gapsOf(host),
        ...own,
        host.included,
        host.assigned,
        ...host.veils,
        this.racing,
        extraVars,
        identity,
        this.#magic,
        unlisted,
      ];
      scope = new Scope(stacked(layers, inventory.mergesDicts), this.evaluatorIn([this.#playbookDir]));
      this.#hostScopes.set(name, scope);
    }
    return scope;
  }
}
