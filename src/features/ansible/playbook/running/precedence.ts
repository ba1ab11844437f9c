import { basename, dirname } from "node:path";
import { fail, UndefinedError } from "../../../../core/errors/errors.ts";
import { dictKeys } from "../../../../core/values/dict.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { toText } from "../../../../python/text.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { asData, layered, VARS } from "../../play/variables.ts";
import type { Evaluator } from "../../templating/evaluator.ts";
import { type Layer, stacked } from "../../templating/layers.ts";
import { Computed, Scope } from "../../templating/scope.ts";
import { Unknown } from "../../templating/unknown.ts";
import { type Documents, isFile, listOf } from "../reading/documents.ts";
import type { PlayEntry } from "../reading/plays.ts";
import type { PlayRole } from "../reading/roles.ts";
import { type Heritage, varsOf } from "../reading/steps.ts";
import { connectionOf } from "./connection.ts";
import type { HostState } from "./host-state.ts";
import { candidatesOf } from "./patterns.ts";
import type { RunState } from "./run-state.ts";
import { evaluate, orUnknown, patternOf } from "./values.ts";

type Layers = (Layer | undefined)[];

/** The part of a task's variables that is the same on all hosts. */
interface Shared {
  readonly evaluator: Evaluator;
  readonly defaults: Layers;
  readonly vars: Layers;
  readonly params: Layers;
  readonly magic: Variables;
}

/** Puts together what each task of one play sees, in Ansible's order of precedence. */
export class Precedence {
  /** The names of the play's hosts, and so on. */
  readonly magic: Variables = new Map();
  readonly #run: RunState;
  readonly #play: PlayEntry;
  readonly #ofRun: Variables;
  readonly #prompts: Variables = new Map();
  readonly #roles: PlayRole[] = [];
  /** Of the public roles. */
  readonly #defaults: Variables[] = [];
  readonly #vars: Variables[] = [];
  readonly #shared = new WeakMap<Heritage, Shared>();
  readonly #varsFiles = new Map<HostState | undefined, { version: string; layers: Variables[] }>();

  constructor(run: RunState, play: PlayEntry) {
    this.#run = run;
    this.#play = play;
    this.#ofRun = run.enter(play.playbookDir);
    const names = (roles: readonly PlayRole[]): string[] => roles.map(({ name }) => name);
    const below = (role: PlayRole): PlayRole[] => role.dependencies.flatMap((each) => [...below(each), each]);
    const needed = (): string[] => [...new Set(names(this.#roles.flatMap(below)))];
    const played = new Computed(() => names(this.#roles));
    this.magic
      .set("hostvars", run.hostvars)
      .set("vars", VARS)
      .set("ansible_play_name", play.fields.get("name") ?? listOf(play.fields.get("hosts")).join())
      .set("role_names", played)
      .set("ansible_play_role_names", played)
      .set("ansible_dependent_role_names", new Computed(needed))
      .set("ansible_role_names", new Computed(() => [...new Set([...needed(), ...names(this.#roles)])]));
    for (const { fields, place } of run.parts.documents.entries(
      listOf(play.fields.get("vars_prompt")),
      play,
      "prompt",
    )) {
      const name = String(fields.get("name"));
      // Without a terminal, Ansible takes the default.
      const usual = fields.has("encrypt") ? undefined : fields.get("default");
      this.#prompts.set(name, usual ?? new Unknown(`${name} is asked for at ${place}; set it with -e`));
    }
  }

  /** With a `doubt`, the role may never be included. */
  addRole(role: PlayRole, isPublic: boolean, doubt?: Unknown): void {
    if (role.allowsDuplicates && this.#roles.some(({ identity }) => identity === role.identity) && !isPublic) return;
    this.#roles.push(role);
    if (!isPublic) return;
    const shown = (variables: Variables): Variables => (doubt ? allUnknown(variables.keys(), doubt) : variables);
    this.#defaults.push(shown(role.defaults));
    this.#vars.push(shown(role.vars));
  }

  /** Without a host, what Ansible knows while it reads the play. `file` holds the task. */
  scopeOf(host: HostState | undefined, heritage: Heritage, file: string): Scope {
    const run = this.#run;
    const shared = this.#sharedBy(heritage, file);
    const { own = [], identity } = host ? run.layersOf(host) : {};
    const below = [
      ...(host ? run.gapsOf(host) : []),
      ...this.#defaults,
      ...shared.defaults,
      ...own,
      ...this.#play.vars,
      this.#prompts,
    ];
    const above = [run.parts.extraVars, identity, this.#ofRun, this.magic, shared.magic];
    const scopeOf = (layers: Layers): Scope =>
      new Scope(stacked(layers, run.parts.inventory.mergesDicts), shared.evaluator);
    const layers = [
      ...below,
      ...this.#varsFilesOf(host, (files) => scopeOf([...below, ...files, ...above])),
      ...this.#vars,
      ...shared.vars,
      host?.included,
      host?.assigned,
      ...(host?.veils ?? []),
      ...shared.params,
      ...above,
    ];
    return scopeOf([host && connectionOf(run, host.name, heritage, stacked(layers)), ...layers]);
  }

  evaluatorOf(heritage: Heritage, file: string): Evaluator {
    return this.#sharedBy(heritage, file).evaluator;
  }

  #sharedBy(heritage: Heritage, file: string): Shared {
    let shared = this.#shared.get(heritage);
    if (shared) return shared;
    const { roles, environment } = heritage;
    const [role, parents] = [roles.at(-1), roles.slice(0, -1)];
    const roots = [...new Set([...roles.map(({ path }) => path).reverse(), dirname(file), this.#play.playbookDir])];
    const includers = parents
      .filter((parent, index) => !parent.dependencies.includes(roles[index + 1] as PlayRole))
      .reverse();
    shared = {
      evaluator: this.#run.evaluatorIn(roots),
      defaults: role ? [role.defaults, ...roles.map(({ ownDefaults }) => ownDefaults)] : [],
      vars: [
        ...parents.flatMap((parent) => [varsOf(parent.entry), parent.ownVars]),
        ...(role ? [role.vars, varsOf(role.entry)] : []),
        ...heritage.vars,
      ],
      params: [...roles.map(({ params }) => params), ...heritage.params],
      magic: asData({
        ansible_search_path: roots,
        ...(role && {
          role_name: role.collection ? basename(role.path) : role.name,
          role_path: role.path,
          ansible_role_name: role.name,
          ansible_collection_name: role.collection ?? null,
        }),
        ...(includers.length > 0 && {
          ansible_parent_role_names: includers.map(({ name }) => name),
          ansible_parent_role_paths: includers.map(({ path }) => path),
        }),
      }).set("environment", environment),
    };
    if (role) shared.magic.set("role_uuid", new Unknown("role_uuid differs from run to run"));
    this.#shared.set(heritage, shared);
    return shared;
  }

  /** Their names may be templates, which see the earlier files and no variable of a task. */
  #varsFilesOf(host: HostState | undefined, scopeWith: (layers: readonly Variables[]) => Scope): Variables[] {
    const version = `${host?.version} ${this.#defaults.length}`;
    const known = this.#varsFiles.get(host);
    if (known?.version === version) return known.layers;
    const layers: Variables[] = [];
    for (const choices of listOf(this.#play.fields.get("vars_files"))) {
      try {
        layers.push(...this.#firstFound(listOf(choices), scopeWith(layers)));
      } catch (error) {
        // Ansible passes over such a name until it has gathered facts.
        if (!(error instanceof UndefinedError) || host?.facts.long.has("module_setup")) throw error;
      }
    }
    this.#varsFiles.set(host, { version, layers });
    return layers;
  }

  #firstFound(choices: readonly unknown[], scope: Scope): Variables[] {
    const { documents } = this.#run.parts;
    const { searchPath } = this.#run.evaluatorIn([this.#play.playbookDir]).parts;
    for (const [index, choice] of choices.entries()) {
      const name = orUnknown(() => evaluate(scope, choice, "vars_files"));
      if (name instanceof Unknown) {
        const files = choices
          .slice(index)
          .flatMap((each) => candidatesOf(patternOf(scope, each), searchPath.folders("vars")));
        return [allUnknown(namesIn(documents, files), name)];
      }
      if (typeof name !== "string") fail(`vars_files takes the names of files, not ${toText(name)}`);
      const path = searchPath.find(name, "vars");
      if (path === undefined || !isFile(path)) continue;
      const content = documents.read(path);
      return Array.isArray(content) && content.every(isMapping) ? [layered(content)] : [documents.variables(path)];
    }
    return [];
  }
}

export function allUnknown(names: Iterable<string>, cause: Unknown): Variables {
  return new Map(Array.from(names, (name) => [name, cause]));
}

/** The variables that any of some files would set. One that cannot be read would fail the task, and so sets none. */
export function namesIn(documents: Documents, files: readonly string[]): string[] {
  return files.flatMap((file) => {
    const content = documents.readIfPossible(file);
    return isMapping(content) ? dictKeys(content).map(String) : [];
  });
}
