import { DataError } from "../../../core/errors/data-error.ts";
import type { Variables } from "./overriding.ts";
import { override } from "./overriding.ts";

export interface Host {
  readonly name: string;
  /** Where it is first named. */
  readonly file: string;
  readonly variables: Variables;
  /** Those that name it themselves. */
  readonly groups: Set<Group>;
}

export interface Group {
  readonly name: string;
  readonly variables: Variables;
  readonly hosts: Set<Host>;
  readonly children: Set<Group>;
  readonly parents: Set<Group>;
}

/** The hosts and groups that inventory files declare. */
export class HostGraph {
  readonly hosts = new Map<string, Host>();
  readonly groups = new Map<string, Group>();
  readonly all = this.group("all");
  readonly #ungrouped = this.group("ungrouped");
  readonly #depths = new Map<Group, number>();
  readonly #mergesDicts: boolean;

  constructor(mergesDicts: boolean) {
    this.#mergesDicts = mergesDicts;
    this.addChild(this.all, this.#ungrouped);
  }

  group(name: string): Group {
    const known = this.groups.get(name);
    const group = known ?? { name, variables: new Map(), hosts: new Set(), children: new Set(), parents: new Set() };
    this.groups.set(name, group);
    return group;
  }

  /** Like the file, a port counts only where the host is first named. */
  addHost(name: string, group: Group, file: string, port?: number): Host {
    const variables: Variables = new Map(port ? [["ansible_port", port]] : []);
    const host = this.hosts.get(name) ?? { name, file, variables, groups: new Set() };
    this.hosts.set(name, host);
    host.groups.add(group);
    group.hosts.add(host);
    return host;
  }

  setVariables(owner: Host | Group, entries: Iterable<readonly [string, unknown]>): void {
    override(owner.variables, entries, this.#mergesDicts);
  }

  addChild(parent: Group, child: Group): void {
    parent.children.add(child);
    child.parents.add(parent);
  }

  /** To be called after the last file: puts every group under `all`, and every host without a group in `ungrouped`. */
  finish(): void {
    for (const group of this.groups.values()) {
      if (group !== this.all && group.parents.size === 0) this.addChild(this.all, group);
    }
    for (const host of this.hosts.values()) {
      if ([...host.groups].every((group) => group === this.all || group === this.#ungrouped)) {
        this.addHost(host.name, this.#ungrouped, host.file);
      } else if (host.groups.delete(this.#ungrouped)) this.#ungrouped.hosts.delete(host);
    }
    this.#measureDepths();
  }

  /** A group's depth is known once those of all its parents are. */
  #measureDepths(): void {
    const depths = this.#depths;
    depths.clear();
    const unmeasuredParents = new Map([...this.groups.values()].map((group) => [group, group.parents.size]));
    if (this.all.parents.size === 0) depths.set(this.all, 0);
    for (const [group, depth] of depths) {
      for (const child of group.children) {
        const left = (unmeasuredParents.get(child) ?? 0) - 1;
        unmeasuredParents.set(child, left);
        if (left === 0) depths.set(child, depth + 1);
      }
    }
    const stuck = [...this.groups.values()].filter((group) => !depths.has(group) && group.children.size > 0);
    if (stuck.length === 0) return;
    throw new DataError(`the inventory has a circle of children among ${stuck.map(({ name }) => name).join(", ")}`);
  }

  /** The host's groups and their ancestors, from the weakest to the strongest: by depth, priority and name. */
  groupsOf(host: Host): Group[] {
    const groups = new Set(host.groups);
    for (const group of groups) for (const parent of group.parents) groups.add(parent);
    const depth = (group: Group): number => this.#depths.get(group) ?? 0;
    const priority = (group: Group): number => Number(group.variables.get(PRIORITY) ?? 1);
    return [...groups].sort((a, b) => depth(a) - depth(b) || priority(a) - priority(b) || (a.name < b.name ? -1 : 1));
  }

  /** The group's own hosts, then those of its descendants, level by level. */
  hostsOf(group: Group): Host[] {
    const family = new Set([group]);
    for (const member of family) for (const child of member.children) family.add(child);
    return [...new Set([...family].flatMap((member) => [...member.hosts]))];
  }
}

export const PRIORITY = "ansible_group_priority";

/** What stands for the control machine, where the inventory lists no such host. */
export const LOCAL_NAMES: readonly string[] = ["localhost", "127.0.0.1", "::1"];
