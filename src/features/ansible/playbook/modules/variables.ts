import { readdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fail } from "../../../../core/errors/errors.ts";
import { dictKeys } from "../../../../core/values/dict.ts";
import { isMapping } from "../../../../core/values/kinds.ts";
import { isFolder } from "../../inventory/files.ts";
import { merged, override, type Variables } from "../../inventory/overriding.ts";
import { compilePattern } from "../../regex/pattern.ts";
import { OMIT } from "../../templating/output.ts";
import { Unknown } from "../../templating/unknown.ts";
import { isFile, listOf, shownPath } from "../reading/documents.ts";
import { FREE_FORM } from "../reading/invocation.ts";
import type { HostState } from "../running/host-state.ts";
import { candidatesOf } from "../running/patterns.ts";
import { allUnknown, namesIn } from "../running/precedence.ts";
import type { Module, Outcome, TaskCall } from "../running/task-call.ts";
import { orUnknown, orUnknownUnder, patternOf, snapshot } from "../running/values.ts";

const INCLUDE_ARGUMENTS = `${FREE_FORM} file dir name depth extensions files_matching hash_behaviour ignore_files ignore_unknown_extensions`;

/** For a task that sets variables whose very names are unknown. */
function veiling({ play, args }: TaskCall, names: readonly unknown[], cause: Unknown): Outcome {
  const veils = names.map((name) => play.run.veil(patternOf(args.scope, name), cause));
  return { changed: false, apply: (host) => void host.veils.push(...veils) };
}

export const setFact: Module = (call) => {
  const { args, task, evaluator } = call;
  const isRetried = task.fields.has("until");
  const doubt =
    call.doubt ?? (isRetried ? new Unknown(`Jingu does not repeat the set_fact at ${task.place}`) : undefined);
  const names = orUnknownUnder(doubt, () => args.names.filter((name) => name !== "cacheable"));
  if (names instanceof Unknown)
    return veiling(
      call,
      task.args.flatMap((each) => (isMapping(each) ? dictKeys(each) : "*")),
      names,
    );
  if (names.length === 0) fail("set_fact needs a variable to set");
  const variables: Variables = new Map();
  for (const name of names) {
    if (!/^[a-z_]\w*$/i.test(name) || name === FREE_FORM) fail(`'${name}' is not a valid name for a variable`);
    const value = doubt ?? snapshot(() => args.scope.expand(args.written(name), name));
    if (value !== OMIT) variables.set(name, value);
  }
  if (orUnknown(() => args.hasKeyword("no_log")) !== false) evaluator.vault.remember(variables);
  const isCached = orUnknownUnder(doubt, () => args.isOn("cacheable"));
  const apply = (host: HostState): void => {
    for (const [name, value] of variables) {
      host.assign(host.assigned, name, value);
      if (isCached !== false) host.facts.set(name, isCached === true ? value : isCached);
    }
  };
  return { changed: false, result: { ansible_facts: variables }, variables, apply };
};

/** Those of each folder in order of their names, and the folders in order of their paths. */
function filesInFolder({ args, task }: TaskCall, name: string): string[] {
  const role = task.heritage.roles.at(-1)?.path;
  const inRole = role && (name.split("/")[0] === "vars" ? resolve(role, name) : resolve(role, "vars", name));
  const root = inRole ?? resolve(dirname(task.file), name);
  if (!isFolder(root)) fail(`the folder ${shownPath(root)} does not exist`);
  const below = readdirSync(root, { recursive: true, encoding: "utf8" }).map((entry) => join(root, entry));
  const depth = Number(args.get("depth") ?? 0) || Infinity;
  const folders = [root, ...below.filter(isFolder).sort()].filter(
    (folder) => folder.slice(root.length).split(/[\\/]/).length <= depth,
  );
  const words = (key: string, usual: string): string[] =>
    listOf(args.get(key) ?? usual).flatMap((each) => String(each).match(/\S+/g) ?? []);
  const [matching, ignored, endings] = [
    args.text("files_matching"),
    words("ignore_files", ""),
    words("extensions", "yaml yml json"),
  ];
  return folders
    .flatMap((folder) =>
      readdirSync(folder)
        .sort()
        .map((entry) => join(folder, entry)),
    )
    .filter((path) => {
      const file = basename(path);
      if (!isFile(path) || (role && path === join(role, "vars", "main.yml"))) return false;
      if (matching && !compilePattern(matching).find(file)) return false;
      if (ignored.some((pattern) => compilePattern(`${pattern}$`).find(file))) return false;
      if (endings.includes(extname(file).slice(1))) return true;
      return (
        !args.isOn("ignore_unknown_extensions") && fail(`${shownPath(path)} does not end in ${endings.join(", ")}`)
      );
    });
}

function filesToInclude(call: TaskCall): string[] {
  const { args, evaluator } = call;
  args.refuseOthers(INCLUDE_ARGUMENTS);
  const folder = args.text("dir");
  if (folder !== undefined) return filesInFolder(call, folder);
  const name = args.text("file", FREE_FORM)?.trimEnd() ?? fail("include_vars needs a file or a dir");
  const path = evaluator.parts.searchPath.find(name, "vars");
  return path !== undefined && isFile(path) ? [path] : fail(`the file '${name}' is not in the search path`);
}

export const includeVars: Module = (call) => {
  const { args, doubt, evaluator, play } = call;
  const { documents, inventory } = play.run.parts;
  const name = orUnknownUnder(doubt, () => args.text("name"));
  if (name instanceof Unknown) return veiling(call, [args.pattern("name")], name);
  const files = orUnknownUnder(doubt, () => filesToInclude(call));
  const merges =
    orUnknownUnder(doubt, () => args.text("hash_behaviour") ?? (inventory.mergesDicts ? "merge" : "")) === "merge";
  const read = (): Variables => {
    if (!(files instanceof Unknown) && !doubt) {
      const all = override(
        new Map(),
        files.flatMap((file) => [...documents.variables(file)]),
        merges,
      );
      return name ? new Map([[name, all]]) : all;
    }
    const pattern = args.pattern("file", FREE_FORM) ?? `${args.pattern("dir")}/*`;
    const candidates =
      files instanceof Unknown ? candidatesOf(pattern, evaluator.parts.searchPath.folders("vars")) : files;
    return allUnknown(name ? [name] : namesIn(documents, candidates), doubt ?? (files as Unknown));
  };
  const variables = read();
  if (merges) for (const [key, value] of variables) variables.set(key, merged(args.scope.variables.get(key), value));
  if (orUnknown(() => args.hasKeyword("no_log")) !== false) evaluator.vault.remember(variables);
  const apply = (host: HostState): void => {
    for (const [key, value] of variables) host.assign(host.included, key, value);
  };
  return { changed: false, result: { ansible_included_var_files: files, ansible_facts: variables }, variables, apply };
};
