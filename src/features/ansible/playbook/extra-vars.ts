import { UsageError } from "../../../core/errors/describe.ts";
import type { Mapping } from "../../../core/values/kinds.ts";
import { asJson } from "../../data/files.ts";
import { parseYaml } from "../../data/yaml.ts";
import type { Variables } from "../inventory/overriding.ts";
import { namedEntries } from "../inventory/yaml.ts";
import { layered } from "../play/variables.ts";
import { TAGS } from "../templating/tags.ts";
import type { Documents } from "./reading/documents.ts";
import { FREE_FORM, parseAssignments } from "./reading/invocation.ts";

/** Each is a mapping, or what `-e` takes: `a=1 b=2`, YAML or JSON in brackets, or `@file`. */
export function readExtraVars(
  given: readonly (string | object)[],
  documents: Documents,
  locate: (path: string) => string,
): Variables {
  const read = (each: string | object): Mapping => {
    if (typeof each !== "string") return each as Mapping;
    if (each.startsWith("@")) return documents.variables(locate(each.slice(1)));
    if (/^[[{]/.test(each))
      return new Map(namedEntries(asJson(each) ?? parseYaml(each, "-e", TAGS), "-e", "its value"));
    const assignments = parseAssignments(each);
    if (assignments.has(FREE_FORM))
      throw new UsageError("-e takes name=value, JSON or YAML in braces, or @ and a file's name");
    return assignments;
  };
  return layered(given.map(read), documents.options.config.mergesDicts);
}
