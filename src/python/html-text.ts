import { dissected, replaceMatches } from "../core/values/texts.ts";
import { namedReference, numericReference } from "./entities.ts";
import { SPACE, stripSpace } from "./whitespace.ts";

const REFERENCE = /&(?:#(\d+|x[\da-f]+)|[a-z\d]+);?/gi;
const SPACES = /* @__PURE__ */ new RegExp(`[${SPACE}]+`, "g");

/** Python's `html.unescape`. */
export function unescapeHtml(text: string): string {
  return replaceMatches(dissected(text, 0.5), REFERENCE, (reference, digits) =>
    digits ? numericReference(Number(`0${digits}`)) : namedReference(reference.slice(1)),
  );
}

/** The text of some HTML: no comments or tags, single spaces, and entities decoded. */
export function stripTags(text: string): string {
  const html = dissected(text, 0.5).includes("<!--") ? dropComments(text) : text;
  // Past the last `>` no tag can close, and each `<` there would search to the end.
  const end = html.lastIndexOf(">") + 1;
  const bare = html.slice(0, end).replace(/<[^>]*>/g, "") + html.slice(end);
  return unescapeHtml(stripSpace(bare).replace(SPACES, " "));
}

/** Looks at what is kept and not at the source, since the two sides of a comment can join into a new one. */
function dropComments(text: string): string {
  const kept: string[] = [];
  const endsWith = (mark: string): boolean => kept.slice(-mark.length).join("") === mark;
  let opening = -1;
  for (const char of dissected(text)) {
    kept.push(char);
    if (opening < 0) {
      if (char === "-" && endsWith("<!--")) opening = kept.length - 4;
    } else if (char === ">" && endsWith("-->")) {
      kept.length = opening;
      opening = -1;
    }
  }
  return kept.join("");
}
