import { groupBy } from "../grouping.ts";
import type { Mention } from "../mentions.ts";
import { findOccurrences, mentionsNamed, type Occurrence } from "../navigation.ts";
import type { ProjectIndex } from "../project-index.ts";
import { is, wordsAround } from "../tags.ts";
import { variableConflict } from "./variables.ts";

/** What the templates do with a macro, or with the body of a `call`, under any of its names. */
export interface Uses {
  /** The names in front of a `(` that may stand for it. */
  readonly callees: ReadonlySet<Mention>;
  /** None of those can stand for anything else. */
  readonly isExact: boolean;
  /** Where it is handed on in a way that cannot be followed. */
  readonly handover: Occurrence | undefined;
}

/** Follows a macro from its definition through imports and plain aliases. */
export function usesOfMacro(index: ProjectIndex, definition: Occurrence): Uses {
  const callees = new Set<Mention>();
  const names = new Set([definition.mention]);
  const seen = new Map<Mention, Occurrence>();
  let handover: Occurrence | undefined;
  let isExact = true;
  for (let found = [definition]; found.length > 0; ) {
    const aliases: Occurrence[] = [];
    for (const [name, seeds] of groupBy(found, ({ mention }) => mention.name)) {
      const occurrences = findOccurrences(index, seeds);
      if (variableConflict(index, occurrences, name)) [handover, isExact] = [handover ?? seeds[0], false];
      for (const occurrence of occurrences) {
        const { analysis, mention } = occurrence;
        if (seen.has(mention)) continue;
        seen.set(mention, occurrence);
        const alias = aliasOf(occurrence);
        if (alias) {
          names.add(alias);
          aliases.push({ analysis, mention: alias });
        } else if (isCalled(mention)) callees.add(mention);
        else if (isHandedOn(mention)) handover ??= occurrence;
      }
    }
    found = aliases;
  }
  isExact &&= [...seen.keys()].every((mention) => !mention.isDefinition || names.has(mention));
  return { callees, isExact, handover };
}

/** Any `caller` may be any body. Jinja also hands a body to a macro among its `kwargs`. */
export function usesOfCaller(index: ProjectIndex): Uses {
  const callers = mentionsNamed(index, "caller").filter(({ mention }) => mention.kind !== "keyword");
  const rests = mentionsNamed(index, "kwargs").filter(({ mention }) => !is(wordsAround(mention, -1)[0], "**"));
  return {
    callees: new Set(callers.map(({ mention }) => mention).filter(isCalled)),
    isExact: false,
    handover: callers.find(({ mention }) => !isCalled(mention) && isHandedOn(mention)) ?? rests[0],
  };
}

/** The `b` of `import a as b`, `set b = a` or `with b = a`. */
function aliasOf({ analysis, mention }: Occurrence): Mention | undefined {
  const [next, renamed] = wordsAround(mention, 1, 2);
  if (mention.kind === "imported") return is(next, "as") && renamed ? analysis.mentionAt(renamed.start) : undefined;
  const { name, words } = mention.tag;
  const [target, sign] = wordsAround(mention.kind === "member" ? mention.owner : mention, -2, -1);
  const isWhole = name === "set" ? !next && target === words[1] : name === "with" && (!next || is(next, ","));
  const alias = isWhole && target && is(sign, "=") ? analysis.mentionAt(target.start) : undefined;
  return alias?.isDefinition ? alias : undefined;
}

function isCalled(mention: Mention): boolean {
  return !mention.isDefinition && is(wordsAround(mention, 1)[0], "(");
}

/** Unless it is only defined, imported or tested. */
function isHandedOn(mention: Mention): boolean {
  const [before, next] = wordsAround(mention, -1, 1);
  const isTested = is(next, "is") || (is(before, "if", "elif", "not") && (!next || is(next, "and", "or", "else")));
  return !mention.isDefinition && mention.kind !== "imported" && !isTested;
}
