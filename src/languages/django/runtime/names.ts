import { joinNames } from "../../../core/runtime/names.ts";

export function isRelative(name: string): boolean {
  return name.startsWith("./") || name.startsWith("../");
}

/** Why the template `parent` cannot use this name, if it cannot. */
export function relativeNameProblem(name: string, parent: string | undefined): string | undefined {
  if (!isRelative(name)) return undefined;
  if (parent === undefined) return `'${name}' is relative, and this template has no name that it could be relative to`;
  return joinNames(name, parent).startsWith("../") ? `'${name}' leads out of the folder of the templates` : undefined;
}

/** Splits `page.html#row` into the names of the template and of the partial. */
export function splitPartial(name: string): [template: string, partial: string] {
  const mark = name.indexOf("#");
  return mark < 0 ? [name, ""] : [name.slice(0, mark), name.slice(mark + 1)];
}
