/**
 * How an import of each template ends, given the segments of each one's path. TypeScript matches an import by its
 * text, so the ending is the shortest that no other template's path shares.
 */
export function importEndings(
  paths: ReadonlyMap<string, readonly string[]>,
  queriesFor: (file: string) => readonly string[],
): [ending: string, name: string][] {
  const endingsOf = (segments: readonly string[]): string[] =>
    segments.map((_, index) => segments.slice(-index - 1).join("/"));
  const counts = new Map<string, number>();
  for (const ending of [...paths.values()].flatMap(endingsOf)) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  return [...paths].flatMap(([name, segments]) => {
    const ending = endingsOf(segments).find((each) => counts.get(each) === 1);
    if (ending === undefined || ending.includes("*")) return [];
    return queriesFor(ending).map((query): [string, string] => [ending + query, name]);
  });
}
