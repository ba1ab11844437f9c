import { TemplateError, UndefinedError } from "../../../../core/errors/errors.ts";
import { toText } from "../../../../python/text.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { layered } from "../../play/variables.ts";
import { gaps, stacked } from "../../templating/layers.ts";
import type { Scope } from "../../templating/scope.ts";
import { unsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import { listOf } from "../reading/documents.ts";
import type { Task } from "../reading/steps.ts";
import type { HostState } from "./host-state.ts";
import { itemsOfLoop, loopControlOf, loopKeywordOf, roundsOf } from "./loops.ts";
import { type Module, type Outcome, type PlayContext, TaskArguments, type TaskCall, targetOf } from "./task-call.ts";
import { allHold, orUnknown, orUnknownUnder } from "./values.ts";

const MISSING_FILE = /in the search path|does not exist/;
/** Other modules may skip themselves, as `script` does for its `creates`. */
const NEVER_SKIPPING = /^(?:command|copy|shell|stat|template)$/;

/** One task on one host: its loop, its conditions, and what comes of them. It changes no variable until `effects` run. */
export class TaskRun {
  readonly host: HostState;
  /** Whether any round was not skipped. */
  ran: boolean | Unknown = false;
  /** Why the host fails here, or may. */
  failure: string | Unknown | undefined;
  /** Why it could, as any task on a machine can. */
  risk: Unknown | undefined;
  /** What `register` would get. */
  result: unknown;
  /** The names of handlers, or an unknown one, each with the doubt that it is notified. */
  readonly notified: [name: string | Unknown, doubt: Unknown | undefined][] = [];
  /** Each acts on the host, unless it names another. */
  readonly effects: [apply: (host: HostState) => void, delegate?: string | undefined][] = [];
  readonly #play: PlayContext;
  readonly #task: Task;
  readonly #module: Module;
  /** What earlier rounds have set. */
  readonly #local: Variables = new Map();
  #doubt: Unknown | undefined;

  constructor(play: PlayContext, task: Task, host: HostState, module: Module) {
    this.host = host;
    this.#play = play;
    this.#task = task;
    this.#module = module;
    this.#doubt = host.doubt;
    play.run.parts.onTask?.(task.place, host.name);
    let scope: Scope | undefined;
    try {
      scope = play.precedence.scopeOf(host, task.heritage, task.file);
      scope.kind = ".";
      const keyword = loopKeywordOf(task);
      this.result = keyword === undefined ? this.#round(scope, new Map()) : this.#loop(keyword, scope);
    } catch (error) {
      this.result = this.#failed(error, scope);
    }
    const name = task.fields.get("register");
    if (typeof name === "string") this.effects.push([(each) => each.assign(each.assigned, name, this.result)]);
  }

  /** Those that it sets. */
  get variableNames(): string[] {
    return [...this.#local.keys()];
  }

  #holds(scope: Scope, conditions: readonly unknown[], name: string, doubt = this.#doubt): boolean | Unknown {
    return orUnknownUnder(doubt, () => allHold(scope, conditions, name, this.#play.run.rules));
  }

  #loop(keyword: string, scope: Scope): unknown {
    const task = this.#task;
    let items: unknown[] | Unknown;
    try {
      items = this.#withLocalFiles(this.#doubt, (doubt) =>
        orUnknownUnder(doubt, () => itemsOfLoop(task, keyword, scope)),
      );
    } catch (error) {
      // A loop over something undefined is no error in a task that is skipped.
      const verdict = error instanceof UndefinedError ? this.#holdsWithoutItem(scope) : true;
      if (verdict === true) throw error;
      if (verdict === false) return this.#skipped(scope);
      items = verdict;
    }
    if (items instanceof Unknown) this.#doubt ??= items;
    const stops = listOf(loopControlOf(task).get("break_when"));
    const results: unknown[] = [];
    for (const variables of roundsOf(task, items, scope)) {
      const inner = (): Scope => scope.with(this.#local, variables);
      let result: unknown;
      try {
        result = this.#round(inner(), variables);
      } catch (error) {
        result = this.#failed(error, inner());
      }
      results.push(result instanceof Map ? layered([result, variables]) : result);
      const stop = stops.length > 0 && this.#holds(inner(), stops, "break_when");
      if (stop === true && !this.#doubt) break;
      if (stop instanceof Unknown) this.#doubt ??= stop;
    }
    return this.#doubt ?? results.find((each) => each instanceof Unknown) ?? summaryOf(results as Variables[]);
  }

  #holdsWithoutItem(scope: Scope): boolean | Unknown {
    try {
      return this.#holds(scope, this.#task.heritage.when, "when");
    } catch (error) {
      if (error instanceof UndefinedError) return true;
      throw error;
    }
  }

  #skipped(scope: Scope): unknown {
    const { when } = this.#task.heritage;
    const isWanted = this.#task.fields.has("register");
    const condition = isWanted
      ? when.find((_, index) => this.#holds(scope, when.slice(0, index + 1), "when") === false)
      : null;
    const result = {
      changed: false,
      skipped: true,
      skip_reason: "Conditional result was False",
      false_condition: unsafe(condition),
    };
    return this.#doubt ?? layered([result]);
  }

  /** A file that is missing here may be one that an earlier task makes on the control machine. */
  #withLocalFiles<T>(doubt: Unknown | undefined, work: (doubt: Unknown | undefined) => T): T {
    try {
      return work(doubt);
    } catch (error) {
      const { localTask } = this.#play.run;
      if (!(localTask && error instanceof TemplateError && MISSING_FILE.test(error.reason))) throw error;
      return work(new Unknown(`${error.reason}, but the task at ${localTask} may make it`));
    }
  }

  /** Gives the round's result. */
  #round(scope: Scope, loopVariables: Variables): unknown {
    const [play, task, { host }] = [this.#play, this.#task, this];
    const verdict = this.#holds(scope, task.heritage.when, "when");
    if (verdict === false) return this.#skipped(scope);
    const args = new TaskArguments(task, scope);
    const evaluator = play.precedence.evaluatorOf(task.heritage, task.file);
    const [call, outcome] = this.#withLocalFiles(this.#doubt ?? (verdict === true ? undefined : verdict), (doubt) => {
      const made: TaskCall = { play, task, host, args, evaluator, doubt, loopVariables };
      const done = orUnknownUnder(doubt, () => this.#module(made));
      return [made, done instanceof Unknown ? { changed: done } : done] as [TaskCall, Outcome];
    });
    if (this.ran !== true) this.ran = call.doubt ?? true;
    for (const [name, value] of outcome.variables ?? []) this.#local.set(name, value);
    if (outcome.apply) this.#defer(call, outcome.apply);
    return this.#judge(call, outcome);
  }

  #defer(call: TaskCall, apply: (host: HostState) => void): void {
    const delegate = orUnknownUnder(call.doubt, () =>
      call.args.hasKeyword("delegate_facts") ? targetOf(call) : undefined,
    );
    if (!(delegate instanceof Unknown)) this.effects.push([apply, delegate]);
    else {
      // Any host may have got the variables.
      const { run } = this.#play;
      const names = this.variableNames;
      for (const name of run.parts.inventory.graph.hosts.keys())
        this.effects.push([(each) => names.map((key) => each.assigned.set(key, delegate)), name]);
    }
  }

  /** Applies `changed_when`, `failed_when`, `ignore_errors` and `notify`. */
  #judge({ args, doubt }: TaskCall, outcome: Outcome): unknown {
    const { fields, module, place } = this.#task;
    const name = fields.get("register");
    const unknown = new Unknown(
      `${name ?? "the result"} is registered by the ${module} task at ${place}; set it with -e`,
    );
    let { changed, failure } = outcome;
    const resultNow = (): unknown => {
      const message = typeof failure === "string" ? { msg: unsafe(failure) } : undefined;
      const isKnown = outcome.result && !fields.has("until");
      const result =
        isKnown &&
        layered([outcome.result, message, { failed: failure instanceof Unknown ? failure : !!message, changed }]);
      if (typeof name === "string") this.#local.set(name, result ? (doubt ?? result) : unknown);
      return result ? (doubt ?? result) : unknown;
    };
    const verdictOf = (key: string): boolean | Unknown | undefined => {
      const conditions = listOf(fields.get(key));
      if (conditions.length === 0) return undefined;
      resultNow();
      return this.#holds(args.scope.with(this.#local), conditions, key, doubt);
    };
    changed = verdictOf("changed_when") ?? changed;
    const fails = verdictOf("failed_when");
    if (fails !== undefined) failure = fails === true ? (failure ?? "failed_when holds") : fails || undefined;
    const isFallible = outcome.isFallible === true && fails === undefined;
    if (failure !== undefined || isFallible) {
      const risk = new Unknown(`only a machine can say whether the ${module} task at ${place} fails`);
      const shown = typeof failure === "string" ? this.#play.run.parts.inventory.vault.redact(failure, "") : failure;
      this.#mayFail(args, shown === undefined ? undefined : (doubt ?? shown), isFallible ? risk : undefined);
    }
    if (changed !== false && typeof failure !== "string")
      this.#notify(args, doubt ?? (changed === true ? undefined : changed));
    const result = resultNow();
    if (result !== unknown || doubt || failure !== undefined || loopKeywordOf(this.#task) !== undefined) return result;
    // A file with the same text may still get another owner or mode.
    const isGuess = changed === false && !outcome.isFallible && !fields.has("changed_when");
    return this.#partlyKnown(args, unknown, isGuess ? unknown : changed);
  }

  /** What a task on a machine registers. Where its failure would stop the host, the next task sees that it has succeeded. */
  #partlyKnown(args: TaskArguments, unknown: Unknown, changed: boolean | Unknown): Variables {
    const { module, fields } = this.#task;
    const isOff = (keyword: string): boolean => orUnknownUnder(unknown, () => args.hasKeyword(keyword)) === false;
    const isPlain =
      isOff("ignore_errors") && isOff("check_mode") && !fields.has("async") && this.host.guards.length === 0;
    const hasRun = isPlain && NEVER_SKIPPING.test(module);
    const rest = gaps((name) => (hasRun && name === "skipped" ? undefined : unknown));
    return stacked([rest, hasRun ? layered([{ changed, failed: false }]) : undefined]);
  }

  #mayFail(args: TaskArguments | undefined, failure: string | Unknown | undefined, risk?: Unknown): void {
    const isIgnored = orUnknown(() => args?.hasKeyword("ignore_errors"));
    if (isIgnored === true) return;
    this.risk ??= risk;
    if (failure === undefined || typeof this.failure === "string") return;
    const isHidden = typeof failure === "string" && orUnknown(() => args?.hasKeyword("no_log") ?? false) !== false;
    this.failure = isIgnored || (isHidden ? "the task fails, and its no_log hides why" : failure);
  }

  #notify(args: TaskArguments, doubt: Unknown | undefined): void {
    const names = orUnknownUnder(doubt, () => listOf(args.keyword("notify")).map(toText));
    for (const name of names instanceof Unknown ? [names] : names) this.notified.push([name, doubt]);
  }

  #failed(error: unknown, scope: Scope | undefined): unknown {
    if (!(error instanceof TemplateError)) throw error;
    this.#mayFail(scope && new TaskArguments(this.#task, scope), this.#doubt ?? this.#play.run.describe(error));
    if (this.ran !== true) this.ran = this.#doubt ?? true;
    const msg = new Unknown(`Ansible has other words for the error at ${this.#task.place}`);
    return this.#doubt ?? layered([{ failed: true, msg, exception: msg, changed: false }]);
  }
}

/** What a whole loop registers. */
function summaryOf(results: readonly Variables[]): Variables {
  if (results.length === 0)
    return layered([{ changed: false, skipped: true, skipped_reason: "No items in the list", results }]);
  const any = (key: string): unknown =>
    results.some((each) => each.get(key) === true) ||
    (results.map((each) => each.get(key)).find((value) => value instanceof Unknown) ?? false);
  const [skipped, failed] = [results.every((each) => each.has("skipped")), any("failed")];
  const msg = skipped ? "All items skipped" : failed ? "One or more items failed" : "All items completed";
  return layered([{ results, skipped, failed: failed || undefined, msg, changed: any("changed") }]);
}
