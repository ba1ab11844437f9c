import { isAbsolute, join, resolve } from "node:path";
import type { FunctionOptions } from "../../../core/engine/options.ts";
import { UsageError } from "../../../core/errors/describe.ts";
import { checkOptionNames } from "../../../core/errors/option-names.ts";
import { toText } from "../../../python/text.ts";
import { readText } from "../../files/input.ts";
import { statsOf } from "../../files/paths.ts";
import { AnsibleConfig } from "../config/config.ts";
import { Inventory } from "../inventory/inventory.ts";
import { AnsibleEnvironment, type LookupFunction } from "../play/ansible-environment.ts";
import { asData } from "../play/variables.ts";
import { stacked } from "../templating/layers.ts";
import { Scope } from "../templating/scope.ts";
import { Vault } from "../vault/vault.ts";
import { readExtraVars } from "./extra-vars.ts";
import { Documents } from "./reading/documents.ts";
import { readPlays } from "./reading/plays.ts";
import type { PlaybookResult } from "./results.ts";
import { type FactsByHost, factReader } from "./running/facts.ts";
import { runPlay } from "./running/play-run.ts";
import { required } from "./running/play-state.ts";
import { PythonPlugins } from "./running/python-plugins.ts";
import { RunState } from "./running/run-state.ts";
import { addPythonPlugin, addUnknowables } from "./running/unknowable.ts";
import { evaluate } from "./running/values.ts";

/** The options of `Playbook`, most of which are flags of `ansible-playbook`. */
export interface PlaybookOptions {
  /** Files or folders, or names with commas. By default, what `ansible.cfg` names. */
  readonly inventory?: string | readonly string[] | Inventory | undefined;
  /** A pattern of hosts, outside which no play runs. */
  readonly limit?: string | undefined;
  /** They rank above all others. A text is read as after `-e`. */
  readonly extraVars?: string | object | readonly (string | object)[] | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly skipTags?: readonly string[] | undefined;
  /** A folder with a JSON file for each host, or the facts themselves by host. */
  readonly facts?: string | FactsByHost | undefined;
  /** Besides those that `ansible.cfg` names. */
  readonly vaultPassword?: string | readonly string[] | undefined;
  /** The folder that Ansible would run in, with `ansible.cfg`. Relative paths start there. The working folder by default. */
  readonly cwd?: string | undefined;
  /** Of files that are not UTF-8. */
  readonly encoding?: string | undefined;
  /** Hears of each task, as `file:line`, that a host starts. */
  readonly onTask?: ((task: string, host: string) => void) | undefined;
  /**
   * In the place of the one that `vaultPassword` would make.
   * @internal
   */
  readonly vault?: Vault | undefined;
  /** @internal */
  readonly note?: ((message: string) => void) | undefined;
}

/** @internal */
export interface PlaybookRun extends PlaybookResult {
  /** The hosts that the limit leaves out. */
  readonly leftOut: readonly string[];
  /** All that may hold an encrypted value. */
  storedValues(): unknown[];
}

const OPTIONS = "inventory limit extraVars tags skipTags facts vaultPassword cwd encoding onTask vault note";

/**
 * Finds the files that `ansible-playbook` would write with `template`, and with `copy` of `content`. It runs no module,
 * opens no connection, and writes nothing.
 *
 * @example
 * const { files, unknown } = new Playbook("site.yml", { inventory: "hosts", facts: "facts" }).run();
 */
export class Playbook {
  readonly #path: string;
  readonly #options: PlaybookOptions;
  /** What has been added, which takes the place of a Python plugin of the same name. */
  readonly #additions = new Map<string, (environment: AnsibleEnvironment) => unknown>();

  constructor(path: string, options: PlaybookOptions = {}) {
    if (typeof path !== "string") throw new TypeError(`Playbook takes the path of a playbook, not ${typeof path}`);
    checkOptionNames(options, { owner: "Playbook", known: OPTIONS.split(" ") });
    this.#path = path;
    this.#options = options;
  }

  /** Adds a filter, such as one that the repository has in Python. */
  addFilter<Value = string>(
    name: string,
    filter: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    return this.#add(`filter ${name}`, (environment) => environment.addFilter(name, filter, options));
  }

  /** Adds a test for `is`. */
  addTest<Value = string>(
    name: string,
    test: (value: Value, ...args: never[]) => unknown,
    options?: FunctionOptions,
  ): this {
    return this.#add(`test ${name}`, (environment) => environment.addTest(name, test, options));
  }

  /** Adds a variable or function that every template sees. */
  addGlobal(name: string, value: unknown, options?: FunctionOptions): this {
    return this.#add(`global ${name}`, (environment) => environment.addGlobal(name, value, options));
  }

  /** Adds or replaces a look-up, which then also serves `with_NAME`. */
  addLookup(name: string, lookup: LookupFunction): this {
    return this.#add(`lookup ${name}`, (environment) => environment.addLookup(name, lookup));
  }

  #add(key: string, add: (environment: AnsibleEnvironment) => unknown): this {
    this.#additions.set(key, add);
    return this;
  }

  /** Reads the repository anew, and goes through all plays. It throws for what Ansible would refuse to read. */
  run(): PlaybookResult {
    const { files, unknown, edits, failures } = this.runInFull();
    return { files, unknown, edits, failures };
  }

  /** @internal */
  runInFull(): PlaybookRun {
    const run = this.#prepare();
    const { documents, extraVars, inventory, limit } = run.parts;
    const plays = readPlays(documents, resolve(this.#locate(this.#path)), (value, entry, vars) => {
      const playbookDir = resolve(entry.file, "..");
      const variables = stacked([...vars, extraVars, asData({ playbook_dir: playbookDir })]);
      return required(run, entry, () =>
        toText(evaluate(new Scope(variables, run.evaluatorIn([playbookDir])), value, "import_playbook")),
      );
    });
    plays.every((play) => runPlay(run, play));
    const results = [...run.disks.values()].map((disk) => disk.result);
    const hosts = [...inventory.graph.hosts.keys()];
    const allowed = new Set(limit === undefined ? hosts : run.groups.select([limit]).hosts);
    return {
      files: results.flatMap(({ files }) => files),
      unknown: results
        .flatMap(({ unknown }) => unknown)
        .map((each) => ({ ...each, reason: inventory.vault.redact(each.reason, "") })),
      edits: results.flatMap(({ edits }) => edits),
      failures: run.failures,
      leftOut: hosts.filter((host) => !allowed.has(host)),
      storedValues: () => [
        extraVars,
        ...documents.contents.values(),
        ...[...allowed].map((host) => inventory.variablesOf(host)),
      ],
    };
  }

  #locate(path: string): string {
    const { cwd } = this.#options;
    return cwd === undefined || isAbsolute(path) ? path : join(cwd, path);
  }

  #inventory(config: AnsibleConfig): Inventory {
    const { inventory = config.inventory, vaultPassword, cwd, encoding, note } = this.#options;
    const isOpen = inventory instanceof Inventory;
    const given = isOpen ? inventory.sources.map((path) => resolve(path)) : [inventory].flat();
    const isList = (source: string): boolean => source.includes(",") && !statsOf(this.#locate(source));
    const hosts = given.filter(isList).flatMap((list) => list.match(/[^\s,]+/g) ?? []);
    const sources = given.filter((source) => !isList(source)).map((source) => this.#locate(source));
    const vault =
      this.#options.vault ??
      (isOpen && vaultPassword === undefined
        ? inventory.vault
        : new Vault([vaultPassword ?? [], config.readVaultPasswords()].flat()));
    return new Inventory(sources, { playbookDir: cwd, vault, hosts, encoding, note });
  }

  #prepare(): RunState {
    const { cwd = ".", facts = {}, extraVars = [], tags = [], skipTags = [], encoding, note, onTask } = this.#options;
    const config = new AnsibleConfig(cwd, { note });
    config.refuseUnsupported();
    config.refuseUnsupportedInRun();
    const inventory = this.#inventory(config);
    let run: RunState | undefined;
    const environment = new AnsibleEnvironment({
      inventory,
      playbookDir: cwd,
      encoding,
      onPath: (path) => run?.checkUnwritten(path),
    });
    addUnknowables(environment);
    for (const add of this.#additions.values()) add(environment);
    const documents = new Documents({ vault: inventory.vault, config, encoding, note });
    const names = (given: readonly string[], usual: unknown): string[] =>
      [...(usual as string[]), ...[given].flat().flatMap((each) => each.split(","))].map((tag) => tag.trim());
    const { ansible_run_tags: usualTags, ansible_skip_tags: usualSkipped } = config.runVariables;
    run = new RunState({
      ...{ config, inventory, environment, documents, onTask },
      plugins: new PythonPlugins(config, (kind, name, file) => {
        if (!this.#additions.has(`${kind} ${name}`)) addPythonPlugin(environment, kind, name, file);
      }),
      extraVars: readExtraVars([extraVars].flat(), documents, (path) => this.#locate(path)),
      limit: this.#limit(),
      tags: names(tags, tags.length > 0 && String(usualTags) === "all" ? [] : usualTags),
      skipTags: names(skipTags, usualSkipped),
      factsOf: factReader(typeof facts === "string" ? this.#locate(facts) : facts, documents.options),
    });
    const { limit } = run.parts;
    if (limit !== undefined && inventory.graph.hosts.size > 0 && run.groups.select([limit]).hosts.length === 0) {
      inventory.select(limit);
      throw new UsageError(`no host matches '${limit}'`);
    }
    if (inventory.graph.hosts.size === 0)
      note?.("there is no inventory, so only plays for localhost run; name one with -i");
    return run;
  }

  /** `@file` stands for the names in that file. */
  #limit(): string | undefined {
    return this.#options.limit?.replace(/(?<=^|,)@([^,]+)/g, (_, file) =>
      readText(this.#locate(file)).trim().split(/\s+/).join(),
    );
  }
}
