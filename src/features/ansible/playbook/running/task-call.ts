import { fail } from "../../../../core/errors/errors.ts";
import { dictEntries } from "../../../../core/values/dict.ts";
import { isMapping, type Mapping, typeName } from "../../../../core/values/kinds.ts";
import { toText } from "../../../../python/text.ts";
import type { Variables } from "../../inventory/overriding.ts";
import type { Evaluator } from "../../templating/evaluator.ts";
import { OMIT } from "../../templating/output.ts";
import type { Scope } from "../../templating/scope.ts";
import { Unknown } from "../../templating/unknown.ts";
import { shortName } from "../reading/invocation.ts";
import type { Task } from "../reading/steps.ts";
import type { HostState } from "./host-state.ts";
import type { Precedence } from "./precedence.ts";
import type { RunState } from "./run-state.ts";
import { asBoolean, evaluate, orUnknown, orUnknownUnder, patternOf, snapshot } from "./values.ts";

/** A task's arguments and keywords, as they come out for one host and item. Reading an unknown one throws. */
export class TaskArguments {
  readonly task: Task;
  readonly scope: Scope;
  /** Each argument's values, from that of `module_defaults` up. */
  #written: Map<string, unknown[]> | undefined;

  constructor(task: Task, scope: Scope) {
    this.task = task;
    this.scope = scope;
  }

  get names(): string[] {
    return [...this.#all().keys()];
  }

  /** Whether at least the names are known. */
  get hasNames(): boolean {
    return !(orUnknownUnder(new Unknown(""), () => this.names) instanceof Unknown);
  }

  /** As it is written, which may be a template. */
  written(name: string): unknown {
    return this.#all().get(name)?.at(-1);
  }

  /** Nothing for an argument that is left out or omitted. */
  get(name: string): unknown {
    for (const written of this.#all().get(name)?.toReversed() ?? []) {
      const value = evaluate(this.scope, written, name);
      if (value !== OMIT) return value;
    }
    return undefined;
  }

  /** That of the first of some names that is given. */
  text(...names: string[]): string | undefined {
    const value = names.map((name) => this.get(name) ?? undefined).find((each) => each !== undefined);
    return value === undefined ? undefined : toText(value);
  }

  /** Like `text`, with `*` for what is unknown. */
  pattern(...names: string[]): string | undefined {
    if (!this.hasNames) return "*";
    const name = names.find((each) => this.written(each) !== undefined);
    return name === undefined ? undefined : patternOf(this.scope, this.written(name));
  }

  isOn(name: string, usual = false): boolean {
    return asBoolean(this.get(name) ?? usual, name);
  }

  values(): Variables {
    return new Map(
      this.names.map((name) => [name, this.get(name)] as const).filter(([, value]) => value !== undefined),
    );
  }

  refuseOthers(known: string): void {
    const odd = this.names.find(
      (name) => !known.split(" ").includes(name) && orUnknown(() => this.get(name)) !== undefined,
    );
    if (odd !== undefined)
      fail(`${this.task.module} has no argument '${odd === "_raw_params" ? this.written(odd) : odd}'`);
  }

  /** The task's own, or the one that it inherits. */
  keyword(name: string): unknown {
    const written = this.task.heritage.keywords.get(name);
    const value = written === undefined ? OMIT : evaluate(this.scope, written, name);
    return value === OMIT ? undefined : value;
  }

  hasKeyword(name: string): boolean {
    return asBoolean(this.keyword(name) ?? false, name);
  }

  #all(): Map<string, unknown[]> {
    if (this.#written) return this.#written;
    const { module, args, heritage } = this.task;
    const defaults = heritage.moduleDefaults
      .flatMap((each) => dictEntries(this.#mapping(each)))
      .findLast(([name]) => shortName(String(name)) === module);
    const all = new Map<string, unknown[]>();
    for (const [key, value] of [defaults?.[1] ?? {}, ...args].flatMap((each) => dictEntries(this.#mapping(each)))) {
      const name = toText(evaluate(this.scope, key, "the name of an argument"));
      all.set(name, [...(all.get(name) ?? []), value]);
    }
    this.#written = all;
    return all;
  }

  #mapping(written: unknown): Mapping {
    const value = typeof written === "string" ? snapshot(() => this.scope.expand(written, "args")) : written;
    if (value instanceof Unknown) value.fail();
    return isMapping(value) ? value : fail(`the arguments must be a mapping, not a ${typeName(value)}`);
  }
}

/** One run of a module: for one host, and one item of the task's loop. */
export interface TaskCall {
  readonly play: PlayContext;
  readonly task: Task;
  readonly host: HostState;
  readonly args: TaskArguments;
  readonly evaluator: Evaluator;
  /** Why the call may not happen at all. Whatever it does is then unknown. */
  readonly doubt: Unknown | undefined;
  /** The variables that the loop has set for it. */
  readonly loopVariables: Variables;
}

/** What a module has done. */
export interface Outcome {
  readonly changed: boolean | Unknown;
  /** The fields of its result that are known, as stored variables. Without them, all of it is unknown. */
  readonly result?: Mapping | undefined;
  /** Its message, or why it may have failed. */
  readonly failure?: string | Unknown | undefined;
  /** Whether a machine is involved, so that it may fail for all that is known. */
  readonly isFallible?: boolean | undefined;
  /** The variables that it sets, which the loop's next rounds see. */
  readonly variables?: Variables | undefined;
  /** What it does to a host's variables, once the task has run on all hosts. */
  readonly apply?: ((host: HostState) => void) | undefined;
}

export type Module = (call: TaskCall) => Outcome;

/** What a module needs of its play. */
export interface PlayContext {
  readonly run: RunState;
  readonly precedence: Precedence;
  /** The Python code of a task's module, if it is on disk and not Ansible's own. */
  sourceOf(task: Task): string;
}

/** The host that a call's files and delegated facts go to. */
export function targetOf({ host, args }: TaskCall): string {
  return toText(args.keyword("delegate_to") ?? "") || host.name;
}

/** What a machine would answer to a task. */
export function answerTo({ module, place }: Task): Unknown {
  return new Unknown(`only a machine can answer the ${module} task at ${place}`);
}
