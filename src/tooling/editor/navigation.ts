import type { Span } from "../../errors/source.ts";
import type { Document } from "../project.ts";
import type { Analysis } from "./analysis.ts";
import { type Definition, definitionsOf, keyOf, originsOf, partsOf, readsData } from "./definitions.ts";
import type { Mention } from "./mentions.ts";
import type { ProjectIndex } from "./project-index.ts";

export interface Location extends Span {
  readonly document: Document;
}

export interface Occurrence {
  readonly analysis: Analysis;
  readonly mention: Mention;
  /** Those of its definitions, with `DATA` if it reads the application's. */
  readonly keys: readonly string[];
}

export const DATA = "data";

export function findDefinitions(index: ProjectIndex, analysis: Analysis, mention: Mention): Location[] {
  const unique = new Map(targetsOf(index, analysis, mention).map((target) => [keyOf(target), target]));
  return [...unique.values()].flatMap(({ analysis: { document }, spans }) =>
    spans.map(({ start, end }) => ({ document, start, end })),
  );
}

/** Where "go to definition" leads. From a block, and from `super`, that is the block which it replaces. */
export function targetsOf(index: ProjectIndex, analysis: Analysis, mention: Mention): Definition[] {
  const root = mention.kind === "member" ? mention.owner : mention;
  if (mention.name === "super" && root.kind === "variable" && root.binding.kind === "implicit") {
    const [name = ""] = analysis.blocksAt(mention.start)[0] ?? [];
    return index
      .ancestorsOf(analysis)
      .flatMap((ancestor) => partsOf(ancestor, "block", name))
      .slice(0, 1);
  }
  const definitions = definitionsOf(index, analysis, mention);
  if (mention.kind !== "block") return originsOf(index, definitions);
  return mention.isDefinition && definitions.length > 1 ? definitions.slice(1, 2) : definitions.slice(0, 1);
}

/**
 * All mentions of the same thing. Two belong together if they share a definition, and so do those that either belongs
 * with: where two pages set a variable for one included template, it has one name in all three.
 */
export function findOccurrences(index: ProjectIndex, analysis: Analysis, mention: Mention): Occurrence[] {
  const occurrenceOf = (owner: Analysis, found: Mention): Occurrence => {
    const keys = definitionsOf(index, owner, found).map(keyOf);
    return { analysis: owner, mention: found, keys: readsData(index, owner, found) ? [...keys, DATA] : keys };
  };
  // One template may go by several names.
  const isAlike = ({ kind, name }: Mention): boolean =>
    mention.kind === "template" ? kind === "template" : kind !== "template" && name === mention.name;
  const candidates = [...new Set([analysis, ...index.all()])]
    .filter(({ text }) => mention.kind === "template" || text.includes(mention.name))
    .flatMap((owner) => owner.mentions.filter(isAlike).map((found) => occurrenceOf(owner, found)));

  const byKey = new Map<string, Occurrence[]>();
  for (const candidate of candidates) {
    for (const key of candidate.keys) {
      const sharers = byKey.get(key);
      if (sharers) sharers.push(candidate);
      else byKey.set(key, [candidate]);
    }
  }
  const keys = new Set(occurrenceOf(analysis, mention).keys);
  for (const key of keys) for (const sharer of byKey.get(key) ?? []) for (const next of sharer.keys) keys.add(next);
  return candidates.filter((candidate) => candidate.keys.some((key) => keys.has(key)));
}
