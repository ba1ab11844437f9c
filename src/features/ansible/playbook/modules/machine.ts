import { basename, posix } from "node:path";
import { LOCAL_NAMES } from "../../inventory/model.ts";
import { Unknown } from "../../templating/unknown.ts";
import { FREE_FORM } from "../reading/invocation.ts";
import { normalPath } from "../running/disks.ts";
import type { HostState } from "../running/host-state.ts";
import { answerTo, type Module, type TaskCall, targetOf } from "../running/task-call.ts";
import { orUnknown, orUnknownUnder } from "../running/values.ts";
import { addLocalFacts } from "./local-facts.ts";

// The modules that act on a machine. None is run: all that is kept is what each could change.

/** Those that change the file which their `path` or `dest` names. */
const EDITORS =
  /^(?:win_)?(?:assemble|blockinfile|copy|get_url|htpasswd|ini_file|lineinfile|patch|replace|synchronize|template|xml|\w+_template)$/;
const REPLACING_STATES = ["absent", "link", "hard"];
/** A command that looks as if it writes to a path that follows. */
const WRITING_COMMAND = /(?:>|\b(?:sed\s+-\w*i|perl\s+-\w*i|tee|rm|mv|cp|truncate|patch)\b)[^|;&\n]*/g;
/** Those that leave a machine as it is. */
const READERS = /^(?:find|getent|pause|ping|slurp|stat|wait_for\w*|\w+_(?:facts|info))$/;

/** The facts that Ansible's own modules set. */
const FACTS_OF: Readonly<Record<string, (call: TaskCall) => string[]>> = {
  getent: ({ args }) => [`getent_${args.text("database")}`],
  hostname: ({ args, host }) => {
    const name = orUnknown(() => args.text("name"));
    const isSame = ["nodename", "hostname", "fqdn"].some(
      (fact) => name === orUnknown(() => args.scope.expand(host.facts.short.get(fact), fact)),
    );
    return isSame ? [] : ["hostname", "nodename", "fqdn", "domain"].map((fact) => `ansible_${fact}`);
  },
  mount_facts: () => ["mount_points", "aggregate_mounts"],
  package_facts: () => ["packages"],
  service_facts: () => ["services"],
};

function noteEdits(call: TaskCall, module: string): void {
  const { args, task, play } = call;
  const disk = play.run.disk(targetOf(call));
  const reason = `${module} would change it afterwards`;
  const path = args.pattern("path", "dest", "destfile", "name");
  const state = args.pattern("state");
  if (path !== undefined && module === "file" && state === "directory" && !path.includes("*"))
    disk.addFolder(normalPath(path));
  if (path !== undefined && (EDITORS.test(module) || (module === "file" && REPLACING_STATES.includes(state ?? "")))) {
    const isInFolder = module !== "file" && (path.endsWith("/") || disk.isFolder(normalPath(path)));
    const source = args.pattern("src", "url") ?? "*";
    const file = normalPath(isInFolder ? posix.join(path, source.endsWith("/") ? "*" : basename(source)) : path);
    disk.edit(file, task.place, reason);
    if (state !== "absent") disk.addForeign(file, task.place);
  }
  for (const writing of args.pattern(FREE_FORM, "cmd")?.match(WRITING_COMMAND) ?? [])
    for (const named of writing.match(/\/[^\s'"]+/g) ?? [])
      if (!disk.isFolder(normalPath(named)))
        disk.edit(normalPath(named), task.place, `${module} may change it afterwards`);
}

/** What a module does to a host's facts, if anything. */
function factsOf(call: TaskCall, module: string): ((host: HostState) => void) | undefined {
  const { task, args, play } = call;
  const cause = new Unknown(`the ${task.module} task at ${task.place} sets facts; set those that are needed with -e`);
  const names = Object.hasOwn(FACTS_OF, task.module) ? orUnknown(() => FACTS_OF[task.module]?.(call) ?? []) : undefined;
  if (Array.isArray(names)) {
    // The facts that were given stand for the machine's answer.
    const missing = (host: HostState): string[] =>
      names.filter((name) => module === "hostname" || !host.facts.long.has(name));
    return (host) => host.facts.add(new Map(missing(host).map((name) => [name, cause])));
  }
  const source = play.sourceOf(task);
  if (!names && !/(?:^|_)facts?$|^(?:facter|ohai)$/.test(module) && !source.includes("ansible_facts")) return undefined;
  // Besides new variables, it may replace those that its code or its arguments name.
  const mentioned = [...source.matchAll(/["'](\w+)["']|\b(\w+)=/g)].map(([, quoted, bare]) => quoted ?? bare ?? "");
  const given = args.hasNames ? args.names.map((name) => args.pattern(name) ?? "") : [];
  const replaced = [...mentioned, ...given].filter(
    (name) => name !== "ansible_facts" && args.scope.variables.get(name) !== undefined,
  );
  return (host) => {
    host.openness ??= cause;
    for (const name of replaced) host.assigned.set(name, cause);
  };
}

export const machineModule: Module = (call) => {
  const { task, args, doubt, play } = call;
  const module = task.module.replace(/.*\./, "");
  // An undefined variable among the arguments fails the task.
  orUnknownUnder(doubt, () => {
    for (const name of args.names) orUnknown(() => args.get(name));
  });
  orUnknownUnder(doubt, () => {
    const isLocal = LOCAL_NAMES.includes(targetOf(call)) || args.keyword("connection") === "local";
    if ((isLocal && !READERS.test(module)) || module === "fetch") play.run.localTask = task.place;
    noteEdits(call, module);
  });
  return { changed: READERS.test(module) ? false : answerTo(task), isFallible: true, apply: factsOf(call, module) };
};

/** Takes the facts that were given for those that the machine would report. */
export const setup: Module = (call) => {
  const { task, play, doubt } = call;
  const source = orUnknown(() => targetOf(call));
  const apply = (host: HostState): void => {
    if (source instanceof Unknown) host.facts.forget(source);
    else if (source === host.name) host.facts.add(play.run.parts.factsOf(source));
    else
      host.facts.forget(
        doubt ?? new Unknown(`the facts of ${source} are gathered at ${task.place}; give them with --facts`),
      );
    if (typeof source === "string" && source !== host.name && !doubt) host.facts.add(play.run.parts.factsOf(source));
    host.facts.gather(host.name, task.place);
    if (typeof source === "string") addLocalFacts(call, host, source);
    host.version++;
  };
  return { changed: false, isFallible: true, apply };
};
