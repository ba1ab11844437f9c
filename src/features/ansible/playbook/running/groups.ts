import type { Inventory } from "../../inventory/inventory.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { selectHosts } from "../../inventory/selection.ts";
import { gaps, stacked } from "../../templating/layers.ts";
import { unsafe } from "../../templating/tags.ts";
import type { Unknown } from "../../templating/unknown.ts";
import { matcherOf } from "./patterns.ts";

/** A host that may have joined the groups of a pattern. */
interface UnsureMember {
  /** Nothing if even that is unknown. */
  readonly host: string | undefined;
  readonly pattern: string;
  readonly cause: Unknown;
}

/** The hosts of a pattern. */
export interface Selection {
  readonly hosts: string[];
  /** Those of them that may not belong. */
  readonly unsure: Map<string, Unknown>;
  /** Why there may be others still. */
  readonly others: Unknown | undefined;
}

/** The inventory's groups, as `group_by` and `add_host` change them. */
export class Groups {
  readonly #inventory: Inventory;
  /** By the pattern of their groups. */
  readonly #unsure = new Map<string, { matches: (group: string) => boolean; members: UnsureMember[] }>();
  #isStale = false;
  #variable: Variables | undefined;

  constructor(inventory: Inventory) {
    this.#inventory = inventory;
  }

  join(host: string, name: string, parents: readonly string[] = [], port?: number): void {
    const { graph } = this.#inventory;
    const group = graph.group(name);
    for (const parent of parents) graph.addChild(graph.group(parent), group);
    graph.addHost(host, group, "", port);
    this.#isStale = true;
  }

  mayJoin(member: UnsureMember): void {
    const known = this.#unsure.get(member.pattern) ?? { matches: matcherOf(member.pattern), members: [] };
    known.members.push(member);
    this.#unsure.set(member.pattern, known);
    this.#variable = undefined;
  }

  /** Takes in a task's changes, for all its hosts at once. */
  settle(): void {
    if (!this.#isStale) return;
    this.#inventory.graph.finish();
    this.#inventory.listGroups();
    this.#isStale = false;
    this.#variable = undefined;
  }

  /** Those that may be in a group, or in one below it. */
  #unsureIn(name: string): UnsureMember[] {
    const group = this.#inventory.graph.groups.get(name);
    const family = new Set(group ? [group] : []);
    for (const member of family) for (const child of member.children) family.add(child);
    const names = name === "all" || !group ? [name] : [...family].map((member) => member.name);
    const sure = new Set(this.#inventory.groups.get(name));
    return [...this.#unsure.values()]
      .flatMap(({ matches, members }) => (names.some(matches) ? members : []))
      .filter(({ host }) => host === undefined || !sure.has(host));
  }

  /** The variable `groups`. */
  get variable(): Variables {
    this.#variable ??= this.#asVariable();
    return this.#variable;
  }

  #asVariable(): Variables {
    const sure: Variables = new Map([...this.#inventory.groups].map(([name, hosts]) => [name, unsafe(hosts)]));
    const [first] = this.#unsure.values();
    if (!first) return sure;
    const causes = new Map<string, Unknown | undefined>([["*", first.members[0]?.cause]]);
    const causeFor = (name: string): Unknown | undefined =>
      (causes.has(name) ? causes : causes.set(name, this.#unsureIn(name)[0]?.cause)).get(name);
    return stacked([sure, gaps(causeFor)]);
  }

  select(patterns: readonly string[]): Selection {
    const sure = selectHosts(this.#inventory.graph, patterns);
    const [unsure, isSure] = [new Map<string, Unknown>(), new Set(sure)];
    let others: Unknown | undefined;
    for (const [, sign, name = ""] of patterns.join().matchAll(/([!&]?)([^\s,:!&[]+)/g)) {
      const isWide = /[*?~]/.test(name);
      const members = isWide ? [...this.#unsure.values()].flatMap((each) => each.members) : this.#unsureIn(name);
      for (const { host, cause } of members) {
        if (host === undefined) others ??= cause;
        else if (sign === "!" ? isSure.has(host) : !isSure.has(host)) unsure.set(host, cause);
      }
    }
    return { hosts: [...new Set([...sure, ...unsure.keys()])], unsure, others };
  }
}
