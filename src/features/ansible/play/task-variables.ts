import type { FileOptions } from "../inventory/files.ts";
import { Documents } from "../playbook/reading/documents.ts";
import { isFallback, reaches, type Setter, settersOfRole } from "../playbook/survey.ts";
import { Unknown } from "../templating/unknown.ts";
import type { Role } from "./role.ts";

/** A lone render runs no task, so it cannot know the variables that the tasks of its one role would set. */
export function taskVariableFinder(
  options: FileOptions,
): (role: Role, template: string) => ReadonlyMap<string, Unknown> {
  const byTemplate = new Map<string, Map<string, Unknown>>();
  let setters: Setter[] | undefined;
  const unknown = ({ name, by, task }: Setter): Unknown =>
    new Unknown(
      `the role's task at ${task?.place} sets '${name}' with ${by}; use 'jingu play', which follows tasks, or give the value with -D`,
    );
  return (role, template) => {
    if (!byTemplate.has(template)) {
      const documents = new Documents(options);
      const hasValue = ({ name }: Setter): boolean => role.defaults.has(name) || role.vars.has(name);
      setters ??= [...role.dependencies, role].flatMap(({ path }) => settersOfRole(documents, path));
      const found = setters.filter((setter) => reaches(setter, template) && !(isFallback(setter) && hasValue(setter)));
      byTemplate.set(template, new Map(found.map((setter) => [setter.name, unknown(setter)])));
    }
    return byTemplate.get(template) as Map<string, Unknown>;
  };
}
