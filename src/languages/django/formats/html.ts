/** Cuts HTML into tags and text where Python's `html.parser` does, which is what Django's filters go by. */

export interface HtmlPiece {
  /** `raw` is the text of a script or the like, and `other` a comment or declaration. */
  readonly kind: "text" | "raw" | "start" | "end" | "other" | "unfinished";
  readonly text: string;
  /** Of a tag, in lower case. */
  readonly name: string;
}

const TAG_NAME = /[a-z][^\t\n\f\r />]*/iy;
/** One attribute, or what stands between two. A quote counts only after `=`. */
const TAG_PART =
  /[\t\n\f\r /]+|[^>][^\t\n\f\r /=>]*(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:'[^']*'?|"[^"]*"?|[^>\t\n\f\r ]*))?/y;
const RAW_TEXT = /^(script|style|xmp|iframe|noembed|noframes|plaintext)$/;
const ESCAPABLE_RAW_TEXT = /^(textarea|title)$/;

function matchAt(pattern: RegExp, html: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(html);
}

function endOf(pattern: RegExp, html: string, offset: number): number | undefined {
  return matchAt(pattern, html, offset) ? pattern.lastIndex : undefined;
}

function tagEnd(html: string, from: number): number | undefined {
  let offset = from;
  while (matchAt(TAG_PART, html, offset)) offset = TAG_PART.lastIndex;
  return offset < html.length ? offset + 1 : undefined;
}

/** The markup that starts at `start`. */
function markupAt(html: string, start: number): HtmlPiece {
  const isEnd = html[start + 1] === "/";
  const name = matchAt(TAG_NAME, html, start + (isEnd ? 2 : 1))?.[0].toLowerCase() ?? "";
  let end: number | undefined;
  if (name) end = tagEnd(html, TAG_NAME.lastIndex);
  else if (html.startsWith("<!--", start)) end = endOf(/--!?>/g, html, start + 4) ?? endOf(/-?>/y, html, start + 4);
  else end = endOf(html.startsWith("<![CDATA[", start) ? /]]>/g : />/g, html, start + 2);
  const kind = end === undefined ? "unfinished" : !name ? "other" : isEnd ? "end" : "start";
  return { kind, name, text: html.slice(start, end) };
}

export function* htmlPieces(html: string): Generator<HtmlPiece> {
  for (let offset = 0; offset < html.length; ) {
    const start = html.indexOf("<", offset);
    let piece: HtmlPiece;
    if (start !== offset) piece = { kind: "text", name: "", text: html.slice(offset, start < 0 ? undefined : start) };
    else if (/[a-z/!?]/i.test(html.charAt(start + 1))) piece = markupAt(html, start);
    else piece = { kind: start + 1 < html.length ? "text" : "unfinished", name: "", text: "<" };
    offset += piece.text.length;
    yield piece;
    const isRaw = RAW_TEXT.test(piece.name);
    if (piece.kind !== "start" || piece.text.endsWith("/>") || !(isRaw || ESCAPABLE_RAW_TEXT.test(piece.name)))
      continue;
    const closer =
      piece.name === "plaintext"
        ? null
        : matchAt(new RegExp(`</${piece.name}(?=[\\t\\n\\f\\r />])`, "gi"), html, offset);
    const text = html.slice(offset, closer?.index);
    offset += text.length;
    if (text) yield { kind: isRaw ? "raw" : "text", name: closer ? "" : piece.name, text };
  }
}
