import type { Dependency } from "../../engine/symbols.ts";
import type { Analysis } from "./analysis.ts";
import { definitionsOf, keyOf, partsOf, readsData, visibleAt } from "./definitions.ts";
import type { Mention } from "./mentions.ts";
import { DATA, findOccurrences, type Occurrence } from "./navigation.ts";
import type { ProjectIndex } from "./project-index.ts";
import { is } from "./tags.ts";

/** Why a query cannot be answered. The message is for the user. */
export class Refusal extends Error {}

const VARIABLE_NAME = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** Throws unless the templates themselves define what is mentioned here. */
export function checkRenamable(index: ProjectIndex, analysis: Analysis, mention: Mention): void {
  if (mention.kind === "template") throw new Refusal("a template is renamed by moving its file");
  if (readsData(index, analysis, mention)) throw dataRefusal(mention);
  if (definitionsOf(index, analysis, mention).length === 0) {
    throw new Refusal(`no template defines '${mention.name}', so it cannot be renamed here`);
  }
}

function dataRefusal({ name }: Mention): Refusal {
  return new Refusal(`'${name}' also names data from the application, which a rename cannot follow`);
}

/** The places to rewrite. Throws where it is plain that the templates might then render otherwise. */
export function planRename(index: ProjectIndex, analysis: Analysis, mention: Mention, name: string): Occurrence[] {
  checkRenamable(index, analysis, mention);
  const occurrences = findOccurrences(index, analysis, mention);
  if (occurrences.some(({ keys }) => keys.includes(DATA))) throw dataRefusal(mention);
  if (name === mention.name) return [];
  const translated = occurrences.find(isInMessage)?.analysis.document.path;
  if (translated) {
    throw new Refusal(`'${mention.name}' is part of a message in ${translated}, which would lose its translations`);
  }
  const owners = new Set(occurrences.map((occurrence) => occurrence.analysis));
  for (const { document } of owners) {
    if (index.workspace.read(document.file) !== document.text) {
      throw new Refusal(`${document.path} has changed, or an extension rewrites its text`);
    }
  }

  const { kind } = mention;
  const isPart = kind === "block" || kind === "partial";
  if (!(isPart ? index.adapter.blockName.test(name) : isVariableName(index, name))) {
    throw new Refusal(`'${name}' is not a valid name`);
  }
  const isAttribute = ({ mention: { kind, tag } }: Occurrence): boolean =>
    kind === "block" ? !tag.name.endsWith("block") : kind === "member" || kind === "imported";
  // Django allows no leading underscore, and the others take it for private.
  const mayBePrivate = isPart || (index.project.language !== "django" && !occurrences.some(isAttribute));
  if ((name[0] === "_" && !mayBePrivate) || (!VARIABLE_NAME.test(name) && occurrences.some(isAttribute))) {
    throw new Refusal(`'${name}' could not be used where '${mention.name}' is`);
  }
  const stray = kind === "block" ? childOfUnknownParent(index, mention.name) : undefined;
  if (stray) {
    throw new Refusal(
      `${stray.document.path} has a block '${mention.name}', and a parent that is known only at run time`,
    );
  }
  const clash = isPart ? partClash(index, owners, kind, name) : variableClash(index, occurrences, name);
  if (clash) throw new Refusal(`'${name}' is already used in ${clash.document.path}`);
  return occurrences;
}

/** A message's identity holds the names of its variables. */
function isInMessage({ analysis: { tags }, mention: { tag, start } }: Occurrence): boolean {
  if (tag.name === "trans") {
    const place = tag.words.findIndex((word) => word.start === start);
    return (
      tags.some(({ name }) => name === "endtrans") &&
      !tag.words.slice(place - 1, place + 2).some((word) => is(word, "=", ".", "|", "("))
    );
  }
  if (tag.kind !== "output") return false;
  const next = tags.find((other) => other.start > start && other.kind === "statement");
  return /^(plural(ize)?|end(block)?trans(late)?)$/.test(next?.name ?? "");
}

function isVariableName({ adapter: { keywords, help } }: ProjectIndex, name: string): boolean {
  const provided = Object.values(help.locals).flatMap(Object.keys);
  const reserved = [...keywords, "True", "False", "None", ...provided.map((signature) => signature.split("(")[0])];
  return VARIABLE_NAME.test(name) && !reserved.includes(name);
}

/** Such a template may belong to any family. */
function childOfUnknownParent(index: ProjectIndex, block: string): Analysis | undefined {
  const isUnknown = ({ kind, choices }: Dependency): boolean =>
    kind === "extends" && choices.some((names) => names.includes(undefined));
  const orphans = index.all().filter(({ symbols }) => symbols.dependencies.some(isUnknown));
  return orphans
    .flatMap((orphan) => [orphan, ...index.descendantsOf(orphan)])
    .find(({ symbols }) => symbols.blocks.has(block));
}

function partClash(
  index: ProjectIndex,
  owners: ReadonlySet<Analysis>,
  kind: "block" | "partial",
  name: string,
): Analysis | undefined {
  const family = [...owners].flatMap((owner) =>
    kind === "block" ? [owner, ...index.ancestorsOf(owner), ...index.descendantsOf(owner)] : owner,
  );
  return [...new Set(family)].find((member) => partsOf(member, kind, name).length > 0);
}

/** A template in which the new name would hide another variable, or be hidden by one. */
function variableClash(index: ProjectIndex, occurrences: readonly Occurrence[], name: string): Analysis | undefined {
  const variables = occurrences.filter(({ mention: { kind } }) => kind === "variable" || kind === "imported");
  const hidden = variables.find(({ analysis, mention }) => visibleAt(index, analysis, mention.start, name).length > 0);
  if (hidden) return hidden.analysis;
  const keys = new Set(occurrences.flatMap((occurrence) => occurrence.keys));
  const old = occurrences[0]?.mention.name;
  const wouldBeCaptured = (analysis: Analysis, { kind, name: written, start }: Mention): boolean =>
    kind === "variable" &&
    written === name &&
    visibleAt(index, analysis, start, old).some((definition) => keys.has(keyOf(definition)));
  return index
    .all()
    .find((other) => other.text.includes(name) && other.mentions.some((found) => wouldBeCaptured(other, found)));
}
