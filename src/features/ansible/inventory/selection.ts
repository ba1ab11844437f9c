import { hasWildcard, wildcardMatcher } from "../algorithms/wildcards.ts";
import { parseAddress } from "../network/notation.ts";
import { compilePattern } from "../regex/pattern.ts";
import { type HostGraph, LOCAL_NAMES } from "./model.ts";

type OnUnknown = ((name: string) => void) | undefined;

/**
 * The hosts of some patterns: those of their plain parts, that are also in each `&part`, and in no `!part`. `onUnknown`
 * hears of a plain name that is neither a host nor a group.
 */
export function selectHosts(graph: HostGraph, patterns: readonly string[], onUnknown?: OnUnknown): string[] {
  if (patterns.length === 0) return [];
  const parts = patterns.flatMap((pattern) => partsOf(graph, pattern)).flatMap((part) => part.trim() || []);
  const plain = parts.filter((part) => !/^[!&]/.test(part));
  const added = (part: string): string[] => (graph.hosts.has(part) ? [part] : hostsOfPart(graph, part, onUnknown));
  let hosts = [...new Set((plain.length > 0 ? plain : ["all"]).flatMap(added))];
  for (const part of parts.filter((each) => /^[!&]/.test(each))) {
    const others = new Set(hostsOfPart(graph, part.slice(1), onUnknown));
    hosts = hosts.filter((host) => others.has(host) === part.startsWith("&"));
  }
  return hosts;
}

/** Commas divide a pattern if it has any, and otherwise colons and spaces, unless it reads as an address. */
function partsOf(graph: HostGraph, pattern: string): readonly string[] {
  const isRegex = /^~[^:]*$/.test(pattern.replace(/\(\?:/g, "")) && !/,(?![\d}])/.test(pattern);
  const isAddress = /^[\w.-]+:\d+$/.test(pattern) || parseAddress(pattern, 6) !== undefined;
  if (isRegex || isAddress || graph.hosts.has(pattern)) return [pattern];
  return pattern.includes(",") ? pattern.split(",") : (pattern.match(/(?:\[[^\]]*\]|[^:\s])+/g) ?? []);
}

function hostsOfPart(graph: HostGraph, part: string, onUnknown: OnUnknown): string[] {
  const [, name, index, first, last] = /^([^~].*)\[(?:(-?\d+)|(\d+)[:-](\d*))\]$/.exec(part) ?? [];
  if (name === undefined) return hostsNamed(graph, part, onUnknown);
  const hosts = hostsNamed(graph, name, onUnknown);
  // Both ends of a range belong to it, and an end of 0 counts as none.
  if (last === "" || Number(last) > 0) return hosts.slice(Number(first), last ? Number(last) + 1 : undefined);
  return [hosts.at(Number(index ?? first)) ?? []].flat();
}

function hostsNamed(graph: HostGraph, name: string, onUnknown: OnUnknown): string[] {
  const matching = (names: ReadonlyMap<string, unknown>): string[] => {
    if (name.startsWith("~"))
      return [...names.keys()].filter((each) => compilePattern(name.slice(1)).find(each, "match"));
    if (hasWildcard(name)) return [...names.keys()].filter(wildcardMatcher(name));
    return names.has(name) ? [name] : [];
  };
  const groups = matching(graph.groups);
  const members = groups.flatMap((group) => graph.hostsOf(graph.group(group)).map((host) => host.name));
  const isPattern = name.startsWith("~") || hasWildcard(name);
  if (groups.length > 0 && !isPattern && !name.includes(".")) return members;
  const hosts = [...members, ...matching(graph.hosts)];
  if (hosts.length > 0 || groups.length > 0 || isPattern) return hosts;
  if (LOCAL_NAMES.includes(name)) return [[...graph.hosts.keys()].find((host) => LOCAL_NAMES.includes(host)) ?? name];
  onUnknown?.(name);
  return [];
}
