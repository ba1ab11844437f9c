import { suggestion } from "../../errors/suggest.ts";
import { mentions } from "../../languages/jinja/bind/mentions.ts";
import { walk } from "../../languages/jinja/syntax/children.ts";
import { literalText } from "../../languages/jinja/syntax/constants.ts";
import type { Block, Body, Root } from "../../languages/jinja/syntax/tree.ts";
import { ancestorsOf, certainLineage, declarationsOf } from "../lineage.ts";
import type { Report } from "../problems.ts";
import type { Parsed, Project } from "../project.ts";

export interface Family {
  readonly project: Project;
  /** A layout may leave a required block to its children. */
  hasChildren(template: Parsed): boolean;
}

export function checkInheritance(family: Family, template: Parsed, tree: Root, report: Report): void {
  const { extends: tags, alwaysExtends } = declarationsOf(tree);
  const [tag] = tags;
  if (!tag || !alwaysExtends) return;
  const lineage = certainLineage(family.project, template);
  if (lineage.lastIndexOf(template) > 0) {
    const cycle = lineage.map(({ path }) => path).join(" -> ");
    report("inheritance-cycle", `the template is its own ancestor, in the cycle ${cycle}`, tag);
  }
  if (new Set(lineage).size < lineage.length) return;

  for (const [name, { path }] of unfilledBlocks(lineage)) {
    if (family.hasChildren(template)) break;
    report("required-block", `the block '${name}', which is required by ${path}, is not filled`, tag);
  }
  const ancestors = ancestorsOf(family.project, template);
  if (ancestors) checkBlocksAreUsed(tree, tag.end, ancestors, report);
}

/** The blocks that rendering would come to and find unfilled, with the ancestors that require them. */
function unfilledBlocks(lineage: readonly Parsed[]): Map<string, Parsed> {
  const trees = lineage.map(({ tree }) => tree as Root);
  const unfilled = new Map<string, Parsed>();
  const reached = new Set<string>();
  const reach = (body: Body): void =>
    walk(body, (node) => {
      if (node.type !== "Block") return true;
      if (reached.has(node.name)) return false;
      reached.add(node.name);
      const levels = trees.flatMap((tree, level) => (declarationsOf(tree).blocks.has(node.name) ? [level] : []));
      const [level = 0] = levels;
      if (node.required && levels.length === 1 && level > 0) unfilled.set(node.name, lineage[level] as Parsed);
      for (const next of levels) {
        const definition = declarationsOf(trees[next] as Root).blocks.get(node.name) as Block;
        reach(definition.body);
        if (!mentions(definition.body, "super")) break;
      }
      return false;
    });
  const eldest = trees.at(-1) as Root;
  if (declarationsOf(eldest).extends.length === 0) reach(eldest.body);
  return unfilled;
}

/** After its `extends`, a child's outermost blocks show only where an ancestor, or `self`, asks for them. */
function checkBlocksAreUsed(tree: Root, from: number, ancestors: readonly Root[], report: Report): void {
  const wanted = new Set(ancestors.flatMap((ancestor) => [...declarationsOf(ancestor).blocks.keys()]));
  const isUnwanted = (node: Block): boolean => node.start > from && !wanted.has(node.name);
  const unused: Block[] = [];
  walk(tree.body, (node) => {
    if (node.type === "Block" && isUnwanted(node)) unused.push(node);
    return node.type === "If";
  });
  if (unused.length === 0) return;

  walk([tree, ...ancestors], (node): undefined => {
    if (!("object" in node) || node.object.type !== "Name" || node.object.name !== "self") return;
    const name = node.type === "Attribute" ? node.name : node.type === "Item" ? literalText(node.key) : undefined;
    for (const asked of name === undefined ? unused : [{ name }]) wanted.add(asked.name);
  });
  for (const block of unused.filter(isUnwanted)) {
    const message = `no ancestor has a block '${block.name}', so it never shows${suggestion(block.name, wanted)}`;
    report("unused-block", message, block);
  }
}
