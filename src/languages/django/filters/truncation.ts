import { codePointLength, sliceCodePoints } from "../../../core/values/code-points.ts";
import { unescapeHtml } from "../../../python/html-text.ts";
import { split } from "../../../python/strings/edit.ts";
import { SPACE } from "../../../python/whitespace.ts";
import { htmlPieces } from "../formats/html.ts";
import { toInt } from "../formats/numbers.ts";
import type { Context } from "../runtime/context.ts";
import { coreMessages } from "../runtime/gettext.ts";
import { escapeHtml } from "../runtime/text.ts";
import type { Heading } from "./filter.ts";
import { type Filter, safeTextFilter } from "./filter.ts";

const VOID_ELEMENTS = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr|frame|spacer)$/;
const BETWEEN_WORDS = /* @__PURE__ */ new RegExp(`(?<=[^${SPACE}])[${SPACE}]+(?=[^${SPACE}])`);

/** A length that is no number leaves the text as it is. */
function truncating(heading: Heading, cut: (text: string, length: number, context: Context) => string): Filter {
  return safeTextFilter({
    ...heading,
    params: ["length"],
    run: (text, argument, context) => {
      const length = toInt(argument);
      return length === undefined ? text : length <= 0 ? "" : cut(text, Number(length), context);
    },
  });
}

function withEllipsis(text: string, context: Context): string {
  const pattern = coreMessages.gettext(context, "%(truncated_text)s…", "String to return when truncating text");
  return pattern.replace("%(truncated_text)s", () => text);
}

function afterWords(text: string): string {
  return text.endsWith(" …") ? text : `${text} …`;
}

/** A mark that Unicode sorts among its neighbours has a combining class, and takes no room of its own. */
function isCombining(char: string): boolean {
  if (char < "\u0300" || !/\p{M}/u.test(char)) return false;
  const probe = `\u0345${char}\u0334`;
  return !probe.normalize("NFD").startsWith("\u0345");
}

export const filter_truncatechars: Filter = /* @__PURE__ */ truncating(
  {
    type: "(text: Text, length: Amount) => string",
    help: "Cut to `length` characters, counting the ellipsis",
  },
  (given, length, context) => {
    const text = given.normalize();
    if (text.length <= length) return text;
    const room = Math.max(0, length - codePointLength(withEllipsis("", context)));
    let [count, offset, end] = [0, 0, 0];
    for (const char of text) {
      if (!isCombining(char)) {
        if (count === room) end = offset;
        if (++count > length) return withEllipsis(text.slice(0, end), context);
      }
      offset += char.length;
    }
    return text;
  },
);

export const filter_truncatewords: Filter = /* @__PURE__ */ truncating(
  {
    type: "(text: Text, length: Amount) => string",
    help: "Cut after `length` words",
  },
  (text, length) => {
    const words = split(text, null, -1);
    return words.length > length ? afterWords(words.slice(0, length).join(" ")) : words.join(" ");
  },
);

/** `take` gives what is kept of a text, and whether that is the end. The tags that are open there are closed. */
function truncateHtml(html: string, take: (text: string, written: string) => [kept: string, isLast: boolean]): string {
  const open: string[] = [];
  let [written, offset] = ["", 0];
  for (const { kind, name, text } of htmlPieces(html)) {
    offset += text.length;
    if (kind === "start" || kind === "end") {
      const isVoid = VOID_ELEMENTS.test(name);
      if (kind === "start") written += text;
      if (isVoid) continue;
      if (kind === "start" && !text.endsWith("/>")) open.push(name);
      else {
        written += `</${name}>`;
        if (kind === "end" && open.at(-1) === name) open.pop();
      }
    } else if (kind === "text" || kind === "raw") {
      // Python's parser is still waiting for the end of a script or of a reference, and Django drops what it holds.
      if (name || (offset === html.length && /&[^\s;&]{0,33}$/.test(text))) break;
      const [kept, isLast] = take(kind === "raw" ? text : unescapeHtml(text), written);
      written += kept;
      if (isLast) return open.reduceRight((closed, tag) => `${closed}</${tag}>`, written);
    }
  }
  return written;
}

export const filter_truncatechars_html: Filter = /* @__PURE__ */ truncating(
  {
    type: "(text: Text, length: Amount) => string",
    help: "Cut to `length` characters of text, with open HTML tags closed",
  },
  (given, length, context) => {
    const html = given.normalize();
    const room = length - codePointLength(withEllipsis("", context));
    let count = 0;
    return truncateHtml(html, (text, written) => {
      const left = room - count;
      count += codePointLength(text);
      if (count === length && written.length + text.length === html.length) return [text, true];
      const kept = escapeHtml(sliceCodePoints(text, 0, Math.max(0, left)));
      return count > room ? [withEllipsis(kept, context), true] : [kept, false];
    });
  },
);

export const filter_truncatewords_html: Filter = /* @__PURE__ */ truncating(
  {
    type: "(text: Text, length: Amount) => string",
    help: "Cut after `length` words, with open HTML tags closed",
  },
  (html, length) => {
    let left = length;
    return truncateHtml(html, (text) => {
      const words = text.split(BETWEEN_WORDS);
      const kept = escapeHtml(words.slice(0, left).join(" "));
      left -= words.length;
      return left < 0 ? [afterWords(kept), true] : [kept, false];
    });
  },
);
