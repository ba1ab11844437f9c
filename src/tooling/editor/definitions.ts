import type { Binding, BindingKind } from "../../core/engine/symbols.ts";
import type { Span } from "../../core/errors/source.ts";
import type { Supply } from "../supplies.ts";
import type { Analysis } from "./analysis.ts";
import type { Mention, Variable } from "./mentions.ts";
import type { Link, ProjectIndex } from "./project-index.ts";
import { is, type Tag, touches, wordsAround } from "./tags.ts";

/** Follows a mention to what it stands for, across templates. */

export interface Definition {
  readonly analysis: Analysis;
  readonly kind: BindingKind | "block" | "partial" | "template";
  readonly name: string;
  /** Each place that gives it a value. */
  readonly spans: readonly [Span, ...Span[]];
}

const FILE_START = { start: 0, end: 0 };

/** All that must keep the same name as the mention, the nearest first. */
export function definitionsOf(index: ProjectIndex, analysis: Analysis, mention: Mention): Definition[] {
  const { name, tag } = mention;
  switch (mention.kind) {
    case "template": {
      const target = index.find(name, analysis);
      return target ? [{ analysis: target, kind: "template", name, spans: [FILE_START] }] : [];
    }
    case "block":
      return [analysis, ...index.ancestorsOf(analysis)].flatMap((member) => partsOf(member, "block", name));
    case "partial": {
      const owner = mention.template === undefined ? analysis : index.find(mention.template, analysis);
      return owner ? partsOf(owner, "partial", name) : [];
    }
    case "variable": {
      const own = chainOf(mention.binding).flatMap((binding) => definitionOf(analysis, binding));
      const mayBeGiven = chainOf(mention.binding).some(({ kind }) => kind === "context") || isUnset(analysis, mention);
      return mayBeGiven ? [...own, ...givenTo(index, analysis, mention.start, name)] : own;
    }
    case "imported":
      return [...definitionOf(analysis, mention.binding), ...named(name, exportsAt(index, analysis, tag))];
    case "member":
      if (mention.owner.kind !== "variable") return [];
      return named(name, membersOf(index, definitionsOf(index, analysis, mention.owner)));
    case "keyword":
      return named(name, macrosBehind(index, analysis, mention.callee).flatMap(parametersOf));
    case "passed":
      return [{ analysis, kind: "variable", name, spans: [mention] }];
    default:
      return [];
  }
}

/** Whether this reads a value that no template gives, and which so must come from the application. */
export function readsData(index: ProjectIndex, analysis: Analysis, mention: Mention): boolean {
  if (mention.kind !== "variable" || !(mention.binding.kind === "context" || isUnset(analysis, mention))) return false;
  const own = mention.binding.definitions[0];
  return givenTo(index, analysis, mention.start, mention.name).every(({ spans }) => spans[0] === own);
}

/** Where the files around a template set the data that a mention reads. */
export function suppliesFor(index: ProjectIndex, analysis: Analysis, mention: Mention): readonly Supply[] {
  const supplies = readsData(index, analysis, mention)
    ? index.workspace.suppliesOf?.(analysis.document.file)
    : undefined;
  return supplies?.of(mention.name) ?? [];
}

/** A read ahead of the first assignment, as in `set title = title or "Home"`. */
export function isUnset(analysis: Analysis, { binding, start, isDefinition }: Variable): boolean {
  const { kind, initial, definitions } = binding;
  const first = definitions[0];
  const tag = first && analysis.tagAt(first.start);
  if (isDefinition || kind !== "variable" || !tag || start >= tag.end || (initial && initial.kind !== "context"))
    return false;
  // The variable of a loop or comprehension has its value wherever it is seen.
  return !tag.words.some((word) => is(word, "for") && word.start < first.start);
}

function chainOf(binding: Binding | undefined): Binding[] {
  return binding ? [binding, ...chainOf(binding.initial)] : [];
}

function definitionOf(analysis: Analysis, binding: Binding | undefined): Definition[] {
  if (!binding?.definitions[0]) return [];
  return [{ analysis, kind: binding.kind, name: binding.name, spans: binding.definitions as Definition["spans"] }];
}

export function named(name: string, definitions: readonly Definition[]): Definition[] {
  return definitions.filter((definition) => definition.name === name);
}

/** The blocks or partials that a template defines, or those of one name. */
export function partsOf(analysis: Analysis, kind: "block" | "partial", name?: string): Definition[] {
  return analysis
    .partsNamed(name)
    .filter((mention) => mention.kind === kind && mention.isDefinition)
    .map((mention) => ({ analysis, kind, name: mention.name, spans: [mention] }));
}

function among(analysis: Analysis, bindings: ReadonlyMap<string, Binding>, name: string | undefined): Definition[] {
  const wanted = name === undefined ? [...bindings.values()] : [bindings.get(name)];
  return wanted.flatMap((binding) => definitionOf(analysis, binding));
}

/** What a name would stand for if it were written at this place. Without a name, all that could be written there. */
export function visibleAt(
  index: ProjectIndex,
  analysis: Analysis,
  offset: number,
  name?: string,
  seen: Set<Analysis> = new Set(),
): Definition[] {
  const own = among(analysis, analysis.bindingsAt(offset, name), name);
  return name !== undefined && own.length > 0 ? own : [...own, ...givenTo(index, analysis, offset, name, seen)];
}

/** What templates put into the context of this place: the text around its block, its family, and those that include it. */
function givenTo(
  index: ProjectIndex,
  analysis: Analysis,
  offset: number,
  name: string | undefined,
  seen: Set<Analysis> = new Set(),
): Definition[] {
  if (seen.has(analysis)) return [];
  seen.add(analysis);
  const blocks = analysis.blocksAt(offset);
  const partialUses = blocks.flatMap((block) => analysis.partsNamed(block).filter(({ tag }) => tag.name === "partial"));
  const around = (member: Analysis): Definition[] =>
    blocks.flatMap((block) => among(member, member.bindingsAround(member.symbols.blocks.get(block), name), name));
  return [
    ...[analysis, ...index.ancestorsOf(analysis)].flatMap(around),
    ...partialUses.flatMap(({ start }) => among(analysis, analysis.bindingsAt(start, name), name)),
    ...index.descendantsOf(analysis).flatMap((child) => among(child, child.bindingsAt(undefined, name), name)),
    ...index.linksTo(analysis.document).flatMap((link) => handedOver(index, link, name, seen)),
  ];
}

function handedOver(index: ProjectIndex, link: Link, name: string | undefined, seen: Set<Analysis>): Definition[] {
  const { from, dependency } = link;
  const tag = dependency.kind === "extends" ? undefined : from.tagAt(dependency.span.start);
  if (!tag) return [];
  const passed = passedBy(from, tag)
    .filter((mention) => (name ?? mention.name) === mention.name)
    .flatMap((mention) => definitionsOf(index, from, mention));
  if ((name !== undefined && passed.length > 0) || !sharesContext(tag)) return passed;
  return [...passed, ...visibleAt(index, from, dependency.span.start, name, seen)];
}

/** The names of Django's `include "x" with a=1`. */
export function passedBy(analysis: Analysis, { words }: Tag): Mention[] {
  return words.flatMap((word, place) => {
    const mention = is(words[place + 1], "=") ? analysis.mentionAt(word.start) : undefined;
    return mention?.kind === "passed" ? mention : [];
  });
}

export function sharesContext({ name, words }: Tag): boolean {
  if (is(words.at(-1), "context") && is(words.at(-2), "with", "without")) return is(words.at(-2), "with");
  return name === "include" && !words.some((word) => is(word, "only"));
}

/** What the template that this tag imports has to offer. */
export function exportsAt(index: ProjectIndex, analysis: Analysis, tag: Tag): Definition[] {
  return index.targetsOf(analysis.dependencyOf(tag), analysis).flatMap((target) => exportsOf(index, target));
}

export function exportsOf(index: ProjectIndex, module: Analysis): Definition[] {
  return [module, ...index.ancestorsOf(module)].flatMap((member) =>
    member.symbols.exports.flatMap((name) => definitionOf(member, member.symbols.root.bindings.get(name))),
  );
}

export function tagOf({ analysis, spans }: Definition): Tag | undefined {
  return analysis.tagAt(spans[0].start);
}

/** The exports of those among `owners` that are imported templates. */
export function membersOf(index: ProjectIndex, owners: readonly Definition[]): Definition[] {
  return owners.flatMap((owner) => {
    const tag = tagOf(owner);
    return tag?.name === "import" ? exportsAt(index, owner.analysis, tag) : [];
  });
}

/** With each name that `from` imports replaced by what the other template defines, where that can be found. */
export function originsOf(index: ProjectIndex, definitions: readonly Definition[]): Definition[] {
  return definitions.flatMap((definition) => {
    const tag = definition.kind === "import" ? tagOf(definition) : undefined;
    if (tag?.name !== "from") return definition;
    const place = tag.words.findIndex(({ start }) => start === definition.spans[0].start);
    const original = tag.words[is(tag.words[place - 1], "as") ? place - 2 : place];
    const origins = named(original?.text ?? "", exportsAt(index, definition.analysis, tag));
    return origins.length > 0 ? origins : definition;
  });
}

/** What a callee stands for, through imports and through aliases such as `set input = forms.field`. */
function macrosBehind(index: ProjectIndex, analysis: Analysis, callee: Mention): Definition[] {
  const callees = new Map([[callee, analysis]]);
  const found: Definition[] = [];
  for (const [mention, owner] of callees) {
    for (const definition of originsOf(index, definitionsOf(index, owner, mention))) {
      const value = aliasedBy(definition);
      if (value) callees.set(value, definition.analysis);
      else found.push(definition);
    }
  }
  return found;
}

/** The name or path that is all of a variable's first value. */
function aliasedBy({ analysis, kind, spans }: Definition): Mention | undefined {
  const target = kind === "variable" ? analysis.mentionAt(spans[0].start) : undefined;
  const [sign, ...value] = target ? wordsAround(target, 1, 2, 3, 4, 5) : [];
  const length = is(value[1], ".") ? 3 : 1;
  const last = value[length - 1];
  const isWhole = is(sign, "=") && (!value[length] || is(value[length], ","));
  return isWhole && last?.type === "name" ? analysis.mentionAt(last.start) : undefined;
}

export function parametersOf(macro: Definition): Definition[] {
  const tag = macro.kind === "macro" ? tagOf(macro) : undefined;
  if (!tag) return [];
  const scope = macro.analysis.scopes.around(tag.contents.end).find(({ kind }) => kind === "macro");
  const own = among(macro.analysis, scope?.bindings ?? new Map(), undefined);
  return own.filter(({ kind, spans }) => kind === "parameter" && touches(tag, spans[0].start));
}

/** The same for all ways to reach one definition. */
export function keyOf({ analysis, kind, spans }: Definition): string {
  return `${kind === "template" ? "" : spans[0].start} ${analysis.document.file.id}`;
}
