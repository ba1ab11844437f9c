import { suggestion } from "../../core/errors/suggest.ts";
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
      const candidates = problems.findings.filter((finding) => finding.rule === rule);
      const onLine = candidates.filter(({ start }) => lineOf(start) === lineOf(comment.start));
      const silenced =
        onLine.find(({ start }) => start >= comment.end) ??
        onLine.at(-1) ??
        candidates.find(({ start }) => lineOf(start) === lineOf(next));
      if (silenced) problems.silence(silenced);
    }
  }
}
