import type { Analysis } from "../analysis.ts";
import { mentionsNamed, type Occurrence } from "../navigation.ts";
import type { ProjectIndex } from "../project-index.ts";
import { is, wordsAround } from "../tags.ts";

/** Why these may not be all the uses of a block, or the new name would join it with another. */
export function blockConflict(
  index: ProjectIndex,
  occurrences: readonly Occurrence[],
  old: string,
  name: string,
): string | undefined {
  const own = new Set(occurrences.map(({ mention }) => mention));
  const owners = new Set(occurrences.map(({ analysis }) => analysis));
  const heirs = new Set([...owners].flatMap((owner) => [owner, ...index.descendantsOf(owner)]));
  const family = new Set([...heirs].flatMap((heir) => [heir, ...index.ancestorsOf(heir)]));
  const uses = (member: Analysis, written: string): boolean =>
    member.partsNamed(written).some(({ kind }) => kind === "block");

  const orphans = index.orphans();
  for (const written of [old, name]) {
    const orphan = orphans.find((member) => uses(member, written));
    if (orphan) return `${orphan.document.path} has a block '${written}', and a parent that is known only at run time`;
  }
  const blind = index.blindLinks().find(({ from, dependency }) => dependency.kind === "extends" && family.has(from));
  if (blind) return `${blind.from.document.path} has a parent that is missing, or known only at run time`;
  const rival = [...family].find((member) => uses(member, name));
  if (rival) return `'${name}' is already used in ${rival.document.path}`;
  const stray = mentionsNamed(index, old).find(
    ({ analysis, mention }) => mention.kind === "block" && family.has(analysis) && !own.has(mention),
  );
  if (stray) return `another block '${old}' in ${stray.analysis.document.path} may be the same one at run time`;
  const inspector = [...family, ...orphans].find(inspectsBlocks);
  return inspector && `${inspector.document.path} uses its blocks in a way that may depend on their names`;
}

/** As `self[name]` does in Jinja, and `block.name` in Django. */
function inspectsBlocks(analysis: Analysis): boolean {
  return [...analysis.mentionsNamed("self"), ...analysis.mentionsNamed("block")].some((mention) => {
    if (mention.kind !== "variable" || mention.binding.kind !== "implicit") return false;
    const [next, member] = wordsAround(mention, 1, 2);
    return !is(next, ".") || (mention.name === "block" && !is(member, "super"));
  });
}

export function partialConflict(
  index: ProjectIndex,
  occurrences: readonly Occurrence[],
  old: string,
  name: string,
): string | undefined {
  const owners = new Set(occurrences.filter(({ mention }) => mention.isDefinition).map(({ analysis }) => analysis));
  const rival = [...owners].find((owner) => owner.partsNamed(name).some(({ kind }) => kind === "partial"));
  if (rival) return `'${name}' is already used in ${rival.document.path}`;
  const [computed] = index.computedLinks();
  return computed && `${computed.from.document.path} may ask for '#${old}' in a name that is known only at run time`;
}
