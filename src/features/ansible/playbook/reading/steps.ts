import { isMapping } from "../../../../core/values/kinds.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { layered } from "../../play/variables.ts";
import { type Entry, failIn, listOf } from "./documents.ts";
import type { Invocation } from "./invocation.ts";
import { INHERITED } from "./keywords.ts";
import type { PlayRole } from "./roles.ts";

/** What a task has from all that encloses it, and from itself. Each list starts with the outermost. */
export interface Heritage {
  readonly when: readonly unknown[];
  readonly tags: readonly unknown[];
  readonly environment: readonly unknown[];
  readonly moduleDefaults: readonly unknown[];
  /** Those of blocks, imports and the task. */
  readonly vars: readonly Variables[];
  /** Those of includes, which rank higher. */
  readonly params: readonly Variables[];
  readonly keywords: ReadonlyMap<string, unknown>;
  /** The task's role, after those that depend on it or include it. */
  readonly roles: readonly PlayRole[];
  /** The files of tasks that lead here. */
  readonly files: readonly string[];
}

export const NO_HERITAGE: Heritage = {
  when: [],
  tags: [],
  environment: [],
  moduleDefaults: [],
  vars: [],
  params: [],
  keywords: /* @__PURE__ */ new Map(),
  roles: [],
  files: [],
};

export interface Task extends Entry, Invocation {
  readonly kind: "task";
  readonly heritage: Heritage;
  /** Without the task's own part, which an include does not hand on. */
  readonly outer: Heritage;
}

export interface Block {
  readonly kind: "block";
  readonly body: readonly Step[];
  readonly rescue: readonly Step[];
  readonly always: readonly Step[];
}

/** A role's own tasks. Those of its dependencies are steps before it. */
export interface RoleTasks {
  readonly kind: "role";
  readonly role: PlayRole;
  readonly body: readonly Step[];
}

export type Step = Task | Block | RoleTasks;

export function varsOf(entry: Entry): Variables {
  const vars = entry.fields.get("vars") ?? {};
  return isMapping(vars) ? layered([vars]) : failIn(entry, "'vars' must be a mapping");
}

/** `outer`, with the keywords of one more play, role, block, import or task. `vars` are left out where they rank otherwise. */
export function inherit(outer: Heritage, entry: Entry, takesVars = true): Heritage {
  const { fields } = entry;
  const added = (list: readonly unknown[], key: string): readonly unknown[] =>
    fields.has(key) ? [...list, ...listOf(fields.get(key))] : list;
  const own = [...fields].filter(([key, value]) => INHERITED.includes(key) && value !== null);
  if (fields.has("hosts") && fields.has("user")) own.push(["remote_user", fields.get("user")]);
  if (fields.has("local_action")) own.push(["delegate_to", "localhost"]);
  return {
    ...outer,
    when: added(outer.when, "when"),
    tags: added(outer.tags, "tags"),
    environment: added(outer.environment, "environment"),
    moduleDefaults: added(outer.moduleDefaults, "module_defaults"),
    vars: takesVars && fields.has("vars") ? [...outer.vars, varsOf(entry)] : outer.vars,
    keywords: own.length > 0 ? new Map([...outer.keywords, ...own]) : outer.keywords,
  };
}

/** All the tasks among some steps, at any depth. */
export function tasksIn(steps: readonly Step[]): Task[] {
  return steps.flatMap((step) => {
    if (step.kind === "task") return step;
    return tasksIn(step.kind === "role" ? step.body : [...step.body, ...step.rescue, ...step.always]);
  });
}
