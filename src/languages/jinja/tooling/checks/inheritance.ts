import { checkCycle, reportUnusedBlock } from "../../../../tooling/checks/blocks.ts";
import type { Examination } from "../../../../tooling/checks/checker.ts";
import type { Report } from "../../../../tooling/checks/problems.ts";
import { ancestorsOf, certainLineage, extendsTags } from "../../../../tooling/lineage.ts";
import type { JinjaBlock } from "../../bind/bind.ts";
import { walk } from "../../syntax/children.ts";
import { literalText } from "../../syntax/constants.ts";
import type { Block, Body, Root } from "../../syntax/tree.ts";
import type { BoundJinja, JinjaDocument } from "../project.ts";

export function checkInheritance({
  project,
  document,
  template,
  problems: { report },
  hasChildren,
}: Examination<BoundJinja>): void {
  const tag = extendsTags(template.symbols)[0]?.node;
  if (!tag || template.symbols.root.extended !== "yes") return;
  const lineage = certainLineage(project, document, ({ symbols }) => symbols.root.extended === "yes");
  checkCycle(lineage, tag, report);
  if (new Set(lineage).size < lineage.length) return;

  for (const [name, { path }] of unfilledBlocks(lineage)) {
    if (hasChildren(document)) break;
    report("required-block", `the block '${name}', which is required by ${path}, is not filled`, tag);
  }
  const ancestors = ancestorsOf(project, document);
  if (ancestors) checkBlocksAreUsed(template.tree, tag.end, ancestors, report);
}

/** The blocks that rendering would come to and find unfilled, with the ancestors that require them. */
function unfilledBlocks(lineage: readonly JinjaDocument[]): Map<string, JinjaDocument> {
  const templates = lineage.map(({ recovered }) => recovered as BoundJinja);
  const unfilled = new Map<string, JinjaDocument>();
  const reached = new Set<string>();
  const reach = (body: Body): void =>
    walk(body, (node) => {
      if (node.type !== "Block") return true;
      if (reached.has(node.name)) return false;
      reached.add(node.name);
      const levels = templates.flatMap(({ symbols }, level) => (symbols.blocks.has(node.name) ? [level] : []));
      const [level = 0] = levels;
      if (node.required && levels.length === 1 && level > 0) unfilled.set(node.name, lineage[level] as JinjaDocument);
      for (const next of levels) {
        const { span: definition, scope } = (templates[next] as BoundJinja).symbols.blocks.get(node.name) as JinjaBlock;
        reach(definition.body);
        if (scope.bindings.get("super")?.kind !== "implicit") break;
      }
      return false;
    });
  const eldest = templates.at(-1) as BoundJinja;
  if (extendsTags(eldest.symbols).length === 0) reach(eldest.tree.body);
  return unfilled;
}

/** After its `extends`, a child's outermost blocks show only where an ancestor, or `self`, asks for them. */
function checkBlocksAreUsed(tree: Root, from: number, ancestors: readonly BoundJinja[], report: Report): void {
  const wanted = new Set(ancestors.flatMap((ancestor) => [...ancestor.symbols.blocks.keys()]));
  const isUnwanted = (node: Block): boolean => node.start > from && !wanted.has(node.name);
  const unused: Block[] = [];
  walk(tree.body, (node) => {
    if (node.type === "Block" && isUnwanted(node)) unused.push(node);
    return node.type === "If";
  });
  if (unused.length === 0) return;

  walk([tree, ...ancestors.map((ancestor) => ancestor.tree)], (node): undefined => {
    if (!("object" in node) || node.object.type !== "Name" || node.object.name !== "self") return;
    const name = node.type === "Attribute" ? node.name : node.type === "Item" ? literalText(node.key) : undefined;
    for (const asked of name === undefined ? unused : [{ name }]) wanted.add(asked.name);
  });
  for (const block of unused.filter(isUnwanted)) reportUnusedBlock(block.name, wanted, block, report);
}
