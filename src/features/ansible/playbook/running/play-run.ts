import { toText } from "../../../../python/text.ts";
import { Unknown } from "../../templating/unknown.ts";
import { failIn, listOf } from "../reading/documents.ts";
import { collectionsOf, implicitTask } from "../reading/play-reader.ts";
import type { PlayEntry } from "../reading/plays.ts";
import { type Step, tasksIn } from "../reading/steps.ts";
import type { Selection } from "./groups.ts";
import type { HostState } from "./host-state.ts";
import { PlayState, required } from "./play-state.ts";
import type { RunState } from "./run-state.ts";
import { StepRunner } from "./step-runner.ts";
import { asBoolean } from "./values.ts";

/** Stands for the hosts whose very names are unknown. */
const ANY_HOST = "*";

const ORDERS: Readonly<Record<string, (hosts: readonly HostState[]) => HostState[]>> = {
  inventory: (hosts) => [...hosts],
  reverse_inventory: (hosts) => hosts.toReversed(),
  sorted: (hosts) => hosts.toSorted((a, b) => (a.name < b.name ? -1 : 1)),
  reverse_sorted: (hosts) => hosts.toSorted((a, b) => (a.name < b.name ? 1 : -1)),
};

/** The parts of a play, after each of which its handlers run. */
function readSections(play: PlayState): Step[][] {
  const { entry, reader, run } = play;
  const { heritage } = entry;
  const isPublic = !run.parts.config.ofRun("private_role_vars")?.isOn;
  const roles = reader.roles
    .entries(entry.fields.get("roles"), entry)
    .map((each) => reader.roles.read(each, collectionsOf(heritage)));
  for (const role of roles) play.precedence.addRole(role, isPublic);
  const ofRoles = roles.flatMap((role) => reader.role(role, heritage));
  const section = (key: string): Step[] => reader.section(entry, key, heritage);
  play.takeHandlers();
  play.handlers.add(tasksIn(reader.section(entry, "handlers", { ...heritage, when: [] })));
  const sections = [section("pre_tasks"), [...ofRoles, ...section("tasks")], section("post_tasks")];
  play.takeHandlers();
  return sections;
}

function isOn(play: PlayState, keyword: string): boolean | undefined {
  const chosen = play.setting(keyword);
  return chosen === undefined ? undefined : required(play.run, play.entry, () => asBoolean(chosen, keyword));
}

function selectionOf(play: PlayState): Selection {
  const { groups, parts } = play.run;
  if (listOf(play.entry.fields.get("hosts")).length === 0) failIn(play.entry, "the play names no hosts");
  const patterns = play.settingOrUnknown("hosts");
  const selection: Selection =
    patterns instanceof Unknown
      ? { hosts: [...parts.inventory.graph.hosts.keys()], unsure: new Map(), others: undefined }
      : groups.select(listOf(patterns).flat().map(toText));
  if (patterns instanceof Unknown) for (const name of selection.hosts) selection.unsure.set(name, patterns);
  if (parts.limit === undefined) return selection;
  const limit = groups.select([parts.limit]);
  const allowed = new Set(limit.hosts);
  return {
    hosts: selection.hosts.filter((name) => allowed.has(name)),
    unsure: new Map([...selection.unsure, ...limit.unsure]),
    others: limit.others && selection.others,
  };
}

function batchesOf(play: PlayState, all: readonly HostState[]): HostState[][] {
  const order = toText(play.setting("order") ?? "inventory");
  if (!Object.hasOwn(ORDERS, order)) failIn(play.entry, `Jingu does not support the order '${order}'`);
  const hosts = ORDERS[order]?.(all) ?? [];
  const sizes = listOf(play.setting("serial")).map((size) => {
    const number = Number.parseInt(toText(size), 10);
    if (Number.isNaN(number)) failIn(play.entry, `serial takes numbers and percentages, not '${toText(size)}'`);
    return toText(size).endsWith("%") ? Math.floor((number / 100) * hosts.length) || 1 : number;
  });
  const batches: HostState[][] = [];
  for (let start = 0; start < hosts.length; start += batches.at(-1)?.length ?? 0) {
    const size = sizes[batches.length] ?? sizes.at(-1) ?? 0;
    batches.push(hosts.slice(start, size > 0 ? start + size : undefined));
  }
  return batches;
}

/** Gives whether the playbook goes on. */
export function runPlay(run: RunState, entry: PlayEntry): boolean {
  const play = new PlayState(run, entry);
  const sections = readSections(play);
  if (isOn(play, "gather_facts") ?? run.parts.config.ofRun("gathering")?.text !== "explicit")
    sections[0]?.unshift(
      implicitTask(entry, entry.heritage, "gather_facts", entry.heritage.tags.length > 0 ? [] : ["always"]),
    );
  const { hosts: names, unsure, others } = selectionOf(play);
  if (others) run.disk(ANY_HOST).writeUnknown("/*", entry.place, others);
  const hosts = names.map((name) => run.host(name));
  for (const host of hosts) if (unsure.has(host.name)) host.doubts.set(entry, unsure.get(host.name) as Unknown);
  play.start(hosts, others);

  const forcesHandlers = isOn(play, "force_handlers") ?? run.parts.config.ofRun("force_handlers")?.isOn;
  const runner = new StepRunner(play);
  for (const all of batchesOf(play, hosts)) {
    const batch = all.filter((host) => host.isActive);
    play.batch = all;
    play.hostsChanged();
    for (const section of sections) {
      runner.steps(section, batch);
      if (forcesHandlers) runner.despiteFailures(batch, () => runner.flush(batch));
      else runner.flush(batch);
    }
    for (const { name, failure } of batch)
      if (failure) run.failures.push({ host: name, task: failure.task.place, reason: failure.reason });
    if (play.isAborted || (batch.length > 0 && batch.every((host) => host.failure))) return false;
  }
  for (const host of hosts) {
    host.leave(play);
    host.leave(entry);
    host.roleProgress.clear();
  }
  run.racing.clear();
  run.changed();
  return true;
}
