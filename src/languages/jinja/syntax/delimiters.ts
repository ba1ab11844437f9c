import { SPACE } from "../../../python/whitespace.ts";
import type { SyntaxOptions } from "./options.ts";

export type OpenerKind = "variable" | "lineStatement" | "lineComment" | "comment" | "block";

/** The patterns that find tags, for one set of syntax options. */
export interface DelimiterPatterns {
  /** Finds the next opening delimiter. The group that matched is the index into `kinds`, from 1. */
  readonly opener: RegExp;
  readonly kinds: readonly OpenerKind[];
  /** The rest of a `raw` tag, after its opening delimiter and mark. */
  readonly rawRest: RegExp;
  readonly endRaw: RegExp;
  /** Both closing delimiters begin as is usual, so the lexer need not look for them at most tokens. */
  readonly hasPlainClosers: boolean;
}

let last: { readonly key: string; readonly delimiters: DelimiterPatterns } | undefined;

/** Most programs have one set of delimiters, though they may have many environments. */
export function delimitersOf(options: SyntaxOptions): DelimiterPatterns {
  const { blockStartString, blockEndString, variableStartString, variableEndString, commentStartString } = options;
  const marks = [blockStartString, blockEndString, variableStartString, variableEndString, commentStartString];
  const key = [...marks, options.lineStatementPrefix, options.lineCommentPrefix].join("\0");
  if (last?.key !== key) last = { key, delimiters: build(options) };
  return last.delimiters;
}

function literal(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

function build(options: SyntaxOptions): DelimiterPatterns {
  const lineStart = "(?<![^\\r\\n])";
  const inlineSpace = `(?:(?![\\r\\n])[${SPACE}])*`;
  const candidates: [kind: OpenerKind, lead: string, text: string | null][] = [
    ["variable", "", options.variableStartString],
    ["lineStatement", `${lineStart}[ \\t\\v]*`, options.lineStatementPrefix],
    ["lineComment", `(?:${lineStart}|(?<![${SPACE}]))${inlineSpace}`, options.lineCommentPrefix],
    ["comment", "", options.commentStartString],
    ["block", "", options.blockStartString],
  ];
  // Where one delimiter begins with another, as `<%=` with `<%`, the longer wins.
  const openers = candidates
    .flatMap(([kind, lead, text]) =>
      text ? [{ kind, length: text.length, pattern: `(${lead}${literal(text)})` }] : [],
    )
    .sort((a, b) => b.length - a.length);
  const [start, end, gap] = [literal(options.blockStartString), literal(options.blockEndString), `[${SPACE}]*`];
  return {
    opener: new RegExp(openers.map(({ pattern }) => pattern).join("|"), "g"),
    hasPlainClosers: [options.blockEndString, options.variableEndString].every((closer) =>
      /^[-#$%&)*+/>?@\]}]/.test(closer),
    ),
    kinds: openers.map(({ kind }) => kind),
    rawRest: new RegExp(`${gap}raw${gap}(-?)${end}`, "y"),
    endRaw: new RegExp(`${start}([-+]?)${gap}endraw${gap}([-+]?)${end}`, "g"),
  };
}
