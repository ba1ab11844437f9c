import { TemplateError } from "../../../../core/errors/errors.ts";
import { toText } from "../../../../python/text.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { gaps, stacked } from "../../templating/layers.ts";
import { asNameList, copied } from "../../templating/lazy-copy.ts";
import { Computed, type Scope } from "../../templating/scope.ts";
import { Unknown } from "../../templating/unknown.ts";
import { type Entry, failIn } from "../reading/documents.ts";
import { collectionsOf, PlayReader } from "../reading/play-reader.ts";
import type { PlayEntry } from "../reading/plays.ts";
import type { Task } from "../reading/steps.ts";
import { Handlers } from "./handlers.ts";
import type { HostState } from "./host-state.ts";
import { Precedence } from "./precedence.ts";
import type { RunState } from "./run-state.ts";
import { type PlayContext, TaskArguments } from "./task-call.ts";
import type { TaskRun } from "./task-run.ts";
import { asBoolean, evaluate, orUnknown } from "./values.ts";

const LINEAR = /(?:^|[._])(?:linear|debug)$/;
const FREE = /(?:^|[._])(?:free|host_pinned)$/;

/** Runs what has to be known before any task, and blames the entry if it is not. */
export function required<T>(run: RunState, entry: Pick<Entry, "place">, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return failIn(entry, (run.parts.environment.redacted(error) as TemplateError).reason);
  }
}

/** What the tasks of one play share: its hosts, roles and handlers. */
export class PlayState implements PlayContext {
  readonly run: RunState;
  readonly entry: PlayEntry;
  readonly precedence: Precedence;
  readonly reader: PlayReader;
  readonly handlers: Handlers;
  readonly isFree: boolean;
  readonly mayLackHandlers: boolean;
  hosts: readonly HostState[] = [];
  batch: readonly HostState[] = [];
  /** A failure has ended the whole run. */
  isAborted = false;
  readonly #names = new Map<string, string[] | Unknown>();
  readonly #sources = new WeakMap<Variables, string>();

  constructor(run: RunState, entry: PlayEntry) {
    const { config, documents } = run.parts;
    this.run = run;
    this.entry = entry;
    this.precedence = new Precedence(run, entry);
    this.handlers = new Handlers(this.precedence);
    this.reader = new PlayReader(documents, entry.playbookDir, {
      argumentsOf: (task) =>
        required(run, task, () =>
          new TaskArguments(task, this.precedence.scopeOf(undefined, task.heritage, task.file)).values(),
        ),
      textOf: (value, where) => required(run, where, () => toText(evaluate(this.#scope(), value, "role"))),
      onImport: (role, isPublic) => this.precedence.addRole(role, isPublic),
      onRole: (role) => run.parts.plugins.addHome(role.path),
    });
    const strategy = toText(this.setting("strategy") ?? config.ofRun("strategy")?.text ?? "linear");
    this.isFree = FREE.test(strategy);
    if (!this.isFree && !LINEAR.test(strategy)) failIn(entry, `Jingu does not support the strategy '${strategy}'`);
    this.mayLackHandlers = config.ofRun("error_on_missing_handler")?.isOn === false;
  }

  #scope(): Scope {
    return this.precedence.scopeOf(undefined, this.entry.heritage, this.entry.file);
  }

  /** The value of one of the play's keywords. */
  setting(name: string): unknown {
    const written = this.entry.fields.get(name) ?? undefined;
    return written === undefined
      ? undefined
      : required(this.run, this.entry, () => evaluate(this.#scope(), written, name));
  }

  /** Like `setting`, for one that may be unknown. */
  settingOrUnknown(name: string): unknown {
    return required(this.run, this.entry, () =>
      orUnknown(() => evaluate(this.#scope(), this.entry.fields.get(name), name)),
    );
  }

  /** Takes in those of the roles that have been read since last time. */
  takeHandlers(): void {
    this.handlers.add(this.reader.handlers.splice(0));
  }

  /** From now on, tasks see the names of the hosts. `otherHosts` says why there may be more. */
  start(hosts: readonly HostState[], otherHosts: Unknown | undefined): void {
    this.hosts = hosts;
    const lists = {
      ansible_play_hosts_all: () => hosts,
      ansible_play_hosts: () => hosts.filter((host) => this.#isLive(host)),
      ansible_play_batch: () => this.liveBatch,
      play_hosts: () => this.liveBatch,
    };
    const unsure = otherHosts ?? hosts.find(({ doubt }) => doubt)?.doubt;
    for (const [name, list] of Object.entries(lists)) {
      const namesOf = (some: readonly HostState[]): string[] | Unknown => {
        const mayHaveLeft = name.endsWith("_all") ? undefined : some.find(({ doubts }) => doubts.has(this));
        return unsure ?? mayHaveLeft?.doubts.get(this) ?? asNameList(some.map((host) => host.name));
      };
      const read = (): unknown => {
        const names = this.#names.get(name) ?? namesOf(list());
        this.#names.set(name, names);
        return names instanceof Unknown ? names.fail() : copied(names);
      };
      this.precedence.magic.set(name, new Computed(read));
    }
  }

  /** One that a `rescue` will take up has not failed. */
  #isLive(host: HostState): boolean {
    return !host.exits.has(this) && (!host.failure || host.guards.length > 0);
  }

  get liveBatch(): HostState[] {
    return this.batch.filter((host) => this.#isLive(host));
  }

  /** A host has failed, or left the play. */
  hostsChanged(): void {
    this.#names.clear();
  }

  variablesChanged(runs: readonly TaskRun[]): void {
    if (this.isFree) {
      const cause = new Unknown(
        `under the strategy of the play at ${this.entry.place}, another host may not have set it yet`,
      );
      for (const name of runs.flatMap((run) => run.variableNames)) this.run.racing.set(name, cause);
    }
    this.run.changed();
  }

  /** Heeds `any_errors_fatal` and `max_fail_percentage`. */
  checkFailures(task: Task, hosts: readonly HostState[]): void {
    if (!hosts.some((host) => host.failure && host.guards.length === 0)) return;
    const written =
      task.heritage.keywords.get("any_errors_fatal") ?? this.run.parts.config.ofRun("any_errors_fatal")?.isOn;
    const isFatal = required(this.run, task, () =>
      asBoolean(evaluate(this.#scope(), written ?? false, "any_errors_fatal"), "any_errors_fatal"),
    );
    const share = (100 * this.batch.filter((host) => host.failure).length) / this.batch.length;
    this.isAborted ||= isFatal || share > Number.parseFloat(String(this.setting("max_fail_percentage") ?? 100));
  }

  sourceOf(task: Task): string {
    let source = this.#sources.get(task.fields);
    if (source === undefined) {
      const named = /^(\w+\.\w+)\./.exec(task.module)?.[1];
      const paths = (named ? [named] : collectionsOf(task.heritage)).flatMap(
        (name) => this.reader.roles.collectionPath(name) ?? [],
      );
      source = this.run.parts.plugins.sourceOf(task.module, paths);
      this.#sources.set(task.fields, source);
    }
    return source;
  }

  /** A dict of which Ansible has more fields. */
  partly(known: Variables | undefined): Variables {
    return stacked([gaps((name) => new Unknown(`Jingu does not know the field ${name} of a failed task`)), known]);
  }
}
