import { compilePattern } from "../regex/pattern.ts";
import { hasWildcard, wildcardMatcher } from "../wildcards.ts";
import type { Host, HostGraph } from "./model.ts";

/**
 * The hosts of a pattern: those of its plain parts, that are also in each `&part`, and in no `!part`. `onUnknown` hears
 * of a plain name that is neither a host nor a group.
 */
export function selectHosts(graph: HostGraph, pattern: string, onUnknown?: (name: string) => void): Host[] {
  const isOne =
    graph.hosts.has(pattern) || (/^~[^:]*$/.test(pattern.replace(/\(\?:/g, "")) && !/,(?![\d}])/.test(pattern));
  const parts = isOne
    ? [pattern]
    : pattern.includes(",")
      ? pattern.split(",")
      : (pattern.match(/(?:\[[^\]]*\]|[^:\s])+/g) ?? []);
  const trimmed = parts.map((part) => part.trim()).filter(Boolean);
  const plain = trimmed.filter((part) => !/^[!&]/.test(part));
  let hosts = [...new Set((plain.length > 0 ? plain : ["all"]).flatMap((part) => hostsOfPart(graph, part, onUnknown)))];
  for (const part of trimmed.filter((each) => /^[!&]/.test(each))) {
    const others = new Set(hostsOfPart(graph, part.slice(1), onUnknown));
    hosts = hosts.filter((host) => others.has(host) === part.startsWith("&"));
  }
  return hosts;
}

function hostsOfPart(graph: HostGraph, part: string, onUnknown?: (name: string) => void): Host[] {
  const [, name, first, colon, last] = /^([^~].*)\[(-?\d+|(?=:))(:?)(\d*)\]$/.exec(part) ?? [];
  if (name === undefined) return hostsNamed(graph, part, onUnknown);
  const hosts = hostsNamed(graph, name, onUnknown);
  // Both ends of a range belong to it.
  if (colon) return hosts.slice(Number(first), last ? Number(last) + 1 : undefined);
  return [hosts.at(Number(first)) ?? []].flat();
}

function hostsNamed(graph: HostGraph, name: string, onUnknown?: (name: string) => void): Host[] {
  const [group, host] = [graph.groups.get(name), graph.hosts.get(name)];
  if (group) return graph.hostsOf(group);
  if (host) return [host];
  if (!name.startsWith("~") && !hasWildcard(name)) onUnknown?.(name);
  const matches = name.startsWith("~")
    ? (other: string): boolean => compilePattern(name.slice(1)).find(other, "match") !== null
    : wildcardMatcher(name);
  const groups = [...graph.groups.values()].filter((each) => matches(each.name));
  return [
    ...groups.flatMap((each) => graph.hostsOf(each)),
    ...[...graph.hosts.values()].filter((each) => matches(each.name)),
  ];
}
