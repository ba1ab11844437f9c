import { namesIn } from "../languages/jinja/lower/targets.ts";
import { walk } from "../languages/jinja/syntax/children.ts";
import type { Block, Body, Extends, Macro, Root } from "../languages/jinja/syntax/tree.ts";
import type { Parsed, Project } from "./project.ts";

/** What a template declares, and which templates it descends from. */

export interface Declarations {
  readonly blocks: ReadonlyMap<string, Block>;
  readonly extends: readonly Extends[];
  /** One `extends` stands under no condition. */
  readonly alwaysExtends: boolean;
  /** The names that it offers to importers, each with its macro where it can be nothing else. */
  readonly exports: ReadonlyMap<string, Macro | undefined>;
}

const declared = new WeakMap<Root, Declarations>();

export function declarationsOf(tree: Root): Declarations {
  const declarations = declared.get(tree) ?? findDeclarations(tree.body);
  declared.set(tree, declarations);
  return declarations;
}

function findDeclarations(body: Body): Declarations {
  const blocks = new Map<string, Block>();
  const tags: Extends[] = [];
  walk(body, (node): undefined => {
    if (node.type === "Block") blocks.set(node.name, node);
    else if (node.type === "Extends") tags.push(node);
  });
  const exports = new Map<string, Macro | undefined>();
  walk(body, (node) => {
    if (node.type === "NameTarget") exports.set(node.name, undefined);
    else if (node.type === "Macro") exports.set(node.name, exports.has(node.name) ? undefined : node);
    else if (node.type === "AssignBlock") for (const name of namesIn(node.target)) exports.set(name, undefined);
    return node.type === "If" || node.type === "Assign" || node.type === "TupleTarget";
  });
  for (const name of exports.keys()) if (name.startsWith("_")) exports.delete(name);
  return { blocks, extends: tags, alwaysExtends: body.some(({ type }) => type === "Extends"), exports };
}

/** With `undefined` for one that is missing or cannot be told. */
export function parentsOf(project: Project, template: Parsed): (Parsed | undefined)[] {
  const tags = template.tree ? declarationsOf(template.tree).extends : [];
  return tags.flatMap((tag) => project.targetsOf(tag.template, template));
}

/** The trees of all that a template may descend from, the nearest first. Nothing unless all are known and parse. */
export function ancestorsOf(project: Project, template: Parsed): Root[] | undefined {
  const family = new Set<Parsed | undefined>([template]);
  const trees: Root[] = [];
  for (const member of family) {
    if (!member?.tree) return undefined;
    trees.push(member.tree);
    for (const parent of parentsOf(project, member)) family.add(parent);
  }
  return trees.slice(1);
}

/** The template and its ancestors, as far as they hang on no condition. A cycle ends with the first to come again. */
export function certainLineage(project: Project, template: Parsed): Parsed[] {
  const lineage = new Set<Parsed>();
  for (let member: Parsed | undefined = template; member?.tree; ) {
    if (lineage.has(member)) return [...lineage, member];
    lineage.add(member);
    const parents: (Parsed | undefined)[] = parentsOf(project, member);
    member = declarationsOf(member.tree).alwaysExtends && parents.length === 1 ? parents[0] : undefined;
  }
  return [...lineage];
}
