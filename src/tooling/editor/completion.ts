import type { Span } from "../../core/errors/source.ts";
import type { BuiltinKind } from "../../core/values/callable.ts";
import { spellEntry } from "../typescript/entries.ts";
import { type Cursor, callAt, openTags, roleAfter, tagsBefore } from "./cursor.ts";
import { type Definition, exportsOf, membersOf, originsOf, partsOf, visibleAt } from "./definitions.ts";
import { describeBuiltin, describeCallee, describeDefinition, describeGlobal, localsAt } from "./describe.ts";
import { type Help, tagHelp } from "./help.ts";
import { parametersIn } from "./signatures.ts";
import { is, pathBefore } from "./tags.ts";

export type CompletionKind =
  | BuiltinKind
  | ("tag" | "keyword" | "library" | "template" | "block")
  | ("variable" | "global" | "macro" | "parameter" | "field");

export interface Completion extends Partial<Help> {
  readonly label: string;
  readonly kind: CompletionKind;
}

/** The span is the text that an item replaces. The likeliest items come first, and none is left out for its spelling. */
export interface Completions extends Span {
  readonly items: readonly Completion[];
  readonly isInString?: boolean;
}

const TEMPLATE_TAGS = ["extends", "include", "import", "from"];

export function complete(cursor: Cursor): Completions {
  const { start, end, items } = completeInString(cursor) ?? completePartName(cursor) ?? completeName(cursor);
  const unique = new Map<string, Completion>();
  for (const item of items) if (!unique.has(item.label)) unique.set(item.label, item);
  return { start, end, items: [...unique.values()], isInString: cursor.word.type === "string" };
}

function itemsOf(
  kind: CompletionKind,
  labels: Iterable<string>,
  describe: (label: string) => readonly Help[] = () => [],
): Completion[] {
  return Array.from(labels, (label) => ({ label, kind, ...describe(label)[0] }));
}

function definitionItems({ index }: Cursor, definitions: readonly Definition[]): Completion[] {
  const nearest = new Map<string, Definition>();
  for (const definition of definitions) if (!nearest.has(definition.name)) nearest.set(definition.name, definition);
  return Array.from(nearest.values(), (definition) => {
    const [origin = definition] = originsOf(index, [definition]);
    const isPart = origin.kind === "block" || origin.kind === "partial";
    const kind = origin.kind === "macro" ? "macro" : isPart ? "block" : "variable";
    return { label: definition.name, kind, ...describeDefinition(origin) };
  });
}

function builtinItems(cursor: Cursor, kind: BuiltinKind): Completion[] {
  const { adapter, project } = cursor.index;
  const names =
    kind === "filter" ? adapter.vocabulary(tagsBefore(cursor)).filters : project.environment.runtime.tests.keys();
  const spellable = [...names].filter((name) => /^[\p{ID_Continue}.$]+$/u.test(name));
  return itemsOf(kind, spellable, (name) => describeBuiltin(cursor.index, kind, name));
}

function completeInString(cursor: Cursor): Completions | undefined {
  const { index, analysis, offset, tag, word, before } = cursor;
  if (word.type !== "string") return undefined;
  // An open string runs to the end of the tag, or further.
  const isClosed = word.end < tag.contents.end && !/[\r\n]/.test(word.text);
  const span = { start: word.start, end: isClosed ? word.end : offset };
  const call = callAt(cursor);
  if (call) {
    const [kind, position] = (call.role === "filter" && cursor.index.adapter.delegates?.get(call.path.join("."))) || [];
    return { ...span, items: kind && call.isAtStart && call.position === position ? builtinItems(cursor, kind) : [] };
  }
  if (!TEMPLATE_TAGS.includes(tag.name) || !is(before.at(-1), tag.name, "[", ",", "else", "or")) {
    return { ...span, items: [] };
  }
  const hash = word.text.indexOf("#");
  if (hash < 0 || offset <= word.start + hash) {
    return { ...span, items: itemsOf("template", index.workspace.names(analysis.document.file)) };
  }
  const owner = index.find(word.text.slice(0, hash), analysis);
  return {
    ...span,
    start: word.start + hash + 1,
    items: definitionItems(cursor, owner ? partsOf(owner, "partial") : []),
  };
}

function completePartName(cursor: Cursor): Completions | undefined {
  const { index, analysis, offset, tag, word, before } = cursor;
  const start = before[1]?.start ?? word.start;
  if (before.length === 0 || /\s/.test(analysis.text.slice(start, offset))) return undefined;
  const span = { start, end: word.end };
  if (tag.name === "partial") return { ...span, items: definitionItems(cursor, partsOf(analysis, "partial")) };
  if (tag.name === "endblock") {
    const opener = openTags(cursor).findLast(({ name }) => name === "block");
    const blocks = partsOf(analysis, "block").filter(({ spans }) => opener && spans[0].start < opener.end);
    return { ...span, items: definitionItems(cursor, blocks.slice(-1)) };
  }
  if (tag.name !== "block") return undefined;
  const filled = partsOf(analysis, "block").filter(({ spans }) => spans[0].start !== start);
  const inherited = index.ancestorsOf(analysis).flatMap((ancestor) => partsOf(ancestor, "block"));
  const unfilled = inherited.filter(({ name }) => !filled.some((block) => block.name === name));
  return { ...span, items: definitionItems(cursor, unfilled) };
}

function completeName(cursor: Cursor): Completions {
  return { start: cursor.word.start, end: cursor.word.end, items: namesAt(cursor) };
}

function namesAt(cursor: Cursor): Completion[] {
  const { index, analysis, tag, before } = cursor;
  const { adapter, project } = index;
  if (tag.kind === "statement" && before.length === 0) return tagItems(cursor);
  if (tag.name === "load") return itemsOf("library", adapter.vocabulary([]).libraries ?? []);
  if (is(before.at(-1), ".")) return fieldItems(cursor, pathBefore(before, before.length - 1));
  if (tag.name === "from" && is(before.at(-1), "import", ",")) {
    const module = before[1] && index.find(before[1].text, analysis);
    return definitionItems(cursor, module ? exportsOf(index, module) : []);
  }
  const role = roleAfter(before, tag, project.environment.runtime.tests.size > 0);
  if (role !== "value") return builtinItems(cursor, role);
  const isNewName =
    is(before.at(-1), "as") || (before.length === 1 && ["for", "macro", "partialdef"].includes(tag.name));
  if (isNewName) return [];
  const own = itemsOf(
    "keyword",
    Object.hasOwn(adapter.tagKeywords, tag.name) ? (adapter.tagKeywords[tag.name] ?? []) : [],
  );
  if (tag.name === "block" || tag.name === "partialdef") return own;
  return [...keywordArguments(cursor), ...variableItems(cursor), ...own, ...itemsOf("keyword", adapter.keywords)];
}

/** The end of the innermost open tag comes first. */
function tagItems(cursor: Cursor): Completion[] {
  const { adapter } = cursor.index;
  const { name = "", laterTags = [] } = openTags(cursor).at(-1) ?? {};
  return [
    ...itemsOf("tag", [...laterTags.slice(-1), ...laterTags], () => tagHelp(adapter.help.tags, name)),
    ...itemsOf("tag", adapter.vocabulary(tagsBefore(cursor)).tags, (tag) => tagHelp(adapter.help.tags, tag)),
  ];
}

function keywordArguments(cursor: Cursor): Completion[] {
  const call = callAt(cursor);
  const takesKeywords = call?.role === "value" || cursor.index.adapter.filtersTakeKeywords;
  if (!call?.isAtStart || !takesKeywords) return [];
  const parameters = describeCallee(cursor, call).flatMap(({ signature }) => parametersIn(signature));
  return itemsOf(
    "parameter",
    parameters.filter(({ name }) => !name.startsWith("*")).map(({ name }) => `${name}=`),
  );
}

function variableItems(cursor: Cursor): Completion[] {
  const { index, analysis, offset, word } = cursor;
  const isDefinedYet = ({ analysis: owner, kind, spans }: Definition): boolean =>
    owner !== analysis || kind === "macro" || spans[0].end < word.start;
  const locals = localsAt(cursor);
  const { globals } = index.project.environment;
  const data = [analysis, ...index.ancestorsOf(analysis)].flatMap((member) =>
    member.mentions.flatMap((mention) => {
      const isData = mention.kind === "variable" && mention.binding.kind === "context" && !globals.has(mention.name);
      return isData && !(member === analysis && mention.start === word.start) ? mention.name : [];
    }),
  );
  return [
    ...definitionItems(cursor, visibleAt(index, analysis, offset).filter(isDefinedYet)),
    ...itemsOf(
      "variable",
      [...locals.keys()].filter((path) => !path.includes(".")),
      (name) => locals.get(name) ?? [],
    ),
    ...(index.declaredIn(analysis)?.variables ?? []).map(
      (entry): Completion => ({ label: entry.name.text, kind: "variable", signature: spellEntry(entry), summary: "" }),
    ),
    ...itemsOf("variable", [...data, ...(index.workspace.suppliesOf?.(analysis.document.file)?.names ?? [])]),
    ...itemsOf("global", globals.keys(), (name) => describeGlobal(index, name)),
  ];
}

function fieldItems(cursor: Cursor, path: readonly string[]): Completion[] {
  const { index, analysis, offset, word } = cursor;
  const [root, ...steps] = path;
  if (root === undefined) return [];
  const family = [analysis, ...index.ancestorsOf(analysis)];
  if (path.join(".") === "self" && index.adapter.help.locals.block?.self) {
    return definitionItems(
      cursor,
      family.flatMap((member) => partsOf(member, "block")),
    );
  }
  const exported = steps.length === 0 ? membersOf(index, visibleAt(index, analysis, offset, root)) : [];
  if (exported.length > 0) return definitionItems(cursor, exported);
  const prefix = `${path.join(".")}.`;
  const provided = [...localsAt(cursor)].filter(([name]) => name.startsWith(prefix));
  if (provided.length > 0) {
    return provided.map(([name, [help]]) => ({ label: name.slice(prefix.length), kind: "field", ...help }));
  }

  const roots = analysis.fields.pathsOf(root, analysis.bindingsAt(offset).get(root));
  const owners = roots.map((each) => [each, ...steps].join(".")).reverse();
  const names = new Set<string>();
  for (const member of [...family, ...index.all()]) {
    for (const owner of owners) {
      for (const field of member.fields.of(owner))
        if (member !== analysis || field.start !== word.start) names.add(field.name);
    }
  }
  return itemsOf("field", names);
}
