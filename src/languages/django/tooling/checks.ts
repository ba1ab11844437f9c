import type { Span } from "../../../core/errors/source.ts";
import { suggestion } from "../../../core/errors/suggest.ts";
import { checkCycle, checkOutermostBlocks } from "../../../tooling/checks/blocks.ts";
import type { Examination } from "../../../tooling/checks/checker.ts";
import { certainLineage, extendsTags } from "../../../tooling/lineage.ts";
import type { BoundDjango, DjangoDocument } from "./project.ts";

/** Django's parser has checked the filters, the tags and their arguments. */
export function checkDjango({ project, document, template, problems: { report } }: Examination<BoundDjango>): void {
  const { symbols } = template;
  const checkPartial = (owner: DjangoDocument | undefined, name: string, span: Span): void => {
    const partials = owner?.template?.symbols.partials;
    if (!partials || partials.has(name)) return;
    report("missing-name", `${owner.path} has no partial '${name}'${suggestion(name, partials.keys())}`, span);
  };
  for (const use of symbols.partialUses) checkPartial(document, use.name, use);
  for (const { span } of symbols.dependencies) {
    const [, name, partial] = /^["']([^"'#]+)#([^"']+)["']$/.exec(document.text.slice(span.start, span.end)) ?? [];
    if (name && partial) checkPartial(project.find(name, document), partial, span);
  }

  const [tag] = extendsTags(symbols);
  // A template that extends its own name means the one that it hides, in a later folder.
  const hidesParent = `/${document.path.replaceAll("\\", "/")}`.endsWith(`/${tag?.choices[0]?.[0]}`);
  if (!tag || hidesParent) return;
  checkCycle(
    certainLineage(project, document, () => true),
    tag.span,
    report,
  );
  const blocks = [...symbols.blocks].filter(([name, block]) => symbols.partials.get(name) !== block);
  checkOutermostBlocks(project, document, blocks, report);
}
