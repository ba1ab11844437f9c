import type { Variables } from "../../inventory/overriding.ts";
import type { Layer } from "../../templating/layers.ts";
import type { Unknown } from "../../templating/unknown.ts";
import type { Task } from "../reading/steps.ts";
import { Facts } from "./facts.ts";

/** A part of the run that a host can leave early, or may not be in at all: a play, a role, a block or an include. */
export type Extent = object;

export interface TaskFailure {
  readonly task: Task;
  readonly reason: string;
  /** What the task would register. */
  readonly result: unknown;
}

/** A block with a `rescue`, as one host goes through it. */
export interface Guard {
  /** Why the host may have failed in the block. */
  risk?: Unknown | undefined;
  /** The variables that have been set since then. */
  readonly atRisk: [layer: Variables, name: string][];
}

/** What the run knows of one host. */
export class HostState {
  readonly name: string;
  facts = new Facts();
  /** Of `include_vars`. */
  readonly included: Variables = new Map();
  /** Of `set_fact` and `register`. */
  readonly assigned: Variables = new Map();
  /** The variables of the groups that it may or may not be in. */
  readonly ofUnsureGroups: Variables = new Map();
  /** Why any variable at all may have been set. */
  openness: Unknown | undefined;
  /** For the tasks that have set variables whose very names are unknown. They lie over `assigned`. */
  readonly veils: Layer[] = [];
  failure: TaskFailure | undefined;
  /** Those that it has left. */
  readonly exits = new Set<Extent>();
  /** Those that it may have left, or never entered. There, all that a task would do is unknown. */
  readonly doubts = new Map<Extent, Unknown>();
  readonly guards: Guard[] = [];
  /** Whether a task of the role at hand has run, which is unknown if only doubtful ones have. */
  readonly roleProgress = new Map<string, true | Unknown>();
  /** Counts the changes to its facts and groups. */
  version = 0;

  constructor(name: string) {
    this.name = name;
  }

  get isActive(): boolean {
    return this.failure === undefined && this.exits.size === 0;
  }

  get doubt(): Unknown | undefined {
    return this.doubts.values().next().value;
  }

  assign(layer: Variables, name: string, value: unknown): void {
    layer.set(name, value);
    for (const guard of this.guards) if (guard.risk) guard.atRisk.push([layer, name]);
  }

  /** The extent has ended. */
  leave(extent: Extent): void {
    this.exits.delete(extent);
    this.doubts.delete(extent);
  }
}
