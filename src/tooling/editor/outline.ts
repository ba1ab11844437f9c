import type { Scope } from "../../core/engine/symbols.ts";
import { byStart } from "../../core/errors/diagnostics.ts";
import type { Span } from "../../core/errors/source.ts";
import type { Analysis } from "./analysis.ts";
import type { Mention } from "./mentions.ts";
import { touches } from "./tags.ts";

export interface OutlineItem extends Span {
  readonly name: string;
  readonly kind: "block" | "partial" | "macro" | "import" | "variable";
  readonly nameSpan: Span;
  readonly children: OutlineItem[];
}

/** Blocks, partials and macros, each inside the one around it, and the imports and variables of the top level. */
export function outlineOf(analysis: Analysis): OutlineItem[] {
  const top: OutlineItem[] = [];
  const open: OutlineItem[] = [];
  const scopeEnds = endsOf(analysis.symbols.root, new Map());
  for (const item of analysis.mentions.flatMap((mention) => itemOf(analysis, mention, scopeEnds)).sort(byStart)) {
    while ((open.at(-1)?.end ?? Infinity) < item.end) open.pop();
    (open.at(-1)?.children ?? top).push(item);
    if (item.kind !== "import" && item.kind !== "variable") open.push(item);
  }
  return top;
}

/** By where each scope starts. */
function endsOf({ children }: Scope, ends: Map<number, number>): Map<number, number> {
  for (const child of children.values()) endsOf(child, ends.set(child.span.start, child.span.end));
  return ends;
}

function itemOf(analysis: Analysis, mention: Mention, scopeEnds: ReadonlyMap<number, number>): OutlineItem[] {
  const { name, tag, start, end } = mention;
  const common = { name, nameSpan: { start, end }, children: [] };
  const whole = (kind: OutlineItem["kind"]): OutlineItem[] => {
    // A scope starts at its tag's delimiter or at its name, and ends at either too.
    const last = scopeEnds.get(tag.start) ?? scopeEnds.get(tag.words[0]?.start ?? -1) ?? tag.end;
    return [{ ...common, kind, start: tag.start, end: Math.max(tag.end, analysis.tagAt(last)?.end ?? last) }];
  };
  if (mention.kind === "block" || mention.kind === "partial") return mention.isDefinition ? whole(mention.kind) : [];
  const binding = mention.kind === "variable" || mention.kind === "imported" ? mention.binding : undefined;
  if (!binding?.definitions[0] || !touches(binding.definitions[0], start)) return [];
  if (binding.kind === "macro") return whole("macro");
  if (analysis.symbols.root.bindings.get(name) !== binding) return [];
  return [{ ...common, kind: binding.kind === "import" ? "import" : "variable", start, end }];
}
