import { spanAt } from "../../../../tooling/editor/tags.ts";
import type { SyntaxOptions } from "../../syntax/options.ts";
import type { Token } from "../../syntax/tokens.ts";
import { commentText } from "./comments.ts";
import type { Outline, Tag } from "./outline.ts";

/** The tags that `prettier-ignore` comments exempt, and those that a component would get as text. */
export function ignoredTags(outline: Outline, syntax: SyntaxOptions): Set<Tag> {
  const { allTags, comments, quotedArguments, statementEnds } = outline;
  const ignored = new Set(allTags.filter(({ start }) => spanAt(quotedArguments, start)));
  let inRange = false;
  let ignoresNext = false;
  let statementEnd = 0;
  for (const item of [...allTags, ...comments].sort((a, b) => a.start - b.start)) {
    if ("opener" in item) {
      const ownEnd = statementEnds.get((item.contents[0] as Token).start) ?? item.end;
      if (ignoresNext) statementEnd = Math.max(statementEnd, ownEnd);
      if (inRange || item.start < statementEnd) ignored.add(item);
      ignoresNext = false;
      continue;
    }
    const directive = commentText(item, syntax);
    if (directive === "prettier-ignore") ignoresNext = true;
    else if (directive === "prettier-ignore-start") inRange = true;
    else if (directive === "prettier-ignore-end") inRange = false;
  }
  return ignored;
}
