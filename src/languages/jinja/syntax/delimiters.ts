import { INLINE_SPACE, SPACE } from "../../../python/whitespace.ts";
import type { SyntaxOptions } from "./options.ts";

export type CodeKind = "variable" | "block" | "lineStatement";
export type OpenerKind = CodeKind | "lineComment" | "comment";

export const LINE_START = "(?<![^\\r\\n])";

/** The patterns that find tags, for one set of syntax options. */
export interface DelimiterPatterns {
  /** Finds the next opening delimiter. The group that matched is the index into `kinds`, from 1. */
  readonly opener: RegExp;
  readonly kinds: readonly OpenerKind[];
  /** The rest of a `raw` tag, after its opening delimiter and mark. */
  readonly rawRest: RegExp;
  readonly endRaw: RegExp;
  /** The end of a tag of code. Its groups are the whitespace before it, the closing delimiter, and the mark in that. */
  readonly closers: Readonly<Record<CodeKind, RegExp>>;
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

/** A closing delimiter may itself begin with whitespace. */
function closerOf(mark: string, closer: string): RegExp {
  return new RegExp(`((?=${closer})|[${SPACE}]*(?![${SPACE}]))((${mark}?)${closer})`, "y");
}

function build(options: SyntaxOptions): DelimiterPatterns {
  const candidates: [kind: OpenerKind, lead: string, text: string | null][] = [
    ["variable", "", options.variableStartString],
    ["lineStatement", `${LINE_START}[ \\t\\v]*`, options.lineStatementPrefix],
    ["lineComment", `(?:${LINE_START}|(?<![${SPACE}]))[${INLINE_SPACE}]*`, options.lineCommentPrefix],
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
    closers: {
      variable: closerOf("-", literal(options.variableEndString)),
      block: closerOf("[-+]", end),
      // A line statement takes the blank lines after it along.
      lineStatement: new RegExp(`()(${gap}(?:[\\r\\n]|$))()`, "y"),
    },
    kinds: openers.map(({ kind }) => kind),
    rawRest: new RegExp(`${gap}raw${gap}(-?)${end}`, "y"),
    endRaw: new RegExp(`${start}([-+]?)${gap}endraw${gap}([-+]?)${end}`, "g"),
  };
}
