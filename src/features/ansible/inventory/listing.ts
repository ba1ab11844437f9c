import { DataError } from "../../../core/errors/data-error.ts";
import { dictGet, dictHas, dictValues } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import type { Group, Host, HostGraph } from "./model.ts";
import { namedEntries } from "./yaml.ts";

/** Whether it is what `ansible-inventory --list` or an inventory script prints, where hosts and children are lists. */
export function isListing(content: unknown): boolean {
  const hasLists = (group: unknown): boolean =>
    isMapping(group) && ["hosts", "children"].some((part) => Array.isArray(dictGet(group, part)));
  return isMapping(content) && (dictHas(content, "_meta") || dictValues(content).some(hasLists));
}

/** Adds the hosts, groups and variables of such a listing, or of a TOML inventory. */
export function readListing(content: unknown, filename: string, graph: HostGraph): void {
  const entries = (value: unknown, what: string): [string, unknown][] =>
    Array.isArray(value) ? value.map((name) => [String(name), null]) : namedEntries(value ?? null, filename, what);
  const setAll = (owner: Host | Group, values: unknown): void =>
    graph.setVariables(owner, namedEntries(values ?? null, filename, `the variables of '${owner.name}'`));
  const groups = new Map(namedEntries(content, filename, "an inventory"));
  const meta = groups.get("_meta");
  groups.delete("_meta");
  // The listing has its groups in the order of their names, but the children of `all` in the inventory's.
  for (const [name, definition] of [...groups].sort(([a], [b]) => Number(b === "all") - Number(a === "all"))) {
    const group = graph.group(name);
    const parts = Array.isArray(definition) ? { hosts: definition } : definition;
    for (const [part, value] of namedEntries(parts, filename, `the group '${name}'`)) {
      if (part === "vars") setAll(group, value);
      else if (part === "children") {
        for (const [child] of entries(value, `'children' of '${name}'`)) graph.addChild(group, graph.group(child));
      } else if (part === "hosts") {
        for (const [host, own] of entries(value, `'hosts' of '${name}'`)) {
          setAll(graph.addHost(host, group, filename), own);
        }
      } else
        throw new DataError(
          `${filename}: the group '${name}' has '${part}', but a group holds only hosts, vars and children`,
        );
    }
  }
  for (const [name, own] of entries(isMapping(meta) ? dictGet(meta, "hostvars") : null, "'hostvars'")) {
    const host = graph.hosts.get(name);
    if (host) setAll(host, own);
  }
}
