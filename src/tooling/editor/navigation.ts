import type { Span } from "../../core/errors/source.ts";
import type { Document } from "../project.ts";
import type { Analysis } from "./analysis.ts";
import {
  type Definition,
  definitionsOf,
  isUnset,
  keyOf,
  originsOf,
  partsOf,
  readsData,
  suppliesFor,
} from "./definitions.ts";
import { valueFor } from "./grouping.ts";
import type { Mention } from "./mentions.ts";
import type { ProjectIndex } from "./project-index.ts";

export interface Location extends Span {
  readonly document: Document;
}

export interface Occurrence {
  readonly analysis: Analysis;
  readonly mention: Mention;
}

/** The key that all reads of the application's data share. */
const DATA = "data";

export function findDefinitions(index: ProjectIndex, analysis: Analysis, mention: Mention): Location[] {
  const unique = new Map(targetsOf(index, analysis, mention).map((target) => [keyOf(target), target]));
  const entry = unique.size === 0 && mention.kind === "variable" && index.entryOf(analysis, mention.name);
  if (entry) return [{ document: analysis.document, start: entry.name.start, end: entry.name.end }];
  const own = [...unique.values()].flatMap(({ analysis: { document }, spans }) =>
    spans.map(({ start, end }) => ({ document, start, end })),
  );
  return [
    ...own,
    ...suppliesFor(index, analysis, mention).map(({ document, start, end }) => ({ document, start, end })),
  ];
}

/** Where "go to definition" leads. From a block, and from `super`, that is the block which it replaces. */
export function targetsOf(index: ProjectIndex, analysis: Analysis, mention: Mention): Definition[] {
  const root = mention.kind === "member" ? mention.owner : mention;
  if (mention.name === "super" && root.kind === "variable" && root.binding.kind === "implicit") {
    const [name = ""] = analysis.blocksAt(mention.start);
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
 * All mentions of the same things as the seeds, which have one name. Two belong together if they share a definition, and so do those that either belongs
 * with: where two pages set a variable for one included template, it has one name in all three.
 */
export function findOccurrences(index: ProjectIndex, seeds: readonly Occurrence[]): Occurrence[] {
  const [first] = seeds;
  if (!first) return [];
  // One template may go by several names.
  const candidates =
    first.mention.kind === "template"
      ? index.all().flatMap((analysis) => occurrencesIn(analysis, analysis.mentions.filter(isTemplate)))
      : mentionsNamed(index, first.mention.name).filter(({ mention }) => !isTemplate(mention));

  // The mentions that are bound to have the same definitions share one list of keys, which is found and followed once.
  const known = new Map<Analysis, Map<string, readonly string[]>>();
  const keysOf = ({ analysis, mention }: Occurrence): readonly string[] =>
    valueFor(
      valueFor(known, analysis, () => new Map()),
      senseOf(analysis, mention),
      () => [
        ...definitionsOf(index, analysis, mention).map(keyOf),
        ...(readsData(index, analysis, mention) ? [DATA] : []),
      ],
    );
  const lists = candidates.map(keysOf);
  const byKey = new Map<string, (readonly string[])[]>();
  for (const list of new Set(lists)) for (const key of list) valueFor(byKey, key, () => []).push(list);

  const reached = new Set(seeds.map(keysOf).filter((list) => list.length > 0));
  for (const list of reached) {
    for (const key of list) {
      for (const sharer of byKey.get(key) ?? []) reached.add(sharer);
      byKey.delete(key);
    }
  }
  return candidates.filter((_, place) => reached.has(lists[place] as readonly string[]));
}

/** In the whole project, and of any kind. */
export function mentionsNamed(index: ProjectIndex, name: string): Occurrence[] {
  return index.all().flatMap((analysis) => occurrencesIn(analysis, analysis.mentionsNamed(name)));
}

function occurrencesIn(analysis: Analysis, mentions: readonly Mention[]): Occurrence[] {
  return mentions.map((mention) => ({ analysis, mention }));
}

function isTemplate({ kind }: Mention): boolean {
  return kind === "template";
}

/** All that the definitions of a mention depend on, within its template. */
function senseOf(analysis: Analysis, mention: Mention): string {
  const { kind, name, start } = mention;
  switch (kind) {
    case "variable": {
      const place = mention.binding.definitions[0]?.start ?? mention.binding.kind;
      const home = analysis.scopes.homeOf(mention.binding);
      return `${name} ${place} ${home.start} ${isUnset(analysis, mention)} ${analysis.blocksAt(start)[0]}`;
    }
    case "member":
      return `.${name} ${senseOf(analysis, mention.owner)}`;
    case "keyword":
      return `=${name} ${senseOf(analysis, mention.callee)}`;
    case "partial":
      return `#${name} ${mention.template}`;
    case "block":
    case "template":
      return `${kind}:${name}`;
    default:
      return `${start}`;
  }
}
