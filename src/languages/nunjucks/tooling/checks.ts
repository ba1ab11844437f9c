import { suggestion } from "../../../core/errors/suggest.ts";
import { checkCycle, checkOutermostBlocks } from "../../../tooling/checks/blocks.ts";
import type { Examination } from "../../../tooling/checks/checker.ts";
import { certainLineage, extendsTags } from "../../../tooling/lineage.ts";
import { type FromImport, importedNames, nodes } from "../syntax/tree.ts";
import type { BoundNunjucks } from "./project.ts";

export function checkNunjucks({ project, document, template, problems: { report } }: Examination<BoundNunjucks>): void {
  for (const tag of template.tree.findAll(nodes.FromImport) as FromImport[]) {
    const { template: name } = tag;
    const module = name.typename === "Literal" ? project.find(String(name.value), document) : undefined;
    const symbols = module?.template?.symbols;
    if (!module || !symbols || extendsTags(symbols).length > 0) continue;
    for (const [imported] of importedNames(tag).filter(([{ value }]) => !symbols.exports.includes(value))) {
      const { value } = imported;
      report("missing-name", `${module.path} exports no '${value}'${suggestion(value, symbols.exports)}`, imported);
    }
  }

  const [tag] = extendsTags(template.symbols);
  if (!tag || !alwaysExtends(template)) return;
  checkCycle(certainLineage(project, document, alwaysExtends), tag.span, report);
  checkOutermostBlocks(project, document, template.symbols.blocks, report);
}

function alwaysExtends({ tree }: BoundNunjucks): boolean {
  return tree.children.some(({ typename }) => typename === "Extends");
}
