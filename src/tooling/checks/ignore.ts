import { suggestion } from "../../core/errors/suggest.ts";
import { groupBy } from "../editor/grouping.ts";
import { flatten, type Leaf, type Part } from "../parts.ts";
import { type Problems, RULES } from "./problems.ts";

/** After the rules, a reason may follow `--` or a colon. */
const DIRECTIVE = /^\s*jingu-ignore(?![\w-])(.*?)(?:\s--|:|$)/s;

/** Each rule that a `jingu-ignore` comment names silences one report: on the comment's line, or else on the next. */
export function applyIgnoreComments(text: string, parts: readonly Part[], problems: Problems): void {
  const comments = flatten(parts).filter((part): part is Leaf => part.kind === "comment");
  const lineOf = (offset: number): number => problems.positionOf(offset).lineno;
  const skipSpace = (offset: number): number => offset + text.slice(offset).search(/\S|$/);
  const ends = new Map(comments.map(({ start, end }) => [start, end]));
  const open = groupBy(problems.findings, ({ rule, start }) => `${rule} ${lineOf(start)}`);
  for (const comment of comments) {
    const named = DIRECTIVE.exec(text.slice(comment.contents.start, comment.contents.end))?.[1];
    if (named === undefined) continue;
    let next = skipSpace(comment.end);
    while (ends.has(next)) next = skipSpace(ends.get(next) as number);
    for (const rule of named.match(/[^\s,]+/g) ?? [""]) {
      if (!RULES.some((known) => known === rule)) {
        const message = rule
          ? `unknown rule '${rule}'${suggestion(rule, RULES)}`
          : "jingu-ignore needs the name of a rule";
        problems.report("unknown-rule", message, comment);
      }
      const [onLine = [], onNext = []] = [comment.start, next].map((offset) => open.get(`${rule} ${lineOf(offset)}`));
      const candidates = onLine.length > 0 ? onLine : onNext;
      // The first after the comment, or else the last before it.
      const [silenced] = candidates.splice(
        candidates.findIndex(({ start }) => start >= comment.end),
        1,
      );
      if (silenced) problems.silence(silenced);
    }
  }
}
