import type { Bound } from "../../core/engine/language.ts";
import type { BlockSymbol } from "../../core/engine/symbols.ts";
import type { Span } from "../../core/errors/source.ts";
import { suggestion } from "../../core/errors/suggest.ts";
import { ancestorsOf } from "../lineage.ts";
import type { Document, Project } from "../project.ts";
import type { Report } from "./problems.ts";

/** The checks of inheritance that hold in every language. */

/** `lineage` starts with the template of the `extends` tag. */
export function checkCycle(lineage: readonly Document[], tag: Span, report: Report): void {
  if (lineage.lastIndexOf(lineage[0] as Document) < 1) return;
  const cycle = lineage.map(({ path }) => path).join(" -> ");
  report("inheritance-cycle", `the template is its own ancestor, in the cycle ${cycle}`, tag);
}

export function reportUnusedBlock(name: string, wanted: Iterable<string>, span: Span, report: Report): void {
  report("unused-block", `no ancestor has a block '${name}', so it never shows${suggestion(name, wanted)}`, span);
}

/** For a child, whose outermost blocks show only where an ancestor has them. */
export function checkOutermostBlocks<Template extends Bound>(
  project: Project<Template>,
  document: Document<Template>,
  blocks: Iterable<readonly [string, BlockSymbol]>,
  report: Report,
): void {
  const ancestors = ancestorsOf(project, document) ?? [];
  if (ancestors.length === 0) return;
  const wanted = new Set(ancestors.flatMap(({ symbols }) => [...symbols.blocks.keys()]));
  let outerEnd = 0;
  for (const [name, { span, nameSpan }] of [...blocks].sort(([, a], [, b]) => a.span.start - b.span.start)) {
    // A block inside one that never shows may still replace an ancestor's, and needs no warning of its own.
    if (span.start < outerEnd) continue;
    outerEnd = span.end;
    if (!wanted.has(name)) reportUnusedBlock(name, wanted, nameSpan, report);
  }
}
