import { fail } from "../../../../core/errors/errors.ts";
import { layered } from "../../play/variables.ts";
import type { Scope } from "../../templating/scope.ts";
import { unsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import { machineModule } from "../modules/machine.ts";
import { moduleNamed } from "../modules/registry.ts";
import { failIn } from "../reading/documents.ts";
import { FREE_FORM } from "../reading/invocation.ts";
import type { Block, RoleTasks, Step, Task } from "../reading/steps.ts";
import type { Extent, Guard, HostState } from "./host-state.ts";
import { Includes } from "./includes.ts";
import { type PlayState, required } from "./play-state.ts";
import { isSelected } from "./tags.ts";
import { type Module, TaskArguments } from "./task-call.ts";
import { TaskRun } from "./task-run.ts";
import { orUnknown } from "./values.ts";

type Hosts = readonly HostState[];

/** These concern only connections, and hosts that have failed. */
const IDLE_METAS = ["noop", "reset_connection", "clear_host_errors"];

/** Takes hosts through steps as Ansible's linear strategy does: all finish one task before any starts the next. */
export class StepRunner {
  readonly #play: PlayState;
  /** The roles that are running, the innermost last. */
  readonly #roles: RoleTasks[] = [];
  /** While handlers run, tags choose nothing. */
  #isFlushing = false;

  constructor(play: PlayState) {
    this.#play = play;
  }

  steps(steps: readonly Step[], given: Hosts): void {
    let hosts = given;
    for (const step of steps) {
      hosts = hosts.filter((host) => host.isActive);
      if (hosts.length === 0 || this.#play.isAborted) return;
      if (step.kind === "block") this.#block(step, hosts);
      else if (step.kind === "role") this.#role(step, hosts);
      else if (this.#isSelected(step)) this.#task(step, hosts);
    }
  }

  /** Runs each handler on those of the hosts that have notified it. With a doubt, it may run only later. */
  flush(hosts: Hosts, doubts?: ReadonlyMap<HostState, Unknown | undefined>): void {
    const isChosen = new Set(hosts);
    this.#isFlushing = true;
    for (const { task, notified } of this.#play.handlers.all) {
      const due = new Map([...notified].filter(([host]) => isChosen.has(host) && host.isActive));
      for (const [host, doubt] of due) {
        const delay = doubts?.get(host);
        if (delay) notified.set(host, delay);
        else notified.delete(host);
        due.set(host, doubt ?? delay);
      }
      this.#under(due, task, () =>
        this.steps(
          [task],
          hosts.filter((host) => due.has(host)),
        ),
      );
    }
    this.#isFlushing = false;
  }

  #under(doubts: ReadonlyMap<HostState, Unknown | undefined>, extent: Extent, work: () => void): void {
    for (const [host, doubt] of doubts) if (doubt) host.doubts.set(extent, doubt);
    work();
    for (const host of doubts.keys()) host.leave(extent);
  }

  #isSelected(task: Task): boolean {
    const { heritage, file } = task;
    const { run, precedence } = this.#play;
    const { tags, skipTags } = run.parts;
    return (
      this.#isFlushing ||
      required(run, task, () =>
        isSelected(heritage.tags, tags, skipTags, () => precedence.scopeOf(undefined, heritage, file)),
      )
    );
  }

  #block({ body, rescue, always }: Block, hosts: Hosts): void {
    if (rescue.length === 0) this.steps(body, hosts);
    else this.#guarded(body, rescue, hosts);
    if (always.length > 0) this.despiteFailures(hosts, () => this.steps(always, hosts));
  }

  /** Lets the hosts that have failed take part in some work. */
  despiteFailures(hosts: Hosts, work: () => void): void {
    const failures = hosts.map(({ failure }) => failure);
    for (const host of hosts) host.failure = undefined;
    work();
    for (const [index, host] of hosts.entries()) host.failure ??= failures[index];
    if (failures.some(Boolean)) this.#play.hostsChanged();
  }

  #guarded(body: readonly Step[], rescue: readonly Step[], hosts: Hosts): void {
    const guards = new Map(hosts.map((host): [HostState, Guard] => [host, { atRisk: [] }]));
    for (const [host, guard] of guards) host.guards.push(guard);
    this.steps(body, hosts);
    // A rescue that ends in `fail` only tidies up. As elsewhere, what is unknown is taken not to end the run.
    const givesUp = rescue.some((step) => step.kind === "task" && step.module === "fail" && !step.fields.has("when"));
    const rescued = new Map<HostState, Unknown | undefined>();
    for (const [host, guard] of guards) {
      host.guards.pop();
      host.leave(guard);
      const { failure } = host;
      const risk = givesUp ? undefined : guard.risk;
      if (risk) for (const [layer, name] of guard.atRisk) layer.set(name, risk);
      if (!failure && !risk) continue;
      rescued.set(host, failure ? undefined : risk);
      const task = failure && layered([{ name: unsafe(failure.task.fields.get("name") ?? "") }]);
      host.assigned
        .set("ansible_failed_task", risk ?? this.#play.partly(task))
        .set("ansible_failed_result", risk ?? failure?.result);
      host.failure = undefined;
    }
    if (rescued.size === 0) return;
    this.#play.run.changed();
    this.#play.hostsChanged();
    this.#under(rescued, rescue, () => this.steps(rescue, [...rescued.keys()]));
  }

  #role(step: RoleTasks, hosts: Hosts): void {
    const { identity, allowsDuplicates } = step.role;
    const earlier = (host: HostState): true | Unknown | undefined =>
      allowsDuplicates ? undefined : host.roleProgress.get(identity);
    const due = new Map(
      hosts.filter((host) => earlier(host) !== true).map((host) => [host, earlier(host) as Unknown | undefined]),
    );
    this.#roles.push(step);
    this.#under(due, step, () => this.steps(step.body, [...due.keys()]));
    this.#roles.pop();
  }

  #task(task: Task, hosts: Hosts): void {
    if (task.module === "meta") this.#meta(task, hosts);
    else if (task.module === "include_tasks" || task.module === "include_role") this.#include(task, hosts);
    else if (moduleNamed(task.module) === machineModule || this.#play.sourceOf(task) === "")
      this.#run(task, hosts, moduleNamed(task.module));
    else failIn(task, `the repository has its own ${task.module} in Python, and Jingu runs no plugin`);
  }

  #runsOnce(task: Task, host: HostState): boolean {
    if (task.module === "add_host" || task.module === "pause") return true;
    if (!task.heritage.keywords.has("run_once")) return false;
    const { run, precedence } = this.#play;
    const scope = (): Scope => precedence.scopeOf(host, task.heritage, task.file);
    const answer = required(run, task, () => orUnknown(() => new TaskArguments(task, scope()).hasKeyword("run_once")));
    if (answer instanceof Unknown) failIn(task, `run_once is unknown: ${answer.reason}`);
    if (answer && this.#play.isFree) failIn(task, "run_once under the strategy free depends on which host is fastest");
    return answer;
  }

  #run(task: Task, hosts: Hosts, module: Module): void {
    const play = this.#play;
    const isOnce = this.#runsOnce(task, hosts[0] as HostState);
    const runs = isOnce ? this.#once(task, hosts, module) : hosts.map((host) => new TaskRun(play, task, host, module));
    const isShared = isOnce && task.module !== "add_host";
    for (const run of runs) {
      for (const [apply, delegate] of run.effects) {
        const targets = delegate !== undefined ? [play.run.host(delegate)] : isShared ? play.liveBatch : [run.host];
        for (const target of targets) apply(target);
      }
      for (const host of isOnce && run.failure ? hosts : [run.host]) this.#conclude(task, run, host);
    }
    if (runs.some(({ effects }) => effects.length > 0)) play.variablesChanged(runs);
    play.checkFailures(task, hosts);
  }

  /** The first host runs it. If that one may be gone, so may the next. */
  #once(task: Task, hosts: Hosts, module: Module): TaskRun[] {
    const doubt = hosts[0]?.doubt;
    const sure = hosts.findIndex((host) => !host.doubt);
    const candidates = hosts.slice(0, sure < 0 ? hosts.length : sure + 1);
    let runs: TaskRun[] = [];
    this.#under(new Map(candidates.map((host) => [host, doubt])), hosts, () => {
      runs = candidates.map((host) => new TaskRun(this.#play, task, host, module));
    });
    return runs;
  }

  #conclude(task: Task, { ran, failure, risk, result, notified }: TaskRun, host: HostState): void {
    const role = this.#roles.at(-1)?.role;
    if (role && ran && !this.#isFlushing && host.roleProgress.get(role.identity) !== true)
      host.roleProgress.set(role.identity, ran);
    const guard = host.guards.at(-1);
    if (typeof failure === "string") {
      host.failure = { task, reason: failure, result };
      this.#play.hostsChanged();
      return;
    }
    if (guard) guard.risk ??= failure ?? risk;
    if (guard && failure) host.doubts.set(guard, failure);
    for (const [name, doubt] of notified) {
      if (this.#play.handlers.notify(host, name, doubt) || doubt || this.#play.mayLackHandlers) continue;
      host.failure = { task, reason: `no handler is named '${name}', or listens to that`, result };
    }
  }

  #include(task: Task, hosts: Hosts): void {
    const includes = new Includes(this.#play.reader);
    this.#run(task, hosts, includes.module);
    for (const inclusion of includes.inclusions) {
      const members = [...inclusion.hosts.keys()];
      const doubts = [...inclusion.hosts.values()];
      if (inclusion.role)
        this.#play.precedence.addRole(
          inclusion.role.role,
          inclusion.role.isPublic,
          doubts.includes(undefined) ? undefined : doubts[0],
        );
      const steps = inclusion.read();
      this.#play.takeHandlers();
      this.#under(inclusion.hosts, inclusion, () => this.steps(steps, members));
    }
  }

  #meta(task: Task, hosts: Hosts): void {
    const play = this.#play;
    const chosen = new Map<HostState, Unknown | undefined>();
    let action = "";
    this.#run(task, hosts, ({ args, host, doubt }) => {
      action = args.text(FREE_FORM) ?? fail("meta needs an action");
      chosen.set(host, doubt);
      return { changed: false };
    });
    const end = (extent: Extent, leavers: Iterable<readonly [HostState, Unknown | undefined]>): void => {
      for (const [host, doubt] of leavers) doubt ? host.doubts.set(extent, doubt) : host.exits.add(extent);
      play.hostsChanged();
    };
    // The first host decides for all.
    const first = hosts[0] as HostState;
    const all = (some: Hosts): [HostState, Unknown | undefined][] =>
      chosen.has(first) ? some.map((host) => [host, chosen.get(first)]) : [];
    if (chosen.size === 0 || IDLE_METAS.includes(action)) return;
    if (action === "flush_handlers") {
      if (this.#isFlushing) failIn(task, "a handler cannot flush the handlers");
      this.flush([...chosen.keys()], chosen);
    } else if (action === "end_host") end(play, chosen);
    else if (action === "end_batch") end(play, all(play.liveBatch));
    else if (action === "end_play") end(play, all(play.hosts));
    else if (action === "end_role") end(this.#roles.at(-1) ?? failIn(task, "end_role stands outside any role"), chosen);
    else if (action === "clear_facts") for (const [host, doubt] of chosen) play.run.clearFacts(host, doubt);
    else if (action === "refresh_inventory") {
      if (play.run.localTask)
        failIn(task, `Jingu cannot refresh the inventory, which the task at ${play.run.localTask} may change`);
    } else failIn(task, `meta has no action '${action}'`);
  }
}
