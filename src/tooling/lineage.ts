import type { Bound } from "../core/engine/language.ts";
import type { Dependency, Symbols } from "../core/engine/symbols.ts";
import type { Document, Project } from "./project.ts";

/** Which templates a template descends from. */

export function extendsTags<Table extends Symbols>({ dependencies }: Table): Table["dependencies"][number][] {
  return dependencies.filter(({ kind }: Dependency) => kind === "extends");
}

/** With `undefined` for one that is missing or cannot be told. */
export function parentsOf<Template extends Bound>(
  project: Project<Template>,
  document: Document,
): (Document<Template> | undefined)[] {
  const tags = document.recovered ? extendsTags(document.recovered.symbols) : [];
  return tags.flatMap((tag) => project.targetsOf(tag, document));
}

/** All that a template may descend from, the nearest first. Nothing unless all are known and parse. */
export function ancestorsOf<Template extends Bound>(
  project: Project<Template>,
  document: Document<Template>,
): Template[] | undefined {
  const family = new Set<Document<Template> | undefined>([document]);
  const templates: Template[] = [];
  for (const member of family) {
    if (!member?.template) return undefined;
    templates.push(member.template);
    for (const parent of parentsOf(project, member)) family.add(parent);
  }
  return templates.slice(1);
}

/** The template and its ancestors, as far as they depend on no condition. A cycle ends with the first to come again. */
export function certainLineage<Template extends Bound>(
  project: Project<Template>,
  document: Document<Template>,
  alwaysExtends: (template: Template) => boolean,
): Document<Template>[] {
  const lineage = new Set<Document<Template>>();
  for (let member: Document<Template> | undefined = document; member?.template; ) {
    if (lineage.has(member)) return [...lineage, member];
    lineage.add(member);
    const parents: (Document<Template> | undefined)[] = parentsOf(project, member);
    member = alwaysExtends(member.template) && parents.length === 1 ? parents[0] : undefined;
  }
  return [...lineage];
}
