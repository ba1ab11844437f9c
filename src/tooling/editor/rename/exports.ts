import type { Analysis } from "../analysis.ts";
import { groupBy } from "../grouping.ts";
import { mentionsNamed, type Occurrence } from "../navigation.ts";
import { isComputed, type ProjectIndex } from "../project-index.ts";
import { is, wordsAround } from "../tags.ts";
import { holdersOf, Sources } from "./sources.ts";

/** Why a name of a top level may be imported in more ways than these occurrences, or they may mean something else. */
export function exportConflict(
  index: ProjectIndex,
  occurrences: readonly Occurrence[],
  old: string,
  name: string | undefined,
): string | undefined {
  const isExport = (found: Occurrence): boolean =>
    found.mention.kind === "variable" && holdersOf(index, found).includes(found.analysis.scopes.root);
  const owners = new Set(occurrences.filter(isExport).map(({ analysis }) => analysis));
  const modules = new Set([...owners].flatMap((owner) => [owner, ...index.descendantsOf(owner)]));
  const orphans = new Set(owners.size > 0 ? index.orphans() : []);
  const own = new Set(occurrences.map(({ mention }) => mention));
  const reach = ({ analysis, mention: { tag } }: Occurrence): "surely" | "maybe" | "never" => {
    const dependency = analysis.dependencyOf(tag);
    if (dependency?.kind !== "import") return "never";
    const targets = index.targetsOf(dependency, analysis);
    const isOpen = isComputed(dependency) || targets.some((target) => orphans.has(target));
    if (!isOpen && targets.length > 0 && targets.every((target) => modules.has(target))) return "surely";
    return (isOpen && modules.size > 0) || targets.some((target) => modules.has(target)) ? "maybe" : "never";
  };

  const imports = [old, name ?? []].flat().flatMap((written) => mentionsNamed(index, written));
  const unsure = imports.find(
    (found) => found.mention.kind === "imported" && reach(found) !== (own.has(found.mention) ? "surely" : "never"),
  );
  if (unsure) return unsureAbout(unsure.analysis, unsure.mention.name);

  // The `forms` of each `forms.field` must be one of the modules.
  const users = occurrences.flatMap(({ analysis, mention }) =>
    mention.kind === "member" ? { analysis, mention: mention.owner } : [],
  );
  for (const [alias, reads] of groupBy(users, ({ mention }) => mention.name)) {
    const { entry, holders } = new Sources(index, alias).follow(reads);
    const isOther = (found: Occurrence): boolean =>
      holdersOf(index, found).some((holder) => holders.has(holder)) && reach(found) !== "surely";
    const other = entry ?? mentionsNamed(index, alias).find(isOther)?.analysis;
    if (other) return unsureAbout(other, `${alias}.${old}`);
  }
  if (name !== undefined && occurrences.some(({ mention: { kind } }) => kind === "member" || kind === "imported")) {
    const family = [...modules].flatMap((module) => [module, ...index.ancestorsOf(module)]);
    const rival = family.find(({ symbols }) => symbols.exports.includes(name));
    if (rival) return `'${name}' is already used in ${rival.document.path}`;
  }

  // Each use of a module as a whole must name the member that it is after.
  const aliases = (modules.size > 0 ? index.all() : [])
    .flatMap(moduleNamesIn)
    .filter((each) => reach(each) !== "never");
  for (const [alias, definitions] of groupBy(aliases, ({ mention }) => mention.name)) {
    const isStray = ({ analysis, mention }: Occurrence): boolean => {
      if (mention.kind !== "variable" || mention.isDefinition) return false;
      const [next, word] = wordsAround(mention, 1, 2);
      if (!is(next, ".") || !word) return !is(next, "is");
      const member = analysis.mentionAt(word.start);
      return word.text === name || (word.text === old && !(member && own.has(member)));
    };
    const { holders } = new Sources(index, alias).follow(mentionsNamed(index, alias).filter(isStray));
    const reader = definitions
      .flatMap((found) => holdersOf(index, found))
      .flatMap((each) => holders.get(each) ?? [])[0];
    if (reader) return `${reader.document.path} uses '${alias}' in a way that may depend on the name '${old}'`;
  }
  return undefined;
}

/** The `forms` of each `import "forms.html" as forms`. */
function moduleNamesIn(analysis: Analysis): Occurrence[] {
  return analysis.mentions
    .filter(({ isDefinition, tag }) => isDefinition && tag.name === "import")
    .map((mention) => ({ analysis, mention }));
}

function unsureAbout({ document }: Analysis, name: string): string {
  return `which template '${name}' comes from in ${document.path} is known only at run time`;
}
