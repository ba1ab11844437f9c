import { basename, join } from "node:path";
import { DataError } from "../../../core/errors/data-error.ts";
import { dictGet, dictKeys } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import { type Documents, type Entry, listOf } from "./reading/documents.ts";
import { FREE_FORM, type Invocation, invocationOf } from "./reading/invocation.ts";
import { ROLE_KEYWORDS } from "./reading/keywords.ts";
import { candidatesOf, matcherOf } from "./running/patterns.ts";

// Finds where variables are set by reading alone, with no host and no condition.

/** A place that sets a variable. */
export interface Setter {
  readonly name: string;
  readonly file: string;
  /** The mapping in which it stands, under `key`. */
  readonly owner: object;
  readonly key: string;
  /** Such as `set_fact`. */
  readonly by: string;
  /** The task, if a task sets it. */
  readonly task?: Entry;
  /** The pattern of the one template that sees it. */
  readonly src?: string | undefined;
}

const SECTIONS = ["block", "rescue", "always", "pre_tasks", "tasks", "post_tasks", "handlers"];

function field(value: unknown, key: string): unknown {
  return isMapping(value) ? dictGet(value, key) : undefined;
}

function writtenPattern(value: unknown): string {
  return String(value).replace(/\{[{%].*[%}]\}/s, "*");
}

export function keysOf(owner: unknown, file: string, by: string): Setter[] {
  return isMapping(owner)
    ? dictKeys(owner).map((key) => ({ name: String(key), file, owner, key: String(key), by }))
    : [];
}

function invocationIfAny(entry: Entry): Invocation | undefined {
  try {
    return invocationOf(entry);
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

/** The parameters and `vars` of a list of roles. */
export function settersOfRoles(list: unknown, file: string): Setter[] {
  return listOf(list).flatMap((role) => [
    ...keysOf(role, file, "a role's parameter").filter(({ name }) => name !== "role" && !ROLE_KEYWORDS.includes(name)),
    ...keysOf(field(role, "vars"), file, "vars"),
  ]);
}

/** Those of a list of plays, blocks or tasks. `include_vars` looks in `folders`. */
export function settersIn(documents: Documents, list: unknown, file: string, folders: readonly string[]): Setter[] {
  return listOf(list)
    .filter(isMapping)
    .flatMap((owner) => {
      const task = documents.entry(owner, { file, place: file }, "task");
      const { module = "", args = [] } = invocationIfAny(task) ?? {};
      const argument = (...names: string[]): unknown =>
        args.flatMap((each) => names.flatMap((name) => field(each, name) ?? [])).at(-1);
      const valueAt = (holder: unknown, key: string, by: string): Setter[] => {
        const name = field(holder, key);
        return typeof name === "string" ? [{ name, file, owner: holder as object, key, by }] : [];
      };
      const included = (): Setter[] => {
        if (argument("name") !== undefined) return args.flatMap((each) => valueAt(each, "name", module));
        const pattern = writtenPattern(argument("file", FREE_FORM) ?? `${argument("dir")}/*`);
        const files = candidatesOf(pattern, folders).filter((path) => !/[\\/]vars[\\/]main\.\w+$/.test(path));
        return files.flatMap((path) => keysOf(documents.readIfPossible(path), path, module));
      };
      const isOuter =
        SECTIONS.some((key) => task.fields.has(key)) ||
        task.fields.has("hosts") ||
        /^i(?:nclude|mport)_(?!vars)/.test(module);
      const src = isOuter ? undefined : module === "template" ? writtenPattern(argument("src")) : "";
      const local = [
        ...keysOf(field(owner, "vars"), file, "vars"),
        ...["loop_var", "index_var"].flatMap((key) => valueAt(field(owner, "loop_control"), key, key)),
      ];
      const setters = [
        ...local.map((setter) => ({ ...setter, src })),
        ...valueAt(owner, "register", "register"),
        ...(module === "set_fact" || module === "add_host" ? args.flatMap((each) => keysOf(each, file, module)) : []),
        ...(module === "include_vars" ? included() : []),
        ...listOf(field(owner, "vars_prompt")).flatMap((prompt) => valueAt(prompt, "name", "vars_prompt")),
        ...settersOfRoles(field(owner, "roles"), file),
      ];
      const inner = SECTIONS.flatMap((key) => settersIn(documents, field(owner, key), file, folders));
      return [...setters.map((setter) => ({ ...setter, task })), ...inner];
    });
}

/** What the tasks of a role would set. */
export function settersOfRole(documents: Documents, role: string): Setter[] {
  const folders = [join(role, "vars"), role];
  return candidatesOf("*", [join(role, "tasks")]).flatMap((file) =>
    settersIn(documents, documents.readIfPossible(file), file, folders),
  );
}

/** Whether a template of this name would see what a setter sets. */
export function reaches({ src }: Setter, template: string): boolean {
  return src === undefined || (src !== "" && matcherOf(basename(src))(basename(template)));
}

/** Whether it sets its variable only where that has no value yet. */
export function isFallback({ name, task }: Setter): boolean {
  return listOf(task?.fields.get("when")).some((each) =>
    [`${name} is not defined`, `${name} is undefined`].includes(String(each).trim()),
  );
}
