import { tokenize } from "../../../languages/jinja/syntax/lexer.ts";
import { resolveSyntax } from "../../../languages/jinja/syntax/options.ts";
import type { NunjucksEnvironment } from "../../../languages/nunjucks/environment.ts";
import { HELP } from "../../../languages/nunjucks/library/help.ts";
import type { Adapter } from "../adapter.ts";
import { nameIn } from "../help.ts";
import { tagsAmong } from "./jinja.ts";

export function nunjucksAdapter(environment: NunjucksEnvironment): Adapter {
  const delimiters = Object.entries(environment.options.tags ?? {});
  const syntax = resolveSyntax(Object.fromEntries(delimiters.map(([name, text]) => [`${name}String`, text])));
  const context = ["with context", "without context"];
  const loop = HELP.locals.for ?? {};
  return {
    help: { ...HELP, locals: { ...HELP.locals, asyncEach: loop, asyncAll: loop } },
    keywords: "and or not in is if else true false none null".split(" "),
    tagKeywords: { include: ["ignore missing"], import: ["as", ...context], from: ["import", "as", ...context] },
    opaqueTags: ["verbatim"],
    blockName: /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u,
    // Jinja's lexer finds the same tags, and can tell where a half-typed one ends.
    tagsOf: ({ source }) => tagsAmong(tokenize(source.text, syntax, true)),
    vocabulary: () => ({ tags: Object.keys(HELP.tags).map(nameIn), filters: environment.runtime.filters.keys() }),
    seesLocals: () => true,
  };
}
