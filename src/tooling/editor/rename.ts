import type { Bound } from "../../core/engine/language.ts";
import type { Analysis } from "./analysis.ts";
import { definitionsOf, readsData } from "./definitions.ts";
import { groupBy } from "./grouping.ts";
import type { Mention } from "./mentions.ts";
import { findOccurrences, type Location, type Occurrence } from "./navigation.ts";
import type { ProjectIndex } from "./project-index.ts";
import { Refusal } from "./refusal.ts";
import { keywordsFor } from "./rename/keywords.ts";
import { usesOfMacro } from "./rename/macros.ts";
import { blockConflict, partialConflict } from "./rename/parts.ts";
import { variableConflict } from "./rename/variables.ts";
import { is, type Tag, wordsAround } from "./tags.ts";

/** Navigation proposes the places. The checks in `rename/` then refuse unless nothing else can depend on the name. */

const VARIABLE_NAME = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** Throws unless the templates themselves define what is mentioned here. */
export function checkRenamable(index: ProjectIndex, analysis: Analysis, mention: Mention): void {
  if (mention.kind === "template") throw new Refusal("a template is renamed by moving its file");
  if (readsData(index, analysis, mention)) {
    throw new Refusal(`'${mention.name}' also names data from the application, which a rename cannot follow`);
  }
  if (definitionsOf(index, analysis, mention).length === 0) {
    throw new Refusal(`no template defines '${mention.name}', so it cannot be renamed here`);
  }
}

/** The places to rewrite. Throws if the templates might then render otherwise. */
export function planRename(index: ProjectIndex, analysis: Analysis, mention: Mention, name: string): Occurrence[] {
  checkRenamable(index, analysis, mention);
  const { kind, name: old } = mention;
  if (name === old) return [];
  const found = findOccurrences(index, [{ analysis, mention }]);
  checkNames(index, found, mention, name);
  if (kind === "block") refuseFor(blockConflict(index, found, old, name));
  if (kind === "partial") refuseFor(partialConflict(index, found, old, name));
  const occurrences = kind === "block" || kind === "partial" ? found : planVariable(index, found, old, name);
  for (const [owner, own] of groupBy(occurrences, (occurrence) => occurrence.analysis)) {
    const mentions = own.map((occurrence) => occurrence.mention).sort((a, b) => a.start - b.start);
    checkRewrite(index, owner, mentions, name);
  }
  return occurrences;
}

function refuseFor(reason: string | undefined): void {
  if (reason !== undefined) throw new Refusal(reason);
}

function planVariable(index: ProjectIndex, found: readonly Occurrence[], old: string, name: string): Occurrence[] {
  const variables = found.filter(({ mention }) => mention.kind !== "keyword");
  refuseFor(variableConflict(index, variables, old, name));
  const definitions = variables.filter(({ mention }) => mention.isDefinition);
  const isMacro = ({ mention: { tag, start } }: Occurrence): boolean =>
    tag.name === "macro" && start === tag.words[1]?.start;
  for (const macro of index.adapter.scoping.macrosShowNames ? definitions.filter(isMacro).slice(0, 1) : []) {
    const path = usesOfMacro(index, macro).handover?.analysis.document.path;
    if (path) throw new Refusal(`${path} uses the macro '${old}' as a value, which can show its name`);
  }
  return [...variables, ...keywordsFor(index, definitions.filter(isParameter), name)];
}

function isParameter({ mention }: Occurrence): boolean {
  return (
    mention.kind === "variable" &&
    mention.binding.kind === "parameter" &&
    mention.binding.definitions[0]?.start === mention.start
  );
}

/** Where a macro's `{#def #}` names this parameter. */
export function entryFor(index: ProjectIndex, occurrence: Occurrence): Location[] {
  const { analysis, mention } = occurrence;
  const entries = isParameter(occurrence)
    ? index.declaredIn(analysis)?.macros.get(mention.tag.words[1]?.start ?? -1)
    : [];
  const names = (entries ?? []).map(({ name }) => name).filter(({ text }) => text === mention.name);
  return names.map(({ start, end }) => ({ document: analysis.document, start, end }));
}

function checkNames(
  index: ProjectIndex,
  found: readonly Occurrence[],
  { kind, name: old }: Mention,
  name: string,
): void {
  const isPart = kind === "block" || kind === "partial";
  if (!(isPart ? index.adapter.blockName.test(name) : VARIABLE_NAME.test(name) && !isReserved(index, name))) {
    throw new Refusal(`'${name}' is not a valid name`);
  }
  if (!isPart && isReserved(index, old)) throw new Refusal(`'${old}' has a meaning of its own in the language`);
  const isAttribute = ({ mention: { kind, tag } }: Occurrence): boolean =>
    kind === "block" ? !tag.name.endsWith("block") : kind === "member" || kind === "imported";
  // A leading underscore makes a name private.
  const mayBePrivate = !found.some(isAttribute) && (isPart || !index.adapter.scoping.refusesUnderscore);
  if ((name[0] === "_" && !mayBePrivate) || (!VARIABLE_NAME.test(name) && found.some(isAttribute))) {
    throw new Refusal(`'${name}' could not be used where '${old}' is`);
  }
}

function isReserved({ adapter: { keywords, help } }: ProjectIndex, name: string): boolean {
  const provided = Object.values(help.locals).flatMap(Object.keys);
  return [...keywords, "True", "False", "None", ...provided.map((signature) => signature.split("(")[0])].includes(name);
}

/** `mentions` are those of one template, in the order of its text. */
function checkRewrite(index: ProjectIndex, analysis: Analysis, mentions: readonly Mention[], name: string): void {
  const { file, path, text } = analysis.document;
  const old = mentions[0]?.name;
  if (index.workspace.read(file) !== text) throw new Refusal(`${path} has changed, or an extension rewrites its text`);
  if (mentions.some(messageTest(analysis))) {
    throw new Refusal(`'${old}' is part of a message in ${path}, which would lose its translations`);
  }
  // Some tags have words of their own, such as the `reversed` of Django's `for`.
  const kept = [...mentions, { start: text.length }].map(({ start }, place) =>
    text.slice(mentions[place - 1]?.end, start),
  );
  const rewritten = index.project.environment.frontEnd.inspect({ text: kept.join(name), name: path, filename: path });
  if (shapeOf(rewritten) !== shapeOf(analysis.template)) {
    throw new Refusal(`'${name}' could not be used where '${old}' is in ${path}`);
  }
}

/** Changes if a name has come to be read as something else. */
function shapeOf({ diagnostics, symbols }: Bound): string {
  const kinds = symbols.references().map(({ binding }) => binding.kind);
  return `${diagnostics.length} ${symbols.diagnostics.length} ${kinds}`;
}

/** A message's identity holds the names of its variables. */
function messageTest({ tags }: Analysis): (mention: Mention) => boolean {
  const outputs = new Set<Tag>();
  let isInMessage = false;
  for (const tag of tags.toReversed()) {
    if (tag.kind === "statement") isInMessage = /^(plural(ize)?|end(block)?trans(late)?)$/.test(tag.name);
    else if (isInMessage) outputs.add(tag);
  }
  const hasTransBlock = tags.some(({ name }) => name === "endtrans");
  return (mention) =>
    mention.tag.name === "trans"
      ? hasTransBlock && !wordsAround(mention, -1, 1).some((word) => is(word, "=", ".", "|", "("))
      : outputs.has(mention.tag);
}
