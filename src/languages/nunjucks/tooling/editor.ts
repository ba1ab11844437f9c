import type { Adapter } from "../../../tooling/editor/adapter.ts";
import { nameIn } from "../../../tooling/editor/help.ts";
import type { NunjucksEnvironment } from "../nunjucks-environment.ts";
import { Tokenizer } from "../syntax/lexer.ts";
import { HELP } from "./help.ts";
import { tagsIn } from "./tags.ts";

export function nunjucksAdapter(environment: NunjucksEnvironment): Adapter {
  const context = ["with context", "without context"];
  const loop = HELP.locals.for ?? {};
  return {
    help: { ...HELP, locals: { ...HELP.locals, asyncEach: loop, asyncAll: loop } },
    keywords: "and or not in is if else true false none null".split(" "),
    tagKeywords: { include: ["ignore missing"], import: ["as", ...context], from: ["import", "as", ...context] },
    opaqueTags: ["verbatim"],
    blockName: /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u,
    tagsOf: ({ source }) => tagsIn(new Tokenizer(source.text, environment.options)),
    vocabulary: () => ({ tags: Object.keys(HELP.tags).map(nameIn), filters: environment.runtime.filters.keys() }),
    seesLocals: () => true,
    delegates: new Map([
      ["select", ["test", 0]],
      ["reject", ["test", 0]],
    ]),
    scoping: {
      macrosSeeOnlyContext: true,
      superSeesLocals: true,
      bindsInOrder: true,
      writesThrough: (tag, scope, isImported) =>
        tag === "set" && (scope === "root" ? isImported() : scope === "plain" || scope === "caller"),
    },
  };
}
