import { dirname, join, resolve } from "node:path";
import { typeName } from "../../../../core/values/kinds.ts";
import { isTruthy } from "../../../../python/truth.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { flag } from "../../lookups/terms.ts";
import { type Documents, type Entry, failIn, isFile, listOf, shownPath } from "./documents.ts";
import { FREE_FORM, invocationOf } from "./invocation.ts";
import { BLOCK_KEYWORDS, checkKeywords } from "./keywords.ts";
import { type PlayRole, type RoleCall, Roles } from "./roles.ts";
import { type Heritage, inherit, NO_HERITAGE, type Step, type Task, tasksIn, varsOf } from "./steps.ts";

/** What the reader needs of the run, where there is no host yet. */
export interface StaticContext {
  /** The values of an import's arguments. */
  argumentsOf(task: Task): Variables;
  textOf(value: unknown, entry: Entry, heritage: Heritage): string;
  /** The variables of a public role are there for all the play's tasks. */
  onImport(role: PlayRole, isPublic: boolean): void;
  /** Hears of each role before its tasks are read. */
  onRole(role: PlayRole): void;
}

const ROLE_ARGUMENTS =
  "name role tasks_from vars_from defaults_from handlers_from allow_duplicates public apply rolespec_validate";

/** Deeper than any playbook that ends. */
const MAX_NESTING = 200;

/** Makes steps of one play's tasks and roles. It follows imports at once, and includes when the run asks. */
export class PlayReader {
  readonly roles: Roles;
  /** Those of the roles that have been read. */
  readonly handlers: Task[] = [];
  readonly #documents: Documents;
  readonly #playbookDir: string;
  readonly #context: StaticContext;
  readonly #withHandlers = new Set<string>();

  constructor(documents: Documents, playbookDir: string, context: StaticContext) {
    this.#documents = documents;
    this.#playbookDir = playbookDir;
    this.#context = context;
    this.roles = new Roles(documents, playbookDir, (name, entry) => context.textOf(name, entry, NO_HERITAGE));
  }

  /** The steps under one of an entry's keys. */
  section(entry: Entry, key: string, heritage: Heritage): Step[] {
    return this.#documents.entries(entry.fields.get(key), entry, "task").flatMap((each) => this.#step(each, heritage));
  }

  file(path: string, outer: Heritage, from: Entry): Step[] {
    if (outer.files.length > MAX_NESTING) failIn(from, `${shownPath(path)} includes itself without end`);
    const heritage = { ...outer, files: [...outer.files, path] };
    return this.#documents.entriesIn(path, "task").flatMap((each) => this.#step(each, heritage));
  }

  /** The folders in which a task's `include_tasks` or `import_tasks` looks. */
  foldersOf({ file, module, heritage: { roles, files } }: Task): string[] {
    const role = roles.at(-1)?.path;
    const ofRole = role === undefined ? [] : [join(role, "tasks"), role];
    const above = [file, ...files.toReversed()].map((each) => dirname(each));
    const first = module === "import_tasks" ? [dirname(file)] : [];
    return [...new Set([...first, ...ofRole, ...above, this.#playbookDir])];
  }

  findTasks(task: Task, name: unknown): string {
    if (typeof name !== "string")
      failIn(task, `${task.module} needs the name of a file, not a ${typeName(name ?? null)}`);
    const candidates = this.foldersOf(task).flatMap((folder) => [
      resolve(folder, name),
      resolve(folder, "tasks", name),
    ]);
    return candidates.find(isFile) ?? failIn(task, `the file of tasks '${name}' does not exist`);
  }

  /** The role that `include_role` or `import_role` names. */
  calledRole(task: Task, args: Variables): PlayRole {
    checkKeywords({ ...task, fields: args }, ROLE_ARGUMENTS.split(" "), task.module);
    const from = [...args].flatMap(([key, name]) =>
      key.endsWith("_from") ? [[key.slice(0, -5), String(name)] as const] : [],
    );
    const call: RoleCall = {
      from: new Map(from),
      allowsDuplicates: flag(args, "allow_duplicates", true),
      validates: flag(args, "rolespec_validate", true),
    };
    const fields = new Map([["role", args.get("name") ?? args.get("role")]]).set("vars", varsOf(task));
    return this.roles.read({ ...task, fields }, collectionsOf(task.heritage), call);
  }

  /** The steps of a role, after those of its dependencies. */
  role(role: PlayRole, outer: Heritage): Step[] {
    const heritage = { ...inherit(outer, role.entry, false), roles: [...outer.roles, role] };
    this.#context.onRole(role);
    const before = role.dependencies.flatMap((dependency) => this.role(dependency, heritage));
    const { tasksFile, handlersFile, entry, options } = role;
    if (handlersFile !== undefined && !this.#withHandlers.has(role.identity)) {
      this.#withHandlers.add(role.identity);
      this.handlers.push(...tasksIn(this.file(handlersFile, heritage, entry)));
    }
    const body = tasksFile === undefined ? [] : this.file(tasksFile, heritage, entry);
    if (isTruthy(options ?? null)) body.unshift(implicitTask(entry, heritage, "validate_argument_spec", ["always"]));
    return [...before, { kind: "role", role, body }];
  }

  #step(entry: Entry, outer: Heritage): Step[] {
    const heritage = inherit(outer, entry);
    if (["block", "rescue", "always"].some((key) => entry.fields.has(key))) {
      checkKeywords(entry, BLOCK_KEYWORDS, "a block");
      const part = (key: string): Step[] => this.section(entry, key, heritage);
      return [{ kind: "block", body: part("block"), rescue: part("rescue"), always: part("always") }];
    }
    const task: Task = { kind: "task", ...entry, ...invocationOf(entry), heritage, outer };
    if (task.module === "import_playbook") failIn(task, "import_playbook stands among plays, and not among tasks");
    return task.module === "import_tasks" || task.module === "import_role" ? this.#imported(task) : [task];
  }

  #imported(task: Task): Step[] {
    if ([...task.fields.keys()].some((key) => key === "loop" || key.startsWith("with_")))
      failIn(task, `${task.module} cannot have a loop; use ${task.module.replace("import", "include")}`);
    const args = this.#context.argumentsOf(task);
    if (task.module === "import_tasks")
      return this.file(this.findTasks(task, args.get("file") ?? args.get(FREE_FORM)), task.heritage, task);
    const role = this.calledRole(task, args);
    const isPrivate = this.#documents.options.config.ofRun("private_role_vars")?.isOn;
    this.#context.onImport(role, flag(args, "public", !isPrivate));
    return this.role(role, task.heritage);
  }
}

/** Where the short names of roles and modules are looked up. */
export function collectionsOf({ roles, keywords }: Heritage): string[] {
  return [...(roles.at(-1)?.collections ?? []), ...listOf(keywords.get("collections")).map(String)];
}

/** A task that Ansible adds of itself. */
export function implicitTask({ file, place }: Entry, outer: Heritage, module: string, tags: readonly string[]): Task {
  const heritage = { ...outer, tags: [...outer.tags, ...tags] };
  return { kind: "task", fields: new Map(), file, place, module, args: [], heritage, outer };
}
