import { dictGet } from "../../../../core/values/dict.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { repr } from "../../../../python/text.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { flag } from "../../lookups/terms.ts";
import { layered } from "../../play/variables.ts";
import { isUnsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import { FREE_FORM } from "../reading/invocation.ts";
import { BLOCK_KEYWORDS, checkKeywords } from "../reading/keywords.ts";
import type { PlayReader } from "../reading/play-reader.ts";
import type { PlayRole } from "../reading/roles.ts";
import { type Heritage, inherit, type Step, type Task, varsOf } from "../reading/steps.ts";
import type { HostState } from "./host-state.ts";
import { candidatesOf } from "./patterns.ts";
import type { Module, TaskCall } from "./task-call.ts";
import { orUnknown, orUnknownUnder } from "./values.ts";

/** One file or role, for one item of the loop, and the hosts that include it. */
export interface Inclusion {
  /** Each with the doubt that it does. */
  readonly hosts: Map<HostState, Unknown | undefined>;
  readonly role?: { readonly role: PlayRole; readonly isPublic: boolean };
  read(): Step[];
}

/** Gathers what an `include_tasks` or `include_role` comes to on all hosts. Those that include the same go through it together. */
export class Includes {
  readonly inclusions: Inclusion[] = [];
  readonly #reader: PlayReader;
  readonly #byKey = new Map<string, Inclusion[]>();

  constructor(reader: PlayReader) {
    this.#reader = reader;
  }

  readonly module: Module = (call) => {
    if (call.task.module === "include_role") this.#includeRole(call);
    else this.#includeTasks(call);
    return { changed: false };
  };

  #includeTasks(call: TaskCall): void {
    const { task, args, doubt, play } = call;
    const reader = this.#reader;
    const path = orUnknownUnder(doubt, () => {
      args.refuseOthers(`${FREE_FORM} file apply`);
      return reader.findTasks(task, args.text("file", FREE_FORM)?.trim());
    });
    const cause = doubt ?? (path instanceof Unknown ? path : undefined);
    const holdsTasks = (file: string): boolean => {
      const content = play.run.parts.documents.readIfPossible(file);
      return Array.isArray(content) && content.every((item) => isMapping(item) && dictGet(item, "hosts") === undefined);
    };
    const folders = reader.foldersOf(task).flatMap((folder) => [folder, `${folder}/tasks`]);
    const paths =
      path instanceof Unknown
        ? candidatesOf(args.pattern("file", FREE_FORM) ?? "*", folders).filter(holdsTasks)
        : [path];
    // A file that repeats itself for an unknown time has nothing new to show.
    const isRepeated = (file: string): boolean =>
      task.heritage.files.filter((each) => each === file).length > (path === file ? 1 : 0);
    for (const file of paths.filter((each) => !(cause && isRepeated(each)))) {
      const read = (): Step[] => reader.file(file, handedOn(call), task);
      // A candidate that is no file of tasks would fail, and so do nothing.
      const readIfPossible = (): Step[] =>
        [orUnknownUnder(cause, read)].flatMap((steps) => (steps instanceof Unknown ? [] : steps));
      this.#add(call, file, cause, () => ({ read: cause ? readIfPossible : read }));
    }
  }

  #includeRole(call: TaskCall): void {
    const { task, args, doubt, host, play } = call;
    const given = orUnknownUnder(doubt, () => {
      const names = args.names.filter((name) => name !== "apply");
      return layered(names.map((name) => ({ [name]: args.get(name) })));
    });
    const role = given instanceof Unknown ? given : orUnknownUnder(doubt, () => this.#reader.calledRole(task, given));
    if (given instanceof Unknown || role instanceof Unknown) {
      // It may write any file and set any variable.
      const cause = doubt ?? (role as Unknown);
      play.run.disk(host.name).writeUnknown("/*", task.place, cause);
      host.veils.push(play.run.veil("*", cause));
      return;
    }
    if (doubt && task.heritage.roles.filter(({ identity }) => identity === role.identity).length > 1) return;
    this.#add(call, repr(given), doubt, () => ({
      role: { role, isPublic: flag(given, "public") },
      read: () => this.#reader.role(role, handedOn(call)),
    }));
  }

  #add(call: TaskCall, target: string, doubt: Unknown | undefined, make: () => Omit<Inclusion, "hosts">): void {
    const key = target + keyOf(call.loopVariables);
    const alike = this.#byKey.get(key) ?? [];
    this.#byKey.set(key, alike);
    let inclusion = alike.find(({ hosts }) => !hosts.has(call.host));
    if (!inclusion) {
      inclusion = { ...make(), hosts: new Map() };
      alike.push(inclusion);
      this.inclusions.push(inclusion);
    }
    inclusion.hosts.set(call.host, doubt);
  }
}

/** The same for stored values that are the same. */
function keyOf(value: unknown): string {
  if (value instanceof Unknown) return `?${value.reason}`;
  if (value instanceof Map) return `{${[...value].map(keyOf)}}`;
  return Array.isArray(value) ? `[${value.map(keyOf)}]` : repr(isUnsafe(value) ? value.__ansible_unsafe : value);
}

/** Of an include's own keywords only `vars` and `no_log` reach its tasks, and those under `apply`. */
function handedOn({ task, args, loopVariables }: TaskCall): Heritage {
  const apply = orUnknown(() => args.written("apply"));
  const entry: Task = {
    ...task,
    fields: layered([{ no_log: task.fields.get("no_log") }, isMapping(apply) ? apply : {}]),
  };
  checkKeywords(entry, BLOCK_KEYWORDS, "apply");
  const params: Variables[] = [...task.outer.params, varsOf(task), loopVariables];
  return inherit({ ...task.outer, params }, entry);
}
