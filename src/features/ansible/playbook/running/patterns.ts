import { readdirSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { wildcardMatcher } from "../../algorithms/wildcards.ts";
import { isFolder, YAML_EXTENSIONS } from "../../inventory/files.ts";

// A name with unknown parts is a pattern, in which `*` stands for each of them.

/** These hold what Ansible reads of itself, and not what a task names. */
const NOT_INCLUDED = /^(?:\..*|collections|defaults|group_vars|host_vars|meta|molecule|node_modules|roles)$/;

export function matcherOf(pattern: string): (name: string) => boolean {
  return wildcardMatcher(pattern.replace(/[?[]/g, "[$&]"));
}

function yamlFilesUnder(folder: string): string[] {
  return (isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : []).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return NOT_INCLUDED.test(entry.name) ? [] : yamlFilesUnder(path);
    return YAML_EXTENSIONS.includes(extname(path)) ? path : [];
  });
}

/** The files that a pattern could name, when it is looked up in some folders. */
export function candidatesOf(pattern: string, folders: readonly string[]): string[] {
  const wanted = folders.map((folder) => (pattern.startsWith("*") ? pattern : resolve(folder, pattern)));
  const homes = folders.map((folder) => resolve(folder, pattern.replace(/[^/]*\*.*/s, "")));
  const matchers = wanted.map(matcherOf);
  const files = new Set([...new Set(homes)].flatMap(yamlFilesUnder));
  return [...files].filter((file) => matchers.some((matches) => matches(file)));
}
