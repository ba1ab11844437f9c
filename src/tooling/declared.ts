import type { Diagnostic } from "../core/errors/diagnostics.ts";

/** The names of what the application adds, where its code is not at hand. */
export interface Declared {
  readonly filters?: readonly string[] | undefined;
  readonly tests?: readonly string[] | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly globals?: readonly string[] | undefined;
  /** A template that loads one may use any filter or tag. */
  readonly libraries?: readonly string[] | undefined;
}

/** Without the parser's complaints about names that are declared. */
export function undeclared(diagnostics: readonly Diagnostic[], text: string, declared: Declared): Diagnostic[] {
  const { filters = [], tags = [], libraries = [] } = declared;
  const nameAt = ({ start, end }: Diagnostic): string => /[\p{ID_Continue}.]+/u.exec(text.slice(start, end))?.[0] ?? "";
  const isLibrary = (found: Diagnostic): boolean =>
    found.code === "unknown-library" && libraries.includes(nameAt(found));
  const loadsOne = diagnostics.some(isLibrary);
  const unknownTags = diagnostics.filter(({ code }) => code === "unknown-tag").map(nameAt);
  const known = new Set(loadsOne ? [...tags, ...unknownTags] : tags);
  const isUsed = unknownTags.some((name) => known.has(name));
  return diagnostics.filter((found) => {
    const name = nameAt(found);
    if (found.code === "unknown-filter") return !loadsOne && !filters.includes(name);
    if (found.code !== "unknown-tag" && found.code !== "unexpected-tag") return !isLibrary(found);
    return !known.has(name.replace(/^end_?/, "")) && !known.has(name) && !(isUsed && name === "else");
  });
}
