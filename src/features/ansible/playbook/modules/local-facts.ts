import { posix } from "node:path";
import { isMapping } from "../../../../core/values/kinds.ts";
import { asJson } from "../../../data/files.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { layered } from "../../play/variables.ts";
import { isUnsafe, unsafe } from "../../templating/tags.ts";
import { Unknown } from "../../templating/unknown.ts";
import { normalPath } from "../running/disks.ts";
import type { HostState } from "../running/host-state.ts";
import type { TaskCall } from "../running/task-call.ts";

/** `setup` reads `ansible_local` from files, and the facts that were given know nothing of those that this run has written. */
export function addLocalFacts({ args, task, play, doubt }: TaskCall, host: HostState, source: string): void {
  const folder = normalPath(args.pattern("fact_path") ?? "/etc/ansible/facts.d");
  const files = (play.run.disks.get(source)?.filesIn(folder) ?? []).filter(([path]) => /\.fact$|\*$/.test(path));
  if (files.length === 0) return;
  const stored = host.facts.long.get("ansible_local") ?? host.facts.usualGaps?.get("ansible_local") ?? new Map();
  const given = isUnsafe(stored) ? stored.__ansible_unsafe : stored;
  if (!isMapping(given)) return;
  const old = layered([given]);
  const facts: Variables = isUnsafe(stored) ? new Map([...old].map(([name, value]) => [name, unsafe(value)])) : old;
  // A filter or a condition may keep the task from reading them.
  const isSure = !doubt && args.pattern("filter") === undefined && args.pattern("gather_subset") === undefined;
  for (const [path, content] of files) {
    const cause = new Unknown(`the setup at ${task.place} reads ${path}; set ansible_local with -e`);
    if (path.includes("*")) {
      host.facts.set("ansible_local", cause);
      return;
    }
    const name = posix.basename(path, ".fact");
    // What was given stands for the answer of a script.
    if (typeof content === "string" && content.startsWith("#!") && facts.has(name)) continue;
    const data = isSure && typeof content === "string" ? asJson(content) : undefined;
    facts.set(name, isMapping(data) ? unsafe(data) : cause);
  }
  host.facts.set("ansible_local", facts);
}
