import type { Mark, Strip, TagSyntax } from "../../../tooling/tag-syntax.ts";
import { tokenize } from "../syntax/lexer.ts";
import { resolveSyntax, type SyntaxOptions } from "../syntax/options.ts";

export const JINJA_TAGS: TagSyntax = {
  scan: (text, options) => scan(text, resolveSyntax(options)),
  bodies: {
    if: { role: "choice", dividers: ["elif", "else"] },
    for: { role: "loop", dividers: ["else"] },
    block: { role: "block" },
    macro: { role: "macro" },
    call: { role: "call" },
    set: { role: "capture" },
    with: { role: "plain" },
    autoescape: { role: "plain" },
    cache: { role: "plain" },
    trans: { role: "literal", dividers: ["pluralize"] },
    raw: { role: "literal" },
  },
  silent: ["set", "do", "import", "from", "extends"],
  jumps: ["break", "continue"],
};

function scan(text: string, syntax: SyntaxOptions): Mark[] {
  const marks: Mark[] = [];
  let start = 0;
  for (const token of tokenize(text, syntax, true)) {
    const { type, end } = token;
    if (/_begin$|^comment$|^raw_end$/.test(type)) start = token.start;
    if (type === "variable_end") marks.push(markOf(text, "output", start, end, syntax));
    else if (type === "comment") marks.push(markOf(text, "comment", start, end, syntax));
    else if (/^(block_end|raw_)/.test(type)) marks.push(markOf(text, "statement", start, end, syntax));
  }
  return marks;
}

function markOf(text: string, kind: Mark["kind"], start: number, end: number, syntax: SyntaxOptions): Mark {
  const [opener, closer, prefix] = {
    output: [syntax.variableStartString, syntax.variableEndString, ""] as const,
    statement: [syntax.blockStartString, syntax.blockEndString, syntax.lineStatementPrefix ?? ""] as const,
    comment: [syntax.commentStartString, syntax.commentEndString, syntax.lineCommentPrefix ?? ""] as const,
  }[kind];
  const isEnclosed = text.startsWith(opener, start);
  const from = isEnclosed ? start + opener.length : text.indexOf(prefix, start) + prefix.length;
  const to = isEnclosed && text.endsWith(closer, end) ? Math.max(from, end - closer.length) : end;
  const [first, last] = [signAt(text, from), isEnclosed && to > from + 1 ? signAt(text, to - 1) : ""];
  const strip = (sign: string): Strip =>
    sign === "-" ? "all" : sign === "" && isEnclosed && kind !== "output" ? "line" : "none";
  const contents = { start: from + first.length, end: to - last.length };
  return { kind, start, end, contents, before: strip(first), after: strip(last) };
}

function signAt(text: string, offset: number): string {
  return text[offset] === "-" || text[offset] === "+" ? text.charAt(offset) : "";
}
