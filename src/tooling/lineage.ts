import type { JinjaSymbols } from "../languages/jinja/bind/bind.ts";
import type { JinjaDependency } from "../languages/jinja/bind/dependencies.ts";
import type { BoundTemplate, Document, Project } from "./project.ts";

/** Which templates a template descends from. */

export function extendsTags({ dependencies }: JinjaSymbols): JinjaDependency[] {
  return dependencies.filter(({ kind }) => kind === "extends");
}

/** With `undefined` for one that is missing or cannot be told. */
export function parentsOf(project: Project, document: Document): (Document | undefined)[] {
  const tags = document.template ? extendsTags(document.template.symbols) : [];
  return tags.flatMap((tag) => project.targetsOf(tag, document));
}

/** All that a template may descend from, the nearest first. Nothing unless all are known and parse. */
export function ancestorsOf(project: Project, document: Document): BoundTemplate[] | undefined {
  const family = new Set<Document | undefined>([document]);
  const templates: BoundTemplate[] = [];
  for (const member of family) {
    if (!member?.template) return undefined;
    templates.push(member.template);
    for (const parent of parentsOf(project, member)) family.add(parent);
  }
  return templates.slice(1);
}

/** The template and its ancestors, as far as they depend on no condition. A cycle ends with the first to come again. */
export function certainLineage(project: Project, document: Document): Document[] {
  const lineage = new Set<Document>();
  for (let member: Document | undefined = document; member?.template; ) {
    if (lineage.has(member)) return [...lineage, member];
    lineage.add(member);
    const parents: (Document | undefined)[] = parentsOf(project, member);
    member = member.template.symbols.root.extended === "yes" && parents.length === 1 ? parents[0] : undefined;
  }
  return [...lineage];
}
