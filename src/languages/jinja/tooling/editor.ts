import { byStart } from "../../../core/errors/diagnostics.ts";
import type { Adapter } from "../../../tooling/editor/adapter.ts";
import { is, type TagSpan } from "../../../tooling/editor/tags.ts";
import type { Environment } from "../environment.ts";
import { DELEGATES } from "../library/delegates.ts";
import { CORE_TAGS } from "../syntax/tags.ts";
import { MISSING_DELIMITER, type Token } from "../syntax/tokens.ts";
import type { Root } from "../syntax/tree.ts";
import { quotedExpressions } from "./components.ts";
import { HELP } from "./help.ts";

export function jinjaAdapter(environment: Environment): Adapter {
  const context = ["with context", "without context"];
  return {
    help: HELP,
    keywords: "and or not in is if else true false none".split(" "),
    tagKeywords: {
      for: ["recursive"],
      block: ["scoped", "required"],
      include: ["ignore missing", ...context],
      import: ["as", ...context],
      from: ["import", "as", ...context],
      trans: ["trimmed", "notrimmed"],
    },
    opaqueTags: [],
    blockName: /^[\p{ID_Start}_][\p{ID_Continue}-]*$/u,
    tagsOf({ source, tree }) {
      const quoted = environment.extensions.has("components") ? quotedExpressions(source.text, tree as Root) : [];
      return [...tagsAmong((tree as Root).tokens), ...quoted].sort(byStart);
    },
    vocabulary: () => ({
      tags: [...CORE_TAGS.keys(), "raw", ...[...environment.extensions.values()].flatMap(({ tags }) => [...tags])],
      filters: environment.runtime.filters.keys(),
    }),
    seesLocals: ({ words }) => words.slice(2).some((word) => is(word, "scoped")),
    scoping: { macrosShowNames: true },
    filtersTakeKeywords: true,
    delegates: DELEGATES,
  };
}

function tagsAmong(tokens: readonly Token[]): TagSpan[] {
  const tags: TagSpan[] = [];
  let opener: Token | undefined;
  for (const token of tokens) {
    const { type, value, start, end } = token;
    if (type === "block_begin" || type === "variable_begin") opener = token;
    else if (opener && (type === "block_end" || type === "variable_end" || type === "eof")) {
      const kind = opener.type === "block_begin" ? "statement" : "output";
      const isClosed = type !== "eof" && value !== MISSING_DELIMITER;
      tags.push({ kind, start: opener.start, end, contents: { start: opener.end, end: start }, isClosed });
      opener = undefined;
    } else if (type === "raw_begin" || type === "raw_end") {
      const { 0: name = "", index = 0 } = /(end)?raw/.exec(value) ?? { index: 0 };
      const contents = { start: start + index, end: start + index + name.length };
      tags.push({ kind: "statement", start, end, contents, isClosed: true });
    }
  }
  return tags;
}
