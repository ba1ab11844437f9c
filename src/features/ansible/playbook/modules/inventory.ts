import { fail } from "../../../../core/errors/errors.ts";
import { toText } from "../../../../python/text.ts";
import { OMIT } from "../../templating/output.ts";
import { Unknown } from "../../templating/unknown.ts";
import { listOf } from "../reading/documents.ts";
import type { HostState } from "../running/host-state.ts";
import { matcherOf } from "../running/patterns.ts";
import type { Module, TaskCall } from "../running/task-call.ts";
import { orUnknownUnder, patternOf, snapshot } from "../running/values.ts";

const HOST_NAMES = ["name", "hostname", "host"];
const GROUP_NAMES = ["groupname", "groups", "group"];

/** The host may have joined the groups of some patterns, so their variables are unknown to it. */
function mayJoin(
  { play: { run } }: TaskCall,
  host: HostState | undefined,
  patterns: readonly string[],
  cause: Unknown,
): void {
  for (const pattern of patterns) {
    run.groups.mayJoin({ host: host?.name, pattern, cause });
    if (!host) continue;
    for (const name of ["group_names", ...run.parts.inventory.variablesOfGroups(matcherOf(pattern))])
      host.ofUnsureGroups.set(name, cause);
    host.version++;
  }
}

/** A list of names, or names between commas. */
function namesOf(value: unknown): string[] {
  return listOf(value)
    .flatMap((each) => toText(each).split(","))
    .flatMap((name) => name.trim() || []);
}

function patternsOf({ args }: TaskCall, ...names: string[]): string[] {
  const written = names.flatMap((name) => listOf(args.written(name)));
  return namesOf(written.map((each) => patternOf(args.scope, each).replace(/[[\]']/g, "")));
}

export const groupBy: Module = (call) => {
  const { args, doubt, host, play } = call;
  const spaceless = (name: string): string => name.replaceAll(" ", "-");
  const names = orUnknownUnder(doubt, () => [
    args.text("key") ?? fail("group_by needs a key"),
    ...namesOf(args.get("parents")),
  ]);
  const apply = (): void => {
    if (doubt || names instanceof Unknown) {
      mayJoin(call, host, patternsOf(call, "key", "parents").map(spaceless), doubt ?? (names as Unknown));
      return;
    }
    const [group = "", ...parents] = names.map(spaceless);
    play.run.parts.config.checkGroupNames([group, ...parents]);
    play.run.groups.join(host.name, group, parents);
    host.version++;
  };
  return { changed: true, apply };
};

export const addHost: Module = (call) => {
  const { args, doubt, play } = call;
  const { run } = play;
  const { graph } = run.parts.inventory;
  const address = orUnknownUnder(doubt, () => args.text(...HOST_NAMES) ?? fail("add_host needs a name"));
  if (address instanceof Unknown)
    return {
      changed: true,
      apply: () => mayJoin(call, undefined, ["all", ...patternsOf(call, ...GROUP_NAMES)], address),
    };
  const [, name = address, port] = /^([^:]+):(\d+)$/.exec(address) ?? [];
  const groups = doubt ?? orUnknownUnder(doubt, () => GROUP_NAMES.flatMap((key) => namesOf(args.get(key))));
  const variables = args.names
    .filter((key) => !HOST_NAMES.includes(key) && !GROUP_NAMES.includes(key))
    .map((key) => [key, doubt ?? snapshot(() => args.scope.expand(args.written(key), key))] as const)
    .filter(([, value]) => value !== OMIT);
  const apply = (): void => {
    const host = run.host(name);
    if (doubt && !graph.hosts.has(name)) {
      host.doubts.set(run, doubt);
      run.groups.mayJoin({ host: undefined, pattern: "all", cause: doubt });
    }
    run.groups.join(name, "all");
    graph.setVariables(graph.addHost(name, graph.all, ""), [
      ...(port ? [["ansible_ssh_port", Number(port)] as const] : []),
      ...variables,
    ]);
    if (groups instanceof Unknown) mayJoin(call, host, patternsOf(call, ...GROUP_NAMES), groups);
    else for (const group of groups) run.groups.join(name, group);
    host.version++;
  };
  return { changed: true, apply };
};
