import { isMapping, typeName } from "../../../../core/values/kinds.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { layered } from "../../play/variables.ts";
import { isEncrypted, isUnsafe } from "../../templating/tags.ts";
import { type Entry, failIn } from "./documents.ts";
import { TASK_KEYWORDS } from "./keywords.ts";

/** The module that a task runs, and its arguments as they are written. */
export interface Invocation {
  /** Ansible's own modules have their short names. */
  readonly module: string;
  /** Later ones override earlier ones. Each is a mapping, or a template that gives one. */
  readonly args: readonly unknown[];
}

/** The argument that holds the words which are not `name=value`. */
export const FREE_FORM = "_raw_params";

const COMMANDS = /(?:^|\.)(?:(?:win_)?(?:command|shell)|raw|script)$/;
const TAKES_FREE_FORM = /^(?:include_\w+|import_\w+|meta)$/;
const WORD = /(?:\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\S)+/gs;
const ESCAPE = /\\(?:x[\da-f]{2}|u[\da-f]{4}|[\\'"abfnrtv])/g;
const ESCAPED: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

export function shortName(module: string): string {
  return module.replace(/^ansible\.(?:builtin|legacy)\./, "");
}

function unescaped(text: string): string {
  return text.replace(ESCAPE, (sequence) => {
    const rest = sequence.slice(1);
    return rest.length > 1 ? String.fromCharCode(Number.parseInt(rest.slice(1), 16)) : (ESCAPED[rest] ?? rest);
  });
}

/** `a=1 b="two words"`, as in a task or after `-e`. */
export function parseAssignments(text: string): Variables {
  const found: Variables = new Map();
  const rest: string[] = [];
  for (const word of text.match(WORD) ?? []) {
    const [, name, value = ""] = /^((?:\{\{.*?\}\}|[^={])+)=(.*)$/s.exec(word) ?? [];
    if (name === undefined) rest.push(word);
    else
      found.set(
        name,
        unescaped(value)
          .trim()
          .replace(/^(["'])(.*)\1$/s, "$2"),
      );
  }
  return rest.length > 0 ? found.set(FREE_FORM, rest.join(" ")) : found;
}

export function invocationOf(entry: Entry): Invocation {
  const { fields } = entry;
  const isModule = (key: string): boolean =>
    key === "action" || key === "local_action" || !(TASK_KEYWORDS.includes(key) || key.startsWith("with_"));
  const [key, other] = [...fields.keys()].filter(isModule);
  if (key === undefined) failIn(entry, "the task names no module");
  if (other !== undefined) failIn(entry, `a task has one module, so '${key}' or '${other}' is a wrong keyword`);
  const [name, ...given] = TASK_KEYWORDS.includes(key) ? actionOf(entry, fields.get(key)) : [key, fields.get(key)];
  const module = shortName(name);
  if (module === "include") failIn(entry, "Ansible no longer has 'include'; use include_tasks or import_tasks");
  const args = given.flatMap((each) => argumentsOf(entry, module, each));
  return { module, args: [fields.get("args") ?? {}, ...args] };
}

/** `action: copy a=1`, or `action: {module: copy, a: 1}`. */
function actionOf(entry: Entry, action: unknown): [module: string, ...args: unknown[]] {
  const fields = layered([isMapping(action) ? action : { module: action }]);
  const [text, args] = [String(fields.get("module") ?? ""), fields.get("args")];
  const [module = failIn(entry, "the action names no module"), ...words] = text.match(WORD) ?? [];
  for (const key of ["module", "args"]) fields.delete(key);
  return [module, fields, args, words.join(" ")];
}

function argumentsOf(entry: Entry, module: string, given: unknown): unknown[] {
  if (given === null || given === undefined) return [];
  if (COMMANDS.test(module) && (typeof given === "string" || isUnsafe(given) || isEncrypted(given)))
    return [{ [FREE_FORM]: given }];
  if (isMapping(given)) return [given];
  if (typeof given !== "string") failIn(entry, `the arguments of ${module} cannot be a ${typeName(given)}`);
  const assignments = parseAssignments(given);
  const rest = assignments.get(FREE_FORM);
  if (rest === undefined || TAKES_FREE_FORM.test(module) || !/^\{[{%]/.test(String(rest))) return [assignments];
  assignments.delete(FREE_FORM);
  return [rest, assignments];
}
