import { DataError } from "../../../core/errors/data-error.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { isMapping, typeName } from "../../../core/values/kinds.ts";
import { hintFor } from "../../data/errors.ts";
import { expandHosts } from "./host-patterns.ts";
import type { Group, HostGraph } from "./model.ts";

/** The entries of a mapping that may be left empty. `what` names it in an error. */
export function namedEntries(content: unknown, filename: string, what: string): [string, unknown][] {
  if (content === null) return [];
  if (isMapping(content)) return dictEntries(content).map(([key, value]) => [String(key), value]);
  const hint = typeof content === "string" ? hintFor(content) : "";
  throw new DataError(`${filename}: ${what} must be a mapping, not a ${typeName(content)}${hint}`);
}

/** Adds the hosts, groups and variables of a YAML or JSON inventory. */
export function readYamlInventory(content: unknown, filename: string, inventory: HostGraph): void {
  const reject = (cause: string): never => {
    throw new DataError(`${filename}: ${cause}`);
  };

  const readHosts = (pattern: string, variables: unknown, group: Group): void => {
    const { names, port } = expandHosts(pattern, reject);
    const entries = namedEntries(variables, filename, `the variables of '${pattern}'`);
    for (const name of names) inventory.setVariables(inventory.addHost(name, group, filename, port), entries);
  };

  const readGroup = (name: string, definition: unknown): Group => {
    const group = inventory.group(name);
    for (const [part, written] of namedEntries(definition, filename, `the group '${name}'`)) {
      if (!["hosts", "vars", "children"].includes(part)) {
        reject(`the group '${name}' has '${part}', but a group holds only hosts, vars and children`);
      }
      const entries: [string, unknown][] =
        typeof written === "string" ? [[written, null]] : namedEntries(written, filename, `'${part}' of '${name}'`);
      for (const [key, value] of entries) {
        if (part === "vars") inventory.setVariables(group, [[key, value]]);
        else if (part === "hosts") readHosts(key, value, group);
        else inventory.addChild(group, readGroup(key, value));
      }
    }
    return group;
  };

  for (const [name, definition] of namedEntries(content, filename, "an inventory")) {
    if (name === "plugin" && typeof definition === "string") reject(DYNAMIC);
    readGroup(name, definition);
  }
}

export const DYNAMIC = "a dynamic inventory needs Ansible; save the output of 'ansible-inventory --list' and give that";
