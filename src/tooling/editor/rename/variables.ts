import type { Analysis } from "../analysis.ts";
import { sharesContext } from "../definitions.ts";
import { valueFor } from "../grouping.ts";
import { mentionsNamed, type Occurrence } from "../navigation.ts";
import type { Link, ProjectIndex } from "../project-index.ts";
import { exportConflict } from "./exports.ts";
import { type Holder, holdersOf, Sources } from "./sources.ts";

/**
 * Why these occurrences may not be all the uses of one variable and of nothing else, or would not be under a new name.
 * No value may pass between them and any other mention, the application's data, or a template that cannot be read.
 */
export function variableConflict(
  index: ProjectIndex,
  occurrences: readonly Occurrence[],
  old: string,
  name?: string,
): string | undefined {
  const own = new Set(occurrences.map(({ mention }) => mention));
  const holders = new Set(occurrences.flatMap((occurrence) => holdersOf(index, occurrence)));
  const isHeld = (holder: Holder): boolean => holders.has(holder);

  const reads = new Sources(index, old).follow(occurrences.filter(isRead));
  if (reads.entry) {
    const { path } = reads.entry.document;
    return `'${old}' may also name data from the application when ${path} is rendered, which a rename cannot follow`;
  }
  const including = new Sources(index).followLinks(index.blindLinks()).readerOf(isHeld);
  if (including) {
    return `${including.document.path} hands '${old}' to a template that is missing, or known only at run time`;
  }
  const tags = index.all().flatMap((analysis) => contextReaders(index, analysis, [old, name]));
  const tagging = new Sources(index).follow(tags).readerOf(isHeld);
  if (tagging) return `${tagging.document.path} has a tag that may read '${old}' from its context`;

  const writesThrough = writeTest(index);
  const writes = new Sources(index, old).follow(occurrences.filter(writesThrough));
  // In the application's data, any read that gets so far will find the change.
  const { changesData } = index.adapter.scoping;
  if (changesData) for (const holder of writes.holders.keys()) holders.add(holder);
  const isMet = (holder: Holder): boolean => [holders, reads.holders, writes.holders].some((met) => met.has(holder));

  for (const written of name === undefined ? [old] : [name, old]) {
    const others = mentionsNamed(index, written).filter(({ mention }) => !own.has(mention));
    const otherWrites = new Sources(index, written).follow(others.filter(writesThrough));
    const other =
      others.find((found) => holdersOf(index, found).some(isMet))?.analysis ??
      new Sources(index, written).follow(others.filter(isRead)).readerOf(isHeld) ??
      otherWrites.readerOf(changesData ? isMet : isHeld);
    if (other && written === name) return `'${name}' is already used in ${other.document.path}`;
    if (other) return `another '${old}' in ${other.document.path} may be the same variable at run time`;
  }

  return exportConflict(index, occurrences, old, name);
}

function isRead({ mention: { kind, isDefinition } }: Occurrence): boolean {
  return kind === "variable" && !isDefinition;
}

/** Tells the assignments that change a variable of the same name further out, if there is one. */
function writeTest(index: ProjectIndex): (occurrence: Occurrence) => boolean {
  const { writesThrough } = index.adapter.scoping;
  const importsWithContext = ({ from, dependency }: Link): boolean => {
    const tag = from.tagAt(dependency.span.start);
    return dependency.kind === "import" && tag !== undefined && sharesContext(tag);
  };
  const isAnyImported = index.computedLinks().some(importsWithContext);
  const imported = new Map<Analysis, boolean>();
  const isImported = (module: Analysis): boolean =>
    [module, ...index.descendantsOf(module)].some(({ document }) => index.linksTo(document).some(importsWithContext));
  return ({ analysis, mention }) => {
    if (mention.kind !== "variable" || !mention.isDefinition) return false;
    const { kind } = analysis.scopes.homeOf(mention.binding);
    return (
      writesThrough?.(
        mention.tag.name,
        kind,
        () => isAnyImported || valueFor(imported, analysis, () => isImported(analysis)),
      ) ?? false
    );
  };
}

/** The tags that read variables without naming them, and may read one of these. */
function contextReaders({ adapter }: ProjectIndex, analysis: Analysis, names: readonly unknown[]): Occurrence[] {
  const readers = ["debug", ...(adapter.scoping.contextReaders?.(analysis.symbols, names) ?? [])];
  const found = readers.flatMap((reader) =>
    typeof reader === "string"
      ? analysis.mentionsNamed(reader).filter(({ kind }) => kind === "tag")
      : (analysis.nameOfTagAt(reader.start) ?? []),
  );
  return found.map((mention) => ({ analysis, mention }));
}
