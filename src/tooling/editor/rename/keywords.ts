import type { Analysis } from "../analysis.ts";
import { valueFor } from "../grouping.ts";
import type { Mention } from "../mentions.ts";
import { mentionsNamed, type Occurrence } from "../navigation.ts";
import type { ProjectIndex } from "../project-index.ts";
import { Refusal } from "../refusal.ts";
import { type Bracket, followBrackets, is, type Word } from "../tags.ts";
import { type Uses, usesOfCaller, usesOfMacro } from "./macros.ts";

/** A keyword in a call, or what may stand for any keyword. */
interface Argument {
  readonly analysis: Analysis;
  readonly word: Word;
  /** Absent unless it is a plain name or path. */
  readonly callee: Mention | undefined;
}

/** The keyword arguments that go to these parameters. Throws if there may be others, or if the new name would take some. */
export function keywordsFor(index: ProjectIndex, parameters: readonly Occurrence[], name: string): Occurrence[] {
  const old = parameters[0]?.mention.name;
  if (old === undefined) return [];
  const given = index.all().flatMap((analysis) => argumentsIn(analysis, [old, name, "**", "__keywords"]));
  const inspector = index.all().find(readsParameterNames);
  if (given.length === 0 && !inspector) return [];
  const keywords = parameters.flatMap((parameter) => {
    const uses = usesOfOwner(index, parameter);
    if (inspector && uses.handover)
      throw new Refusal(`${inspector.document.path} may read the names of the parameters`);
    return keywordsAmong(index, given, uses, old, name);
  });
  return [...new Map(keywords.map((keyword) => [keyword.mention, keyword])).values()];
}

function keywordsAmong(
  index: ProjectIndex,
  given: readonly Argument[],
  uses: Uses,
  old: string,
  name: string,
): Occurrence[] {
  const isOther = otherFunctions(index, uses);
  return given.flatMap(({ analysis, word, callee }) => {
    const { path } = analysis.document;
    const isCall = callee !== undefined && uses.callees.has(callee);
    if (!isCall && word.text !== "__keywords" && (!uses.handover || (callee && isOther(callee)))) return [];
    if (word.text === name) throw new Refusal(`'${name}' is already used in ${path}, as a keyword`);
    if (word.text !== old) throw new Refusal(`${path} may pass '${old}' through '${word.text}'`);
    const mention = analysis.mentionAt(word.start);
    if (isCall && uses.isExact && mention?.kind === "keyword") return { analysis, mention };
    const receiver = callee ? `'${callee.name}'` : "a function";
    throw new Refusal(`${path} passes '${old}' to ${receiver}, whose parameters are known only at run time`);
  });
}

/** As `field.arguments` does in Jinja. */
function readsParameterNames(analysis: Analysis): boolean {
  return (
    analysis.text.includes("arguments") &&
    analysis.tags.some(({ words }) => words.some(({ text }) => text === "arguments"))
  );
}

function usesOfOwner(index: ProjectIndex, parameter: Occurrence): Uses {
  const { analysis, mention } = parameter;
  const kind = mention.kind === "variable" && analysis.scopes.homeOf(mention.binding).kind;
  const macro = kind === "macro" && analysis.mentionAt(mention.tag.words[1]?.start ?? 0);
  if (macro) return usesOfMacro(index, { analysis, mention: macro });
  // An arrow function is a value from the start.
  return kind === "caller" ? usesOfCaller(index) : { callees: new Set(), isExact: false, handover: parameter };
}

/** Tells the callees that cannot hold a function which was handed on, since nothing but a `macro` tag defines their name. */
function otherFunctions(index: ProjectIndex, { callees, handover }: Uses): (callee: Mention) => boolean {
  const ownNames = new Set(["caller", handover?.mention.name, ...Array.from(callees, ({ name }) => name)]);
  const known = new Map<string, boolean>();
  const isOnly = (kind: "macro" | "import", name: string): boolean =>
    valueFor(known, `${kind} ${name}`, () => {
      const definitions = mentionsNamed(index, name).filter(({ mention }) => mention.isDefinition);
      const isPlain = ({ mention: { tag, start } }: Occurrence): boolean =>
        tag.name === kind && (kind === "import" || start === tag.words[1]?.start);
      return definitions.every(isPlain) && (kind === "macro" || definitions.length > 0);
    });
  return (callee) =>
    !ownNames.has(callee.name) &&
    isOnly("macro", callee.name) &&
    (callee.kind !== "member" || (callee.owner.kind === "variable" && isOnly("import", callee.owner.name)));
}

/** Those that are written as one of these words. Nunjucks takes a dict with `__keywords` for keyword arguments. */
function argumentsIn(analysis: Analysis, wanted: readonly string[]): Argument[] {
  if (!wanted.some((text) => analysis.text.includes(text))) return [];
  return analysis.tags.flatMap(({ name, words }) => {
    const open: Bracket[] = [];
    return words.flatMap((word, place) => {
      followBrackets(open, word, place);
      const bracket = open.at(-1)?.index;
      if (bracket === undefined || !wanted.includes(word.text)) return [];
      if (word.text === "__keywords") return { analysis, word, callee: undefined };
      const isArgument = is(words[place - 1], "(", ",") && (is(word, "**") || is(words[place + 1], "="));
      const isParameter = (name === "macro" && bracket === 2) || (name === "call" && bracket === 1);
      const before = words[bracket - 1];
      if (!isArgument || isParameter || !is(words[bracket], "(") || !before) return [];
      const callee = before.type === "name" ? analysis.mentionAt(before.start) : undefined;
      if (callee?.kind === "filter" || callee?.kind === "test") return [];
      return { analysis, word, callee: callee?.start === before.start ? callee : undefined };
    });
  });
}
