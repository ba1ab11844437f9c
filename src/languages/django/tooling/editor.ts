import type { Adapter, Scoping, Vocabulary } from "../../../tooling/editor/adapter.ts";
import { is, type Tag, type TagSpan } from "../../../tooling/editor/tags.ts";
import type { DjangoSymbols } from "../bind/bind.ts";
import { dialectOf } from "../dialect.ts";
import type { DjangoEnvironment } from "../django-environment.ts";
import { settingsOf } from "../runtime/settings.ts";
import { type Token, tokenize } from "../syntax/lexer.ts";
import type { Dialect } from "../syntax/parser.ts";
import { HELP } from "./help.ts";

export function djangoAdapter(environment: DjangoEnvironment): Adapter {
  const dialect = dialectOf(settingsOf(environment.options).libraries);
  const condition = "and or not in is".split(" ");
  const translate = ["as", "context", "noop"];
  const blockTranslate = "with count context trimmed asvar".split(" ");
  return {
    help: HELP,
    keywords: ["True", "False", "None"],
    tagKeywords: {
      ...Object.fromEntries("firstof now querystring static url widthratio".split(" ").map((tag) => [tag, ["as"]])),
      ...Object.fromEntries("autoescape localize localtime".split(" ").map((tag) => [tag, ["on", "off"]])),
      if: condition,
      elif: condition,
      for: ["in", "reversed"],
      include: ["with", "only"],
      cycle: ["as", "silent"],
      regroup: ["by", "as"],
      partialdef: ["inline"],
      translate,
      trans: translate,
      blocktranslate: blockTranslate,
      blocktrans: blockTranslate,
    },
    opaqueTags: ["comment"],
    blockName: /^[\p{ID_Continue}.-]+$/u,
    tagsOf: ({ source }) => tokenize(source.text, true).flatMap(tagOf),
    vocabulary: (before) => loadedBy(before, dialect),
    seesLocals: () => true,
    scoping: SCOPING,
  };
}

const SCOPING: Scoping = {
  superSeesLocals: true,
  skipsTopLevelOfChild: true,
  refusesUnderscore: true,
  changesData: true,
  writesThrough: (tag, scope) => tag === "cycle" || scope === "partial",
  contextReaders: ({ contextUses, inclusions }: DjangoSymbols, names) => [
    ...contextUses,
    ...(names.includes("request") ? ["querystring", "url"] : []),
    ...(names.includes("csrf_token") ? ["csrf_token", ...inclusions] : []),
  ],
};

function tagOf({ kind, start, end, isHalfTyped }: Token): TagSpan[] {
  if (kind === "text" || kind === "comment") return [];
  const contents = { start: start + 2, end: isHalfTyped ? end : end - 2 };
  return [{ kind: kind === "tag" ? "statement" : "output", start, end, contents, isClosed: !isHalfTyped }];
}

function loadedBy(before: readonly Tag[], { builtins, libraries }: Dialect): Vocabulary {
  const namesOf = (kind: "tags" | "filters"): string[] => {
    const loaded = before.flatMap(({ name, words }) => {
      if (name !== "load") return [];
      const offered = words.flatMap(({ text }) => [...(libraries.get(text)?.[kind].keys() ?? [])]);
      return is(words.at(-2), "from") ? offered.filter((each) => words.some((word) => is(word, each))) : offered;
    });
    return [...builtins[kind].keys(), ...loaded];
  };
  return { tags: namesOf("tags"), filters: namesOf("filters"), libraries: libraries.keys() };
}
